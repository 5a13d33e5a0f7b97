// Reads what the user types into the viewer's Go To box.
import type { Destination } from './messages';

/** Takes `1,200,000` for a line, `50%`, `@4096` or `0x1000` for a byte offset, `f901` for a frame and `t2` for a table. */
export function parseDestination(input: string): Destination | undefined {
  const text = input.trim();
  const percentage = /^(\d+\.?\d*|\.\d+)\s*%$/.exec(text)?.[1];
  if (percentage !== undefined) return Number(percentage) <= 100 ? { percentage: Number(percentage) } : undefined;
  const bare = text.replace(/[,_\s]/g, '');
  const [, frame, table] = /^(?:f(?:rame)?0*([1-9]\d{0,14})|t(?:able)?0*([1-9]\d{0,14}))$/i.exec(bare) ?? [];
  if (frame ?? table) return frame ? { frame: Number(frame) } : { table: Number(table) };
  const [, sign, digits] = /^([@:]?)(0x[\da-f]+|\d+)$/i.exec(bare) ?? [];
  const value = Number(digits);
  if (!Number.isSafeInteger(value)) return undefined;
  if (sign === '@' || /^0x/i.test(digits)) return { offset: value };
  return value > 0 ? { line: value } : undefined;
}
