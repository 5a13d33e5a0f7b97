import path from 'node:path';
import { CHECKED_KERNEL } from '../../scripts/kernel/compile.mjs';

/** Sources under test get the kernel with assertions. The bundles, when a test starts one, use the one that ships. */
export function assetPath(name) {
  return name === 'kernel.wasm' ? CHECKED_KERNEL : path.join(import.meta.dirname, '..', '..', 'dist', name);
}
