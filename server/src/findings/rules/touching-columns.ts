// Columns of a fixed-width format that begin to touch, as in a GROMACS file from its 10,000th atom on.
// Wordspace reads such rows by their places, but many scripts do not.
import type { Mark } from '../../tables/joiner';
import type { AnyLayout } from '../../tables/layout';
import type { Docket } from '../docket';

const MESSAGE =
  'Two columns touch from this row on. The format allows it, but a reader that splits at blanks loses a field';

/** `first` is the first row in which they touch. */
export function judgeTouchingColumns(first: Mark, layout: AnyLayout, docket: Docket): void {
  const table = layout.tableKinds.at(0);
  const group = docket.open('columns-touch', table);
  docket.suspect(group, first, () => MESSAGE);
  if (!table || first.line <= table.firstLine) return docket.decide(group, 'they touch from the first row');
  docket.decide(group, table.frames.total(table.rows) ? 'they do so in each frame' : undefined);
}
