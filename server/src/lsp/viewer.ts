// The Large File Viewer's requests. They always describe the file on disk.
import type { Connection, RequestType } from 'vscode-languageserver';
import { describePlace } from '../analysis/place';
import { explain, WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import {
  ViewerChangedNotification,
  ViewerCloseNotification,
  ViewerOpenNotification,
  ViewerProgressNotification,
  VIEWER_REQUESTS,
  type Criterion,
  type Filter,
  type LineChoice,
  type MatchQuery,
  type Page,
  type RowCondition,
  type ViewerParams,
} from '../protocol';
import { parseCondition } from '../rows/condition';
import { checkCriterion } from '../search/line-picker';
import { readProseWord } from '../search/prose-counts';
import type { Document } from '../state/document';
import type { Documents } from '../state/documents';
import type { Waiting, Working } from '../state/shared-work';
import { inServer, PRIORITY } from '../state/snapshot';
import { awaitIndex, ViewerState, type Viewing } from '../state/viewer';
import { readExcerpt } from '../viewer/excerpt';
import { readFilteredPage, shownBetween, type Filtering } from '../viewer/filtered-page';
import type { Finder, FindOptions } from '../viewer/finder';
import { HEAD_BYTES, startLineOf } from '../viewer/known-tables';
import { matchSpans } from '../viewer/match-spans';
import { RowPicker } from '../viewer/row-picker';
import { readRows } from '../viewer/rows';
import { markTableRows } from '../viewer/table-rows';
import type { Text } from '../words/text';
import { figuresOf, viewerHover } from './hover';
import { proseLine } from './hover-text';
import { serveMending } from './mending';
import { BOOLEAN, COUNT, oneOf, STRING, WITH_URI, type Shape } from './params';
import { inPercent, onNotification, onRequest } from './requests';

const SPAN = { start: COUNT, end: COUNT };
const PATTERN = { text: STRING, 'matchCase?': BOOLEAN, 'wholeWord?': BOOLEAN, 'isRegex?': BOOLEAN };
const CRITERION = { kind: oneOf('pattern'), pattern: PATTERN, 'negated?': BOOLEAN };
const CRITERIA: Shape<Criterion[]> = [CRITERION];
const QUERY = { pattern: PATTERN, 'criteria?': CRITERIA };
const WHERE = { table: COUNT, condition: STRING };
const CHOICE = { criteria: CRITERIA, 'where?': WHERE };
const FILTER = { ...CHOICE, context: COUNT };
/** A request that a change of the file spoils is tried on the new state, but not for ever. */
const ATTEMPTS = 3;
/** A page beyond this offset asks for the end of the text, wherever that is by now. */
const FAR_END = 2 ** 50;

/** Answers one kind of request about a file that is open in the viewer. */
export type Serve = <Params extends ViewerParams, Result>(
  type: RequestType<Params, Result, unknown>,
  fields: NoInfer<Shape<Omit<Params, keyof ViewerParams>>>,
  answer: (params: Params, viewing: Viewing, waiting: Working) => Promise<NoInfer<Result>>,
  reach?: (params: Params) => number,
) => void;

export function serveViewer(connection: Connection, documents: Documents): void {
  const views = keepViews(connection, documents);

  function serve<Params extends ViewerParams, Result>(
    type: RequestType<Params, Result, unknown>,
    fields: NoInfer<Shape<Omit<Params, keyof ViewerParams>>>,
    answer: (params: Params, viewing: Viewing, waiting: Working) => Promise<NoInfer<Result>>,
    /** The offset up to which an archive must be unpacked. Most answers are about all of it. */
    reach: (params: Params) => number = () => Infinity,
  ): void {
    const shape = { ...WITH_URI, 'ticket?': STRING, ...(fields as object) } as object as Shape<Params>;
    onRequest(connection, type, shape, async (params, cancelled) => {
      const { uri, ticket } = params;
      const document = documents.find(uri);
      const view = document && views.get(document);
      if (!view) throw new WordspaceError('usage', `${uri}: the file is not open in the viewer`);
      const onProgress = inPercent((percentage) => {
        if (ticket !== undefined)
          void connection.sendNotification(ViewerProgressNotification, { uri, ticket, percentage });
      });
      // Not AbortSignal.any, which in Node 20 leaves a trace of each request in the signal that lives on.
      const controller = new AbortController();
      const abort = (): void => controller.abort();
      for (const cause of [cancelled, view.closed]) cause.addEventListener('abort', abort);
      if (cancelled.aborted) abort();
      const waiting = { signal: controller.signal, onProgress };
      try {
        for (let attempt = 1; ; attempt++) {
          try {
            return await answer(params, await view.current(waiting, reach(params)), waiting);
          } catch (error) {
            if (attempt === ATTEMPTS || explain(error).kind !== 'changed') throw error;
          }
        }
      } finally {
        view.closed.removeEventListener('abort', abort);
      }
    });
  }

  serveMending(serve, documents, FILTER);

  const paging = { offset: COUNT, before: COUNT, after: COUNT, 'filter?': FILTER };
  serve(
    VIEWER_REQUESTS.page,
    paging,
    async ({ filter, ...range }, viewing, waiting) => {
      if (range.before + range.after > LIMITS.viewerRows)
        throw new WordspaceError('limit', `a page has at most ${LIMITS.viewerRows} rows`);
      const { file, snapshot } = viewing;
      const { lines } = snapshot.index;
      const page = await reading<Page>(viewing, async (text) => {
        if (filter)
          return { file, ...(await readFilteredPage(filtering(text, filter, viewing, waiting), range, lines)) };
        const rows = await readRows(text, range);
        const start = rows[0]?.offset ?? 0;
        return { file, rows, line: lines.reachesOffset(start) ? await lines.lineAt(text, start) : undefined };
      });
      const known = viewing.tables.latest;
      return { ...page, tables: known && markTableRows(page.rows, page.line, known) };
    },
    ({ offset, filter }) => (filter ? Infinity : offset < FAR_END ? offset : 0),
  );

  serve(VIEWER_REQUESTS.checkCriterion, { criterion: CRITERION }, ({ criterion }, { onDisk }) => {
    checkCriterion(criterion, onDisk.examined.separators);
    return Promise.resolve(null);
  });

  serve(VIEWER_REQUESTS.checkCondition, WHERE, async (where, viewing, waiting) => {
    // A slip of syntax need not wait for the tables.
    parseCondition(where.condition);
    await rowPickerOf({ criteria: [], where }, viewing, waiting);
    return null;
  });

  serve(VIEWER_REQUESTS.filter, CHOICE, async (choice, viewing, waiting) => {
    const { snapshot, searches } = viewing;
    const rows = await rowPickerOf(choice, viewing, waiting);
    const { lines, turns } = searches.filterOf(choice);
    await turns.take(() =>
      snapshot.withText((text) => lines.extend(text, inServer(waiting, PRIORITY.statistics), rows)),
    );
    return lines.picked;
  });

  const placing = { ...CHOICE, millionths: COUNT };
  serve(VIEWER_REQUESTS.filterPlace, placing, ({ millionths, ...choice }, viewing, waiting) =>
    reading(viewing, (text) =>
      viewing.searches.filterOf(choice).lines.offsetAt(text, millionths / 1e6, inServer(waiting, PRIORITY.asked)),
    ),
  );

  serve(
    VIEWER_REQUESTS.line,
    { offset: COUNT },
    async ({ offset }, { file, snapshot }, waiting) => {
      await awaitIndex(snapshot, () => snapshot.index.lines.reachesOffset(Math.min(offset, file.length)), waiting);
      return snapshot.withText(async (text) => {
        // The row's start, since an offset within a CRLF would count as the line after it.
        const [row] = await readRows(text, { offset, before: 0, after: 0 });
        return snapshot.index.lines.lineAt(text, row?.offset ?? 0);
      });
    },
    ({ offset }) => offset,
  );

  serve(VIEWER_REQUESTS.lineStart, { line: COUNT }, async ({ line }, { snapshot }, waiting) => {
    await awaitIndex(snapshot, () => snapshot.index.lines.reachesLine(line), waiting);
    return snapshot.withText((text) => snapshot.index.lines.startOf(text, line));
  });

  serve(
    VIEWER_REQUESTS.excerpt,
    { ...SPAN, 'filter?': FILTER },
    ({ filter, ...span }, viewing, waiting) =>
      reading(viewing, (text) =>
        readExcerpt(text, span, filter && shownBetween(filtering(text, filter, viewing, waiting), span)),
      ),
    ({ end, filter }) => (filter ? Infinity : end - 1),
  );

  serve(
    VIEWER_REQUESTS.hover,
    { offset: COUNT, count: BOOLEAN, 'tables?': BOOLEAN, 'soFar?': BOOLEAN },
    (wanted, { snapshot }, waiting) => viewerHover(snapshot, wanted, waiting),
    ({ offset, count, tables }) => (count || tables ? Infinity : offset),
  );

  serve(VIEWER_REQUESTS.proseHover, { offset: COUNT }, ({ offset }, { snapshot }, { signal }) =>
    snapshot.withText(async (text) => {
      const place = await describePlace(text, offset, LIMITS.hoverReach, { signal });
      const word = place?.kind === 'word' && (await readProseWord(text, place, offset));
      if (!word || snapshot.isCostly?.('any scan')) return null;
      const count = await snapshot.index.proseCounts.count(text, word, inServer({ signal }, PRIORITY.asked));
      return proseLine(word, count, (await figuresOf(snapshot, place, signal)).count) ?? null;
    }),
  );

  const finding = { query: QUERY, 'where?': WHERE, from: COUNT, backward: BOOLEAN };
  serve(VIEWER_REQUESTS.find, finding, async ({ from, backward, ...wanted }, viewing, waiting) => {
    const { finder, options } = await finderOf(wanted, viewing, waiting);
    return (await viewing.snapshot.withText((text) => finder.next(text, from, backward, options))) ?? null;
  });

  const counting = { query: QUERY, 'where?': WHERE, selection: SPAN };
  serve(VIEWER_REQUESTS.matchTotals, counting, async ({ selection, ...wanted }, viewing, waiting) => {
    const { finder, options } = await finderOf(wanted, viewing, waiting);
    return viewing.snapshot.withText((text) => finder.totals(text, selection, options));
  });

  serve(
    VIEWER_REQUESTS.matchSpans,
    { patterns: [PATTERN], ranges: [SPAN] },
    ({ patterns, ranges }, viewing) => {
      if (ranges.reduce((bytes, { start, end }) => bytes + Math.abs(end - start), 0) > LIMITS.viewerExcerpt)
        throw new WordspaceError('limit', 'matches are listed only for a page');
      return reading(viewing, (text) => matchSpans(text, patterns, ranges));
    },
    () => 0,
  );

  serve(
    VIEWER_REQUESTS.tables,
    { mayGuess: BOOLEAN },
    async ({ uri, mayGuess }, { tables, snapshot }, waiting) => {
      const guesses = mayGuess || documents.find(uri)?.holdsBack(snapshot, 'findings');
      return (await (guesses ? tables.guess(snapshot, waiting) : tables.read(snapshot, waiting))).tables;
    },
    ({ mayGuess }) => (mayGuess ? HEAD_BYTES : Infinity),
  );

  serve(VIEWER_REQUESTS.tableStart, { 'table?': COUNT, 'frame?': COUNT }, async (wanted, viewing, waiting) => {
    const known = await viewing.tables.read(viewing.snapshot, waiting);
    const line = startLineOf(known, wanted);
    return line === undefined
      ? null
      : reading(viewing, async (text) => (await known.map.find(text, 'line', line)).offset);
  });

  // Those of the file itself, also for an archive, since the status item wants the same.
  serve(VIEWER_REQUESTS.findings, {}, async ({ uri }, { onDisk }, { signal }) => {
    if (documents.ask(uri).holdsBack(onDisk, 'findings')) return { findings: [], totals: {} };
    await onDisk.statistics.get({ signal });
    return documents.ask(uri).findingsOf(onDisk, { signal });
  });
}

/** For work that is no scan, which would check the file's state itself. */
function reading<Result>({ snapshot }: Viewing, work: (text: Text) => Promise<Result>): Promise<Result> {
  return snapshot.withText(async (text) => {
    const result = await work(text);
    text.verifyUnchanged();
    return result;
  });
}

function filtering(text: Text, { context, ...choice }: Filter, { searches }: Viewing, waiting: Waiting): Filtering {
  return { text, context, lines: searches.filterOf(choice).lines, options: inServer(waiting, PRIORITY.asked) };
}

/** Undefined unless the choice has a condition. */
async function rowPickerOf(
  { criteria, where }: LineChoice,
  viewing: Viewing,
  waiting: Waiting,
): Promise<RowPicker | undefined> {
  return where && new RowPicker((await viewing.tables.read(viewing.snapshot, waiting)).map, where, criteria);
}

async function finderOf(
  { query, where }: { query: MatchQuery; where?: RowCondition },
  viewing: Viewing,
  waiting: Waiting,
): Promise<{ finder: Finder; options: FindOptions }> {
  const rows = await rowPickerOf({ criteria: [...(query.criteria ?? [])], where }, viewing, waiting);
  return { finder: viewing.searches.finderOf(query, where), options: { ...inServer(waiting, PRIORITY.asked), rows } };
}

function keepViews(connection: Connection, documents: Documents): ReadonlyMap<Document, ViewerState> {
  const views = new Map<Document, ViewerState>();
  const tellChange = ({ uri }: Document): void => void connection.sendNotification(ViewerChangedNotification, { uri });
  onNotification(connection, ViewerOpenNotification, WITH_URI, ({ uri }) => {
    const { document, unfollow } = documents.follow(uri);
    if (views.has(document)) unfollow();
    else views.set(document, new ViewerState(document, unfollow, () => tellChange(document)));
  });
  onNotification(connection, ViewerCloseNotification, WITH_URI, ({ uri }) => {
    const document = documents.find(uri);
    if (!document) return;
    views.get(document)?.close();
    views.delete(document);
  });
  documents.listen({
    onChange(document, cause) {
      if (views.has(document) && cause !== 'edited' && cause !== 'watched') tellChange(document);
    },
  });
  return views;
}
