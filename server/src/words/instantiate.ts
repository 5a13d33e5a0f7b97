// Starts an instance of the kernel on a memory, and gives its exports.
import type { KernelExports } from '../../generated/kernel-exports';

type Call = (...args: unknown[]) => unknown;

/** Only the checked build, which the tests run, calls `abort` and has `checkFences`. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): KernelExports {
  const abort = (message: number, file: number, line: number): never => {
    throw new Error(`kernel/${stringAt(memory, file)}:${line}: ${stringAt(memory, message) || 'an assertion failed'}`);
  };
  const { exports } = new WebAssembly.Instance(module, { env: { memory, abort } });
  const checkFences = exports.checkFences as Call | undefined;
  const adapted = Object.entries(exports).map(([name, item]) => {
    // Reading a WebAssembly global is a slow call, so the constants are copied.
    if (/^[A-Z]/.test(name)) return [name, { value: (item as { value: unknown }).value }];
    return [name, checkFences && typeof item === 'function' ? followedBy(checkFences, item as Call) : item];
  });
  return Object.fromEntries(adapted) as KernelExports;
}

function followedBy(check: Call, call: Call): Call {
  return (...args) => {
    const result = call(...args);
    check();
    return result;
  };
}

/** AssemblyScript keeps a string as UTF-16, with its size in the four bytes before it. */
function stringAt(memory: WebAssembly.Memory, address: number): string {
  const bytes = Buffer.from(memory.buffer);
  return address === 0 ? '' : bytes.toString('utf16le', address, address + bytes.readUInt32LE(address - 4));
}
