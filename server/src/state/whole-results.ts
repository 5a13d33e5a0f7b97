// Finished results about a whole text. Unlike the rest of an index, each holds only for the length that it was made for.
import { FIGURE_RULES } from '../store/classes';
import { pack, unpack } from '../store/packing';
import type { Text } from '../words/text';

/** `variant` has the settings that the value depends on. It is kept unpacked, packed, or both. */
interface Kept {
  readonly variant: string;
  readonly length: number | undefined;
  value?: unknown;
  packed?: Buffer;
}

export class WholeResults {
  /** Counts the changes, so that an index can tell whether there is news to store. */
  version = 0;
  readonly #kept: Map<string, Kept>;

  constructor(packed?: Buffer) {
    this.#kept = packed ? (unpack(packed) as Map<string, Kept>) : new Map<string, Kept>();
  }

  /** The latest result of that name, whatever length it is for. */
  latest<Value>(name: string): { variant: string; length: number | undefined; value: Value } | undefined {
    const kept = this.#kept.get(name);
    if (kept?.packed) kept.value ??= unpack(kept.packed, FIGURE_RULES);
    return kept && { ...kept, value: kept.value as Value };
  }

  has(name: string, variant: string, length: number | undefined): boolean {
    const kept = this.#kept.get(name);
    return kept?.variant === variant && kept.length === length;
  }

  recall<Value>(name: string, variant: string, length: number | undefined): Value | undefined {
    return this.has(name, variant, length) ? this.latest<Value>(name)?.value : undefined;
  }

  async remember<Value>(name: string, variant: string, text: Text, work: () => Promise<Value>): Promise<Value> {
    const { length } = text;
    const known = this.recall<Value>(name, variant, length);
    if (known !== undefined) return known;
    const value = await work();
    // Only a reading can tell that an archive is cut.
    if (text.wasCut?.() || (length ?? 0) < (this.#kept.get(name)?.length ?? 0)) return value;
    this.#kept.set(name, { variant, length, value });
    this.version++;
    return value;
  }

  pack(): Buffer {
    const entries = [...this.#kept].map(([name, kept]): [string, Kept] => {
      const { variant, length } = kept;
      return [name, { variant, length, packed: (kept.packed ??= Buffer.from(pack(kept.value, FIGURE_RULES))) }];
    });
    return pack(new Map(entries));
  }
}
