// Starts one of the decoders that the build takes from a library as WebAssembly.
import fs from 'node:fs';
import { whyMemoryIsRefused } from '../../address-space';
import { assetPath } from '../../assets';
import { WordspaceError } from '../../errors';

type ModuleName = 'zstd.wasm' | 'xz.wasm';

const compiled = new Map<ModuleName, WebAssembly.Module>();

/** Each archive has an instance of its own, whose memory goes when the archive has been read. */
export function startDecoder<Exports>(name: ModuleName): Exports & { memory: WebAssembly.Memory } {
  const module = compiled.get(name) ?? new WebAssembly.Module(fs.readFileSync(assetPath(name)));
  compiled.set(name, module);
  try {
    const { exports } = new WebAssembly.Instance(module, { env: { emscripten_notify_memory_growth() {} } });
    return exports as Exports & { memory: WebAssembly.Memory };
  } catch (cause) {
    throw new WordspaceError('limit', whyMemoryIsRefused(), { cause });
  }
}
