// The viewer's requests for making and saving changes. The extension keeps the changes, so they outlive a server.
import { WordspaceError } from '../errors';
import { FINDING_CODES } from '../findings/model';
import { LIMITS } from '../limits';
import { removalsFor } from '../mend/broken';
import { describeChanges } from '../mend/describe';
import { fixLines } from '../mend/fixes';
import { LineFinder, removalsOf } from '../mend/lines';
import type { FileStamp } from '../mend/model';
import { saveCopy, saveInPlace } from '../mend/save';
import { changeOf, stampAt, standingAt } from '../mend/stamp';
import { decodeLines, encodeLines, findLacking, readEditable } from '../mend/typing';
import { MEND_REQUESTS, type Basis, type Filter, type Span } from '../protocol';
import type { Documents } from '../state/documents';
import { fixesAt, fixesOf, mayHaveFix } from '../state/fixes';
import type { Waiting } from '../state/shared-work';
import { inServer, PRIORITY } from '../state/snapshot';
import { awaitIndex, type Viewing } from '../state/viewer';
import { shownBetween } from '../viewer/filtered-page';
import type { Text } from '../words/text';
import { targetOf } from './exporting';
import { BOOLEAN, COUNT, oneOf, STRING, URI_STRING, type Shape } from './params';
import { PENDING, SPAN, STAMP } from './pending-shape';
import type { Serve } from './viewer';

const BASIS: Shape<Basis> = { epoch: STRING, 'file?': STAMP };
const FINDING = { code: oneOf(...FINDING_CODES), offset: COUNT };

/** These need none of an archive's text. */
const AT_ONCE = (): number => 0;

export function serveMending(serve: Serve, documents: Documents, filterShape: Shape<Filter>): void {
  serve(
    MEND_REQUESTS.standing,
    { file: STAMP },
    ({ file }, { onDisk, file: { epoch } }) =>
      Promise.resolve({ standing: standingAt(onDisk.examined.name, file), epoch }),
    AT_ONCE,
  );

  serve(MEND_REQUESTS.lineAt, { basis: BASIS, offset: COUNT }, ({ basis, offset }, viewing) =>
    mending(viewing, basis, async (text) => {
      const { start, end, textEnd } = await new LineFinder(text).around({ start: offset, end: offset });
      return { start, end, isEnded: textEnd < end || start === end };
    }),
  );

  const removing = { basis: BASIS, selections: [SPAN], 'filter?': filterShape } as const;
  serve(MEND_REQUESTS.remove, removing, ({ basis, selections, filter }, viewing, waiting) =>
    mending(viewing, basis, async (text) => {
      const spans = filter ? shownOf(text, selections, filter, viewing, waiting) : selections;
      return { changes: await removalsOf(text, spans, waiting.signal) };
    }),
  );

  serve(MEND_REQUESTS.read, { basis: BASIS, span: SPAN, 'bytes?': STRING }, ({ basis, span, bytes }, viewing) =>
    mending(viewing, basis, async (text) => ({ text: await decodeLines(text, await editedBytes(text, span, bytes)) })),
  );

  const writing = { basis: BASIS, span: SPAN, 'bytes?': STRING, typed: STRING };
  serve(MEND_REQUESTS.write, writing, ({ basis, span, bytes, typed }, viewing) =>
    mending(viewing, basis, async (text) => {
      const finder = new LineFinder(text);
      const earlier = await editedBytes(text, span, bytes);
      const encoded = await encodeLines(text, typed, earlier, await finder.endingNear(span.start));
      const last = await finder.around(span);
      const isAsOnDisk = encoded.length === span.end - span.start && encoded.equals(await readEditable(text, span));
      const isEnded = span.start === span.end || last.textEnd < last.end;
      return { change: await changeOf(text, span, encoded.toString('latin1'), isEnded), isAsOnDisk };
    }),
  );

  serve(
    MEND_REQUESTS.lacking,
    { typed: STRING },
    ({ typed }, { onDisk }) => findLacking(typed, onDisk.examined.encoding),
    AT_ONCE,
  );

  serve(
    MEND_REQUESTS.decode,
    { pieces: [STRING] },
    async ({ pieces }, { onDisk }) => {
      const texts = [];
      for (const bytes of pieces) texts.push(await decodeLines(onDisk.examined, Buffer.from(bytes, 'latin1')));
      return texts;
    },
    AT_ONCE,
  );

  serve(MEND_REQUESTS.describe, { spans: [SPAN] }, async ({ spans }, { snapshot }, waiting) => {
    if (spans.length > LIMITS.listedChanges) throw new WordspaceError('limit', 'too many changes to list');
    const { lines } = snapshot.index;
    await awaitIndex(snapshot, () => lines.reachesOffset(spans.at(-1)?.end ?? 0), waiting);
    return snapshot.withText((text) => describeChanges(text, lines, spans, waiting.signal));
  });

  serve(MEND_REQUESTS.remedies, FINDING, async ({ code, offset }, { snapshot }, waiting) => {
    const { one, all } = mayHaveFix(code) ? fixesAt(await fixesOf(snapshot, waiting), code, offset) : {};
    const { map, verdict } = await snapshot.checked.get(waiting);
    const removals = await snapshot.withText((text) => removalsFor(text, map, verdict, { code, offset }));
    return { one: one?.title, all: all?.title, removals };
  });

  serve(MEND_REQUESTS.fix, { basis: BASIS, ...FINDING, isAll: BOOLEAN }, (params, viewing, waiting) =>
    mending(viewing, params.basis, async (text) => {
      const { one, all = one } = fixesAt(await fixesOf(viewing.snapshot, waiting), params.code, params.offset);
      return fixLines(text, (params.isAll ? all : one)?.edits ?? [], waiting.signal);
    }),
  );

  serve(
    MEND_REQUESTS.save,
    { pending: PENDING },
    ({ uri, pending }, { onDisk }, waiting) => {
      const document = documents.ask(uri);
      return onDisk.withText((text) =>
        saveInPlace(text, pending, {
          ...waiting,
          isGrowing: Date.now() < document.growth.endsAt,
          onReplace(stat) {
            document.lastSaved = stat;
            // Background work would keep the old file open.
            onDisk.supersede();
          },
        }),
      );
    },
    AT_ONCE,
  );

  serve(
    MEND_REQUESTS.saveAs,
    { pending: PENDING, target: URI_STRING },
    async ({ uri, pending, target }, { onDisk }, waiting) => {
      const { path } = targetOf(documents.ask(uri), target);
      await onDisk.withText((text) => saveCopy(text, pending, path, waiting));
      return null;
    },
    AT_ONCE,
  );
}

/** Does work whose offsets were taken from a page, unless they have lost their meaning. It adds the file's stamp. */
function mending<Result>(
  { file: { epoch }, onDisk, snapshot }: Viewing,
  basis: Basis,
  work: (text: Text) => Promise<Result>,
): Promise<Result & { file: FileStamp }> {
  const { name } = onDisk.examined;
  return snapshot.withText(async (text) => {
    if (basis.file && standingAt(name, basis.file) === 'changed')
      throw new WordspaceError('io', 'the file has changed on disk since the earlier changes; discard those first');
    if (basis.epoch !== epoch) throw new WordspaceError('io', 'the file has just changed on disk');
    const result = await work(text);
    const file = stampAt(name);
    // The stamp must be of the file that was read.
    await onDisk.withText(() => Promise.resolve());
    return { ...result, file };
  });
}

/** What the user edits: an earlier change's bytes, or else the file's. */
async function editedBytes(text: Text, span: Span, bytes: string | undefined): Promise<Buffer> {
  return bytes === undefined ? readEditable(text, span) : Buffer.from(bytes, 'latin1');
}

/** What a filter shows of some selections. */
async function* shownOf(
  text: Text,
  selections: Span[],
  { context, ...choice }: Filter,
  { searches }: Viewing,
  waiting: Waiting,
): AsyncGenerator<Span> {
  const { lines } = searches.filterOf(choice);
  const options = inServer(waiting, PRIORITY.asked);
  for (const selection of selections) {
    const { start, end } = await new LineFinder(text).around(selection);
    if (lines.searched < end)
      throw new WordspaceError('io', 'the filter has not yet searched to the end of the selection');
    for await (const shown of shownBetween({ text, lines, context, options }, { start, end }, Infinity)) {
      if (shown.start < end && start < shown.end)
        yield { start: Math.max(start, shown.start), end: Math.min(end, shown.end) };
    }
  }
}
