// Runs once before the tests, which load this build of the kernel through assets.ts.
export { buildCheckedKernel as setup } from '../../scripts/kernel/compile.mjs';
