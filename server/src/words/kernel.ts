// The host's handle on the WebAssembly kernel, and the few spare instances that work borrows.
import fs from 'node:fs';
import type { KernelExports } from '../../generated/kernel-exports';
import { Family } from '../../kernel/shared/encodings';
import { LARGE_MEMORY, SMALL_MEMORY } from '../../kernel/shared/limits';
import { whyMemoryIsRefused } from '../address-space';
import { assetPath } from '../assets';
import type { Encoding } from '../bytes/encoding';
import { WordspaceError } from '../errors';
import { instantiate } from './instantiate';
import type { Separators } from './separators';

const WASM_PAGE = 65536;
/** Never grown: that would spoil the views of it, and V8 would count it twice and collect garbage. */
const MEMORY_SIZES = { small: SMALL_MEMORY, large: LARGE_MEMORY };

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
    this.exports = instantiate(kernelModule(), memory);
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
