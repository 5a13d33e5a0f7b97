// Keeps what the viewer knows of a file's tables, so that pages need not wait while an append is being read.
import { guessTables, HEAD_BYTES, toKnownTables, type KnownTables } from '../viewer/known-tables';
import type { Waiting } from './shared-work';
import type { Snapshot } from './snapshot';

export class ViewedTables {
  latest: KnownTables | undefined;

  /** Quick, whatever the file's size. */
  async guess(snapshot: Snapshot, waiting: Waiting): Promise<KnownTables> {
    if (this.latest) return this.latest;
    if (snapshot.checked.result || (snapshot.length ?? 0) <= HEAD_BYTES) return this.read(snapshot, waiting);
    const options = { signal: waiting.signal, tableOptions: snapshot.tableOptions };
    const guessed = await snapshot.withText((text) => guessTables(text, options));
    return (this.latest ??= guessed);
  }

  async read(snapshot: Snapshot, waiting: Waiting): Promise<KnownTables> {
    // Line numbers are wanted sooner.
    await snapshot.statistics.get({ signal: waiting.signal });
    const known = toKnownTables(await snapshot.checked.get(waiting));
    // An answer about an earlier and shorter state of the file may come late.
    if (known.map.end.offset >= (this.latest?.map.end.offset ?? 0)) this.latest = known;
    return known;
  }
}
