// What the viewer's latest finds and filters have learnt of a file.
import { LRUCache } from 'lru-cache';
import type { MatchQuery } from '../search/model';
import { FilteredLines } from '../viewer/filtered-lines';
import { Finder } from '../viewer/finder';
import type { LineChoice, RowCondition } from '../viewer/model';
import { Turns } from './turns';
import type { ViewedTables } from './viewed-tables';

/** Each tab on the file may have its own find and filter, and a user goes back to the one before. */
const SEARCHES_KEPT = 3;

export class Searches {
  readonly #finders = new LRUCache<string, Finder>({ max: SEARCHES_KEPT });
  readonly #filters = new LRUCache<string, { lines: FilteredLines; turns: Turns }>({ max: SEARCHES_KEPT });

  constructor(private readonly tables: ViewedTables) {}

  finderOf(query: MatchQuery, where?: RowCondition): Finder {
    return kept(this.#finders, [query, this.#meaningOf(where)], () => new Finder(query));
  }

  /** `lines` is extended in `turns`. */
  filterOf({ criteria, where }: LineChoice): { lines: FilteredLines; turns: Turns } {
    const make = (): { lines: FilteredLines; turns: Turns } => ({
      lines: new FilteredLines(criteria),
      turns: new Turns(),
    });
    return kept(this.#filters, [criteria, this.#meaningOf(where)], make);
  }

  /** A condition means something else once another table has its number, or the fields are divided anew. */
  #meaningOf(where: RowCondition | undefined): unknown {
    const map = this.tables.latest?.map;
    const table = where && map?.tables.at(where.table - 1);
    return where && [where.condition, map?.dialect, table?.kind, table?.firstRow, table?.names];
  }
}

function kept<Value extends object>(cache: LRUCache<string, Value>, question: unknown, make: () => Value): Value {
  const key = JSON.stringify(question);
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}
