// The plot's requests: drawing it as the rows are read, saving it, and finding a point's place in the text.
import type { Connection } from 'vscode-languageserver';
import { writeSafely } from '../bytes/safe-write';
import type { Plot, PlotChoice, PlotView, Zoom } from '../chart/model';
import { WordspaceError } from '../errors';
import { firstChoice, toPlotTable } from '../plot/choice';
import { formatPlot, plotFormatOf } from '../plot/formats';
import { offsetOfField } from '../plot/places';
import { PlotPlaceRequest, PlotProgressNotification, PlotRequest, SavePlotRequest, type PlotParams } from '../protocol';
import { tablePlaceAt } from '../rows/table-place';
import type { Document } from '../state/document';
import type { Documents } from '../state/documents';
import { FileSnapshot } from '../state/file-snapshot';
import { plotOf } from '../state/plots';
import type { Snapshot } from '../state/snapshot';
import { targetOf } from './exporting';
import { BOOLEAN, COUNT, NUMBER, oneOf, POSITION, STRING, URI_STRING, WITH_URI, type Shape } from './params';
import { inPercent, onRequest } from './requests';

/** The plot so far is sent at most this often, and seldom enough that making it costs little of the time. */
const DRAFT_MILLISECONDS = 120;
const DRAFT_REST_FACTOR = 10;

const CHOICE: Shape<PlotChoice> = {
  table: COUNT,
  y: [COUNT],
  against: oneOf('row', 'frame', 'count', 'column'),
  'x?': COUNT,
  'logX?': BOOLEAN,
  'logY?': BOOLEAN,
};
const ZOOM: Shape<Zoom> = { x: [NUMBER], 'y?': [NUMBER], 'rows?': [NUMBER] };

export function servePlots(connection: Connection, documents: Documents): void {
  const start = { 'table?': COUNT, 'offset?': COUNT, 'position?': POSITION };
  const plotShape = { ...WITH_URI, job: STRING, 'choice?': CHOICE, 'zoom?': ZOOM, 'start?': start };

  onRequest(connection, PlotRequest, plotShape, async (params, signal) => {
    const { uri, job, zoom } = params;
    const tell = (step: { percentage?: number; view?: PlotView }): void =>
      void connection.sendNotification(PlotProgressNotification, { job, ...step });
    const onProgress = inPercent((percentage) => tell({ percentage }));
    const document = documents.ask(uri);
    const snapshot = await document.current(signal);
    const { tables } = (await snapshot.checked.get({ signal, onProgress })).tables;
    const view: PlotView = { tables: tables.map(toPlotTable), choice: params.choice, zoom };
    let draftAt = performance.now() + DRAFT_MILLISECONDS;
    const onRows = (fraction: number | undefined, soFar: () => Plot): void => {
      const now = performance.now();
      onProgress(fraction);
      if (now < draftAt) return;
      tell({ view: { ...view, plot: soFar(), isPartial: true } });
      draftAt = now + Math.max(DRAFT_MILLISECONDS, DRAFT_REST_FACTOR * (performance.now() - now));
    };
    try {
      view.choice ??= firstChoice(tables, await startOf(document, snapshot, params.start, signal));
      return {
        ...view,
        plot: await plotOf(snapshot, view.choice, zoom, { signal, isGrowing: isGrowing(document), onProgress: onRows }),
      };
    } catch (error) {
      if (!(error instanceof WordspaceError && error.kind === 'usage')) throw error;
      return { ...view, problem: error.message };
    }
  });

  onRequest(
    connection,
    SavePlotRequest,
    { ...WITH_URI, target: URI_STRING, choice: CHOICE, 'zoom?': ZOOM },
    async ({ uri, target, choice, zoom }, signal) => {
      const document = documents.ask(uri);
      const { path, sources } = targetOf(document, target);
      const format = plotFormatOf(path);
      const snapshot = await document.current(signal);
      await writeSafely(path, { sources, overwrite: true, signal }, async (write) => {
        const plot = await plotOf(snapshot, choice, zoom, { signal, isGrowing: isGrowing(document) });
        await write(await formatPlot(plot, format, zoom));
      });
      return null;
    },
  );

  onRequest(
    connection,
    PlotPlaceRequest,
    { ...WITH_URI, table: COUNT, row: COUNT, column: COUNT },
    async ({ uri, ...field }, signal) => {
      const snapshot = await documents.ask(uri).current(signal);
      const { map } = await snapshot.checked.get({ signal });
      const offset = await snapshot.withText((text) => offsetOfField(text, map, field));
      const isPacked = snapshot instanceof FileSnapshot && snapshot.examined.compression !== undefined;
      return { offset, source: snapshot.origin, bytes: map.end.offset, isPacked };
    },
  );
}

function isGrowing({ growth }: Document): boolean {
  return Date.now() < growth.endsAt;
}

/** A position is one of the editor's text, whose offsets may differ from the file's. */
async function startOf(
  { inEditor }: Document,
  current: Snapshot,
  start: PlotParams['start'],
  signal: AbortSignal,
): Promise<{ table: number; column?: number } | undefined> {
  if (start?.table !== undefined) return { table: start.table };
  const [snapshot, offset] =
    start?.position && inEditor ? [inEditor, inEditor.buffer.offsetAt(start.position)] : [current, start?.offset];
  if (offset === undefined) return undefined;
  const { map } = await snapshot.checked.get({ signal });
  const place = await snapshot.withText((text) => tablePlaceAt(text, map, offset));
  return place && { table: place.table.id, column: place.field?.column };
}
