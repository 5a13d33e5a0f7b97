// Builds only the kernel. The type check and the linter need the types that come of it.
import { main } from '../support/commands.mjs';
import { buildKernel } from './compile.mjs';

await main(buildKernel);
