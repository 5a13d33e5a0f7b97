// Between the bytes of some lines and the text that the user edits, in which every line ending is an LF.
import { MemorySource, readBytes } from '../bytes/byte-source';
import type { Encoding } from '../bytes/encoding';
import { inputOf } from '../bytes/input';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { Span } from '../search/model';
import { Passage } from '../search/passage';
import { formatCount, formatLimit } from '../wording';
import { hasInvalid, hex } from '../words/strings';
import type { Text } from '../words/text';

/** A character or a line ending, with the bytes that stand for it. */
interface Unit {
  text: string;
  bytes: Buffer;
}

export function checkEditable(bytes: number): void {
  if (bytes <= LIMITS.editedLine) return;
  const limit = formatLimit(LIMITS.editedLine);
  throw new WordspaceError(
    'limit',
    `that is ${formatCount(bytes)} bytes, and at most ${limit} can be edited at one place`,
  );
}

export async function readEditable(text: Text, { start, end }: Span): Promise<Buffer> {
  checkEditable(end - start);
  return readBytes(text.source(), start, end - start);
}

/** `bytes` are in the encoding of `text`. A lone surrogate stands for an invalid byte. */
export async function decodeLines(text: Text, bytes: Buffer): Promise<string> {
  return (await passageOf(text, bytes)).text.replace(/\r\n?/g, '\n');
}

/**
 * The bytes for what was typed over `earlier`. What the user has left alone keeps its bytes, even where they are
 * invalid or the encoding has two spellings for a character. `ending` is for new lines if `earlier` has no ending.
 */
export async function encodeLines(text: Text, typed: string, earlier: Buffer, ending?: Buffer): Promise<Buffer> {
  checkEditable(typed.length);
  const units = await unitsOf(text, earlier);
  let [from, to, first, last] = [0, typed.length, 0, units.length];
  while (first < last && typed.startsWith(units[first].text, from)) from += units[first++].text.length;
  while (first < last && typed.slice(from, to).endsWith(units[last - 1].text)) to -= units[--last].text.length;

  const spellings = new Map<string, Buffer | undefined>([['\n', ending]]);
  // The part that was typed over goes last, so that its spellings count.
  for (const unit of [...units, ...units.slice(first, last)]) spellings.set(unit.text, unit.bytes);
  const middle: Buffer[] = [];
  for (const character of typed.slice(from, to)) {
    const bytes = spellings.get(character) ?? (await encodeCharacter(character, text.encoding));
    if (!bytes) throw new WordspaceError('damaged', describeLack(character, text.encoding));
    spellings.set(character, bytes);
    middle.push(bytes);
  }
  const bytesOf = (kept: Unit[]): Buffer[] => kept.map(({ bytes }) => bytes);
  const bytes = Buffer.concat([...bytesOf(units.slice(0, first)), ...middle, ...bytesOf(units.slice(last))]);
  checkEditable(bytes.length);
  if ((await decodeLines(text, bytes)) !== typed)
    throw new WordspaceError('damaged', 'an invalid byte would join with its new neighbour; delete that byte first');
  return bytes;
}

/** The characters of `typed` that the encoding does not have, each with a sentence that says so. */
export async function findLacking(typed: string, encoding: Encoding): Promise<{ character: string; why: string }[]> {
  const lacking = [];
  for (const character of new Set(typed)) {
    // Those are the line's own invalid bytes.
    if (!hasInvalid(character) && !(await encodeCharacter(character, encoding)))
      lacking.push({ character, why: describeLack(character, encoding) });
  }
  return lacking;
}

export async function encodeCharacter(character: string, encoding: Encoding): Promise<Buffer | undefined> {
  if (hasInvalid(character)) return undefined;
  if (encoding.family === 'utf-8') return Buffer.from(character);
  const bytes = (await import('../bytes/legacy-encodings')).encodeWithoutLoss(character, encoding.name);
  // In a code page, iconv-lite writes U+FFFD as a byte that the page does not have.
  return character === '\ufffd' && encoding.tables && encoding.family !== 'gb18030' ? undefined : bytes;
}

function describeLack(character: string, { name }: Encoding): string {
  const code = `U+${hex(character.codePointAt(0) ?? 0, 4)}`;
  return `${name.toUpperCase()} has no ${/\p{C}/u.test(character) ? code : `“${character}” (${code})`}`;
}

function passageOf(text: Text, bytes: Buffer): Promise<Passage> {
  const input = inputOf(text.name, new MemorySource(bytes), { ...text, bomLength: 0 });
  return Passage.read({ ...input, separators: text.separators }, 0, bytes.length);
}

async function unitsOf(text: Text, bytes: Buffer): Promise<Unit[]> {
  const passage = await passageOf(text, bytes);
  const units: Unit[] = [];
  let [held, start] = ['', 0];
  for (const { 0: character, index } of passage.text.matchAll(/\r\n|./gsu)) {
    const end = passage.offsetOf(index + character.length);
    held += /[\r\n]/.test(character) ? '\n' : character;
    // A few East Asian sequences stand for two characters.
    if (end === start) continue;
    units.push({ text: held, bytes: bytes.subarray(start, end) });
    [held, start] = ['', end];
  }
  return units;
}
