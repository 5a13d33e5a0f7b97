// Turns a graph of objects into bytes and back. What was one object, frozen, or of a listed class is so again.
import { ByteReader, ByteWriter } from './varints';

/** The numbers are part of the stored format: see docs/stored-index.md. */
enum Tag {
  Undefined,
  Null,
  False,
  True,
  Count,
  Negative,
  Float,
  BigInt,
  Utf8,
  Utf16,
  Repeat,
  Frozen,
  Array,
  Map,
  Set,
  Numbers,
  Object,
  Instance,
  Made,
}

const CONSTANTS = [undefined, null, false, true];
const NUMBER_ARRAYS = [Uint8Array, Uint16Array, Uint32Array, Int32Array, Float32Array, Float64Array];

/** What may be packed beside plain data. Both sides must have the same. */
export interface PackingRules {
  /** Their state is in ordinary properties. */
  readonly classes?: readonly { prototype: object }[];
  /** For objects that are packed as other data. Nothing in that data may refer back to them. */
  readonly makers?: readonly Maker[];
}

export interface Maker {
  fits(value: object): boolean;
  toData(value: never): unknown;
  fromData(data: never): unknown;
}

/** Throws for a function, or an object of a class that the rules do not have. */
export function pack(root: unknown, { classes = [], makers = [] }: PackingRules = {}): Buffer {
  const out = new ByteWriter();
  const seen = new Map<unknown, number>();
  const prototypes = classes.map(({ prototype }) => prototype);
  const tagged = (tag: Tag, count: number): void => (out.count(tag), out.count(count));
  const writeText = (tag: Tag, text: string): void => {
    out.count(tag);
    out.bytes(Buffer.from(text, tag === Tag.Utf16 ? 'utf16le' : 'utf8'));
  };

  const write = (value: unknown): void => {
    if (typeof value === 'number') {
      if (Number.isSafeInteger(value) && !Object.is(value, -0))
        return tagged(value < 0 ? Tag.Negative : Tag.Count, Math.abs(value));
      out.count(Tag.Float);
      return out.float(value);
    }
    const constant = CONSTANTS.indexOf(value as boolean);
    if (constant >= 0) return out.count(constant);
    if (typeof value === 'bigint') return writeText(Tag.BigInt, String(value));
    const earlier = seen.get(value);
    if (earlier !== undefined) return tagged(Tag.Repeat, earlier);
    seen.set(value, seen.size);
    if (typeof value === 'string') return writeText(value.isWellFormed() ? Tag.Utf8 : Tag.Utf16, value);
    if (typeof value !== 'object') throw new Error(`a ${typeof value} cannot be stored`);
    writeObject(value as object);
  };

  const writeObject = (value: object): void => {
    const maker = makers.findIndex((candidate) => candidate.fits(value));
    if (maker >= 0) return (tagged(Tag.Made, maker), write(makers[maker].toData(value as never)));
    const numbers = NUMBER_ARRAYS.findIndex((type) => value instanceof type);
    if (numbers >= 0) {
      const { buffer, byteOffset, byteLength } = value as Uint8Array;
      tagged(Tag.Numbers, Buffer.isBuffer(value) ? NUMBER_ARRAYS.length : numbers);
      return out.bytes(new Uint8Array(buffer, byteOffset, byteLength));
    }
    if (Object.isFrozen(value)) out.count(Tag.Frozen);
    const prototype = Object.getPrototypeOf(value) as object;
    if (prototype === Array.prototype || prototype === Set.prototype) {
      const items = [...(value as Iterable<unknown>)];
      tagged(Array.isArray(value) ? Tag.Array : Tag.Set, items.length);
      for (const item of items) write(item);
      return;
    }
    const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
    if (prototype === Map.prototype) out.count(Tag.Map);
    else if (prototype === Object.prototype) out.count(Tag.Object);
    else if (prototypes.includes(prototype)) tagged(Tag.Instance, prototypes.indexOf(prototype));
    else throw new Error(`the class ${value.constructor.name} is not listed in store/classes.ts`);
    out.count(entries.length);
    for (const [key, item] of entries) {
      write(key);
      write(item);
    }
  };

  write(root);
  return out.written;
}

export function unpack(bytes: Buffer, { classes = [], makers = [] }: PackingRules = {}): unknown {
  const source = new ByteReader(bytes);
  const seen: unknown[] = [];
  const kept = <Value>(value: Value): Value => (seen.push(value), value);
  const filled = <Holder>(holder: Holder, readItem: (holder: Holder) => unknown): Holder => {
    kept(holder);
    for (let left = source.count(); left > 0; left--) readItem(holder);
    return holder;
  };
  const withProperties = (prototype: object): unknown =>
    filled(Object.create(prototype) as Record<string, unknown>, (object) => (object[read() as string] = read()));

  const read = (): unknown => {
    const tag: Tag = source.count();
    switch (tag) {
      case Tag.Count:
        return source.count();
      case Tag.Negative:
        return -source.count();
      case Tag.Float:
        return source.float();
      case Tag.BigInt:
        return BigInt(source.bytes().toString());
      case Tag.Utf8:
      case Tag.Utf16:
        return kept(source.bytes().toString(tag === Tag.Utf8 ? 'utf8' : 'utf16le'));
      case Tag.Repeat:
        return seen[source.count()];
      case Tag.Frozen:
        return Object.freeze(read());
      case Tag.Array:
        return filled([] as unknown[], (array) => array.push(read()));
      case Tag.Map:
        return filled(new Map(), (map) => map.set(read(), read()));
      case Tag.Set:
        return filled(new Set(), (set) => set.add(read()));
      case Tag.Numbers: {
        const type = NUMBER_ARRAYS.at(source.count());
        const { buffer } = new Uint8Array(source.bytes());
        return kept(type ? new type(buffer) : Buffer.from(buffer));
      }
      case Tag.Object:
        return withProperties(Object.prototype);
      case Tag.Instance:
        return withProperties(classes[source.count()].prototype);
      case Tag.Made: {
        const place = seen.push(undefined) - 1;
        return (seen[place] = makers[source.count()].fromData(read() as never));
      }
      default:
        if (tag > Tag.True) throw new RangeError(`there is no tag ${tag}`);
        return CONSTANTS[tag];
    }
  };
  return read();
}
