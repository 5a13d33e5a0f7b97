// Says which lines some changes replace, for their list.
import { pacer } from '../scan/pacing';
import type { Span } from '../search/model';
import { Passage } from '../search/passage';
import type { LineIndex } from '../viewer/lines';
import { makeVisible } from '../words/strings';
import type { Text } from '../words/text';
import { LineFinder } from './lines';
import type { DescribedChange } from './model';

const QUOTED_BYTES = 400;

/** `index` must have reached the last of them. */
export async function describeChanges(
  text: Text,
  index: LineIndex,
  spans: readonly Span[],
  signal?: AbortSignal,
): Promise<DescribedChange[]> {
  const finder = new LineFinder(text);
  const pace = pacer(signal);
  const described = [];
  for (const { start, end } of spans) {
    const line = await index.lineAt(text, start);
    if (start === end) described.push({ line, lines: 0, was: '' });
    else {
      const lastLine = await index.lineAt(text, (await finder.around({ start: end - 1, end })).start);
      const passage = await Passage.read(text, start, start + QUOTED_BYTES);
      const [first] = passage.text.slice(passage.indexOf(start), passage.indexOf(start + QUOTED_BYTES)).split(/[\r\n]/);
      described.push({ line, lines: lastLine - line + 1, was: makeVisible(first.replaceAll('\t', ' ')) });
    }
    await pace();
  }
  return described;
}
