// The classes that the stored figures are made of. A new class in the state of a reading of tables belongs here.
import { Survey } from '../analysis/survey';
import { CappedList } from '../capped-list';
import { Docket, Suspects } from '../findings/docket';
import { Judge } from '../findings/judge';
import { CharacterRules } from '../findings/rules/characters';
import { DamageRules } from '../findings/rules/damage';
import { NumberRules } from '../findings/rules/numbers';
import { RowWidthRules } from '../findings/rules/row-width';
import { StrayTextRules } from '../findings/rules/stray-text';
import { FigureBook } from '../tables/figure-book';
import { Frames } from '../tables/frames';
import { Joiner } from '../tables/joiner';
import { Kind } from '../tables/kind';
import { Layout } from '../tables/layout';
import { LineRun } from '../tables/line-run';
import type { SpooledBytes, TableMapData } from '../tables/map/model';
import { PageWriter } from '../tables/map/pages';
import { TableMap } from '../tables/map/table-map';
import { MapWriter } from '../tables/map/writer';
import { CountLines } from '../tables/roles';
import { Sorter } from '../tables/sorter';
import type { PackingRules } from './packing';

export const FIGURE_RULES: PackingRules = {
  classes: [
    ...[Survey, CappedList],
    ...[Layout, Joiner, Sorter, CountLines, Kind, LineRun, Frames, FigureBook, MapWriter, PageWriter],
    ...[Judge, Docket, Suspects, CharacterRules, DamageRules, NumberRules, RowWidthRules, StrayTextRules],
  ],
  makers: [
    {
      fits: (value) => value instanceof TableMap,
      toData: (map: TableMap) => map.toData(),
      fromData: (data: TableMapData) => new TableMap(data),
    },
    // A map's pages that wait in a temporary file come back in memory, and that file is forgotten.
    {
      fits: (value) => 'shelf' in value && 'position' in value,
      toData: ({ shelf, position, length }: SpooledBytes) => shelf.spool.read(position, length),
      fromData: (bytes: Uint8Array) => bytes,
    },
    { fits: (value) => 'spool' in value, toData: () => undefined, fromData: () => undefined },
  ],
};
