import { CHUNK_SIZE, ChunkReader } from '../words/chunk-reader';
import { withKernel } from '../words/kernel';
import { decodeText } from '../words/strings';
import type { Text } from '../words/text';
import type { Place } from './model';

const COMMENT_SIGN = /^([#%!;]+|\/\/+)/;
const RULE = /^[-=_+|*]+$/;
const STARTS_AS_NUMBER = /^[-+]?\.?\d[-+.\dde]*$/i;

/**
 * The last line before the table's first row, empty lines and rules aside, if it has a word for each column and no
 * number. It may be a comment. It is looked for in the file's first chunk only.
 */
export async function findHeading(
  text: Text,
  firstRow: Place,
  width: number,
): Promise<{ line: number; names: string[] } | undefined> {
  if (firstRow.offset > CHUNK_SIZE) return undefined;
  const lines = await wordsByLine(text, firstRow.offset);
  const bare = lines.map((words) =>
    words.map((word, index) => (index === 0 ? word.replace(COMMENT_SIGN, '') : word)).filter(Boolean),
  );
  const index = bare.findLastIndex((words) => !words.every((word) => RULE.test(word)));
  const names = bare[index] as string[] | undefined;
  return names?.length === width && !names.some((name) => STARTS_AS_NUMBER.test(name))
    ? { line: index + 1, names }
    : undefined;
}

function wordsByLine(text: Text, end: number): Promise<string[][]> {
  return withKernel('small', async (kernel) => {
    const chunk = new ChunkReader(kernel, text.source(), text);
    if (!(await chunk.read(end))) return [];
    const edges = kernel.numbers(kernel.exports.EDGES, 2 * kernel.exports.listWords());
    const lines: string[][] = [[]];
    for (let at = 0; at < edges.length; at += 2) {
      const gap = chunk.text.toString('latin1', at === 0 ? 0 : edges[at - 1], edges[at]);
      for (let endings = gap.match(/\r\n?|\n/g)?.length ?? 0; endings > 0; endings--) lines.push([]);
      lines[lines.length - 1].push(decodeText(chunk.text, edges[at], edges[at + 1]));
    }
    return lines;
  });
}
