// Finds the kernel, the worker and the fonts at run time.
import path from 'node:path';

/** A file that the build puts beside the bundles. */
export function assetPath(
  name:
    | 'kernel.wasm'
    | 'zstd.wasm'
    | 'xz.wasm'
    | 'worker.js'
    | 'server.js'
    | 'report.css'
    | `DejaVuSansCondensed${'' | '-Bold'}.ttf`,
): string {
  return path.join(__dirname, name);
}
