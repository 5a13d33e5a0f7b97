// Takes the WebAssembly of two decoders out of their libraries, whose JavaScript is not used.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './commands.mjs';

/** Each of these files holds its module as Base64. */
export const DECODERS = [
  { name: 'zstd.wasm', folder: 'node_modules/zstddec', file: 'dist/zstddec-stream.mjs' },
  { name: 'xz.wasm', folder: 'node_modules/xz-decompress', file: 'dist/package/xz-decompress.js' },
];

const MEMORY_SECTION = 5;
/** One memory with both limits, in pages of 64 KiB: 258 at first, and 2,560 (160 MiB) at most. */
const MEMORY = [1, 1, 0x82, 0x02, 0x80, 0x14];

export function writeDecoders() {
  for (const { name, folder, file } of DECODERS) {
    const encoded = /AGFzbQ[\w+/=]+/.exec(fs.readFileSync(path.join(root, folder, file), 'utf8'))?.[0];
    if (!encoded) throw new Error(`${folder}/${file} holds no WebAssembly.`);
    fs.writeFileSync(path.join(root, 'dist', name), withBoundedMemory(Buffer.from(encoded, 'base64')));
  }
}

/**
 * V8 reserves addresses for all that a memory may grow to. These ask for gigabytes, which `ulimit -v` does not leave.
 * @param {Buffer} module
 */
function withBoundedMemory(module) {
  for (let start = 8; start < module.length;) {
    let [at, size] = [start + 1, 0];
    for (let weight = 1; weight === 1 || module[at - 1] >= 0x80; weight *= 0x80) size += (module[at++] & 0x7f) * weight;
    if (module[start] === MEMORY_SECTION) {
      const section = Buffer.from([MEMORY_SECTION, MEMORY.length, ...MEMORY]);
      return Buffer.concat([module.subarray(0, start), section, module.subarray(at + size)]);
    }
    start = at + size;
  }
  throw new Error('A decoder declares no memory.');
}
