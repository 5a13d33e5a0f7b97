// The limit on address space that `ulimit -v` sets, as clusters do on their login nodes.
import fs from 'node:fs';

/** Without it, V8 reserves 10 GB of addresses around each WebAssembly memory. Node takes it only when it starts. */
export const LEAN_MEMORY_FLAG = '--disable-wasm-trap-handler';

let limit: number | undefined;

/** In bytes, or Infinity. Only Linux is asked: macOS and Windows do not hold reserved addresses against a process. */
export function addressSpaceLimit(): number {
  return (limit ??= process.platform === 'linux' ? readLimit() : Infinity);
}

function readLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(fs.readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity);
  } catch {
    // A sandbox may have no /proc.
    return Infinity;
  }
}

export function hasLeanMemory(): boolean {
  return process.execArgv.includes(LEAN_MEMORY_FLAG) || (process.env.NODE_OPTIONS ?? '').includes(LEAN_MEMORY_FLAG);
}

export function canHaveLeanMemory(): boolean {
  return process.allowedNodeEnvironmentFlags.has(LEAN_MEMORY_FLAG);
}

/** Why the system refused memory, and what the user can do about it. */
export function whyMemoryIsRefused(): string {
  const bytes = addressSpaceLimit();
  if (bytes === Infinity) return 'the system has no more memory to give';
  const cause = `the limit on address space (ulimit -v ${bytes / 1024}) leaves too little memory`;
  if (hasLeanMemory()) return cause;
  return `${cause}; start ${canHaveLeanMemory() ? 'Node' : 'Node 20.15 or later'} with ${LEAN_MEMORY_FLAG}`;
}
