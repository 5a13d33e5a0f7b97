import fs from 'node:fs';
import type { KernelExports } from '../../generated/kernel-exports';
import { Family } from '../../kernel/shared/encodings';
import { whyMemoryIsRefused } from '../address-space';
import { assetPath } from '../assets';
import type { Encoding } from '../bytes/encoding';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { Separators } from './separators';

const WASM_PAGE = 65536;
/** Never grown: that would spoil the views of it, and V8 would count it twice and collect garbage. */
const MEMORY_SIZES = { small: 42 << 20, large: 108 << 20 };

const FAMILIES: Record<Encoding['family'], Family> = {
  'utf-8': Family.Utf8,
  'utf-16le': Family.Utf16le,
  'utf-16be': Family.Utf16be,
  'utf-32le': Family.Utf32le,
  'utf-32be': Family.Utf32be,
  'single-byte': Family.SingleByte,
  'double-byte': Family.DoubleByte,
  'euc-jp': Family.EucJp,
  gb18030: Family.Gb18030,
};

/** A variable or a constant of the kernel. */
export interface Value {
  readonly value: number;
}

/** A large kernel has room for a vocabulary. */
export type KernelSize = 'small' | 'large';

let compiled: WebAssembly.Module | undefined;

/** Compiled once and handed to the workers, so that all threads share the optimised code. */
export function kernelModule(): WebAssembly.Module {
  return (compiled ??= new WebAssembly.Module(fs.readFileSync(assetPath('kernel.wasm'))));
}

export function useKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

/** Without a maximum, V8 reserves addresses for the 4 GB that a memory could grow to. */
function allocate(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    throw new WordspaceError('limit', whyMemoryIsRefused(), { cause });
  }
}

/** One instance of the WebAssembly kernel, with its memory. It holds one chunk at a time. */
export class Kernel {
  readonly exports: KernelExports;
  readonly memory: Buffer;
  /** A view of the start of FIGURES. */
  readonly figures: Uint32Array;
  #encoding: Encoding | undefined;
  #separators: Separators | undefined;

  constructor(size: KernelSize) {
    const memory = allocate(MEMORY_SIZES[size] / WASM_PAGE);
    const exported = Object.entries(new WebAssembly.Instance(kernelModule(), { env: { memory } }).exports);
    // Reading a WebAssembly global is a slow call, so the constants are copied.
    const copied = exported.map(([name, item]) => [
      name,
      /^[A-Z]/.test(name) ? { value: (item as Value).value } : item,
    ]);
    this.exports = Object.fromEntries(copied) as KernelExports;
    const { ARENA, VOCABULARY } = this.exports;
    const needed = size === 'large' ? ARENA.value + LIMITS.vocabularyBytes + WASM_PAGE : VOCABULARY.value;
    if (needed > MEMORY_SIZES[size]) throw new Error(`the kernel's layout needs ${needed} bytes`);
    this.memory = Buffer.from(memory.buffer);
    this.figures = this.numbers(this.exports.FIGURES, 1024);
  }

  configure(encoding: Encoding, separators: Separators): void {
    if (encoding !== this.#encoding) {
      if (encoding.tables) this.numbers(this.exports.CODE_TABLES, encoding.tables.length).set(encoding.tables);
      this.exports.setEncoding(FAMILIES[encoding.family]);
      this.#encoding = encoding;
    }
    if (separators !== this.#separators) {
      this.exports.clearSeparators();
      for (const codePoint of separators) this.exports.addSeparator(codePoint);
      this.#separators = separators;
    }
  }

  /** A view, which the next chunk overwrites. */
  bytes(region: Value, length: number): Buffer {
    return this.memory.subarray(region.value, region.value + length);
  }

  /** A view, which the next chunk overwrites. */
  numbers(region: Value, count: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, region.value, count);
  }
}

const SMALL_KERNELS_KEPT = 4;
const spareSmall: Kernel[] = [];
/** Weak, so that its tens of megabytes go back to the system once nobody counts words. */
let spareLarge: WeakRef<Kernel> | undefined;

/** Lends a kernel that no other work uses until it is given back. */
export function borrowKernel(size: KernelSize): { kernel: Kernel; giveBack: () => void } {
  const kernel = (size === 'small' ? spareSmall.pop() : spareLarge?.deref()) ?? new Kernel(size);
  if (size === 'large') spareLarge = undefined;
  return {
    kernel,
    giveBack() {
      if (size === 'large') spareLarge = new WeakRef(kernel);
      else if (spareSmall.length < SMALL_KERNELS_KEPT) spareSmall.push(kernel);
    },
  };
}

export async function withKernel<Result>(size: KernelSize, work: (kernel: Kernel) => Promise<Result>): Promise<Result> {
  const { kernel, giveBack } = borrowKernel(size);
  try {
    return await work(kernel);
  } finally {
    giveBack();
  }
}
