// Writes what is learnt of a large file to its stored index, a little later and never in anyone's way.
import { explain } from '../errors';
import { LIMITS } from '../limits';
import { DEFAULT_BUDGET, GIGABYTE } from '../store/folder';
import { isWithinTick } from '../store/stamp';
import type { StoredFile } from '../store/stored-file';
import type { Text } from '../words/text';
import { sizeOf, type FileIndex } from './file-index';
import type { Settings } from './model';
import { Turns } from './turns';

/** The first save comes soon. A long scan or a growing file is then saved at the slower pace. */
const DELAY_MILLISECONDS = { first: 1000, later: 10_000 };

/** Those that may have news. */
const busy = new Set<Keeper>();
const writes = new Turns();

/** Resolves once all that is known is on disk, or all that is known of the file whose entry is `folder`. */
export async function saveIndexes(folder?: string): Promise<void> {
  const keepers = [...busy].filter(({ stored }) => folder === undefined || stored.entry.folder === folder);
  await Promise.all(keepers.map((keeper) => keeper.save()));
}

export function budgetOf({ index }: Settings): number {
  return (index?.budget ?? DEFAULT_BUDGET) * GIGABYTE;
}

export class Keeper {
  #saved: string;
  #works = 0;
  #timer: NodeJS.Timeout | undefined;
  #hasWaited = false;
  #isDiscarded = false;
  #examined: Text;
  /** The file had just been written when it was looked at, on a drive whose times would not show another write. */
  #mayHideRewrite = false;

  constructor(
    readonly stored: StoredFile,
    private readonly index: FileIndex,
    examined: Text,
    private readonly settings: () => Settings,
  ) {
    this.#saved = index.version;
    this.#examined = examined;
    this.noteState(examined);
  }

  get isOn(): boolean {
    return this.settings().index?.enabled !== false;
  }

  /** The file's latest state, which differs from the one before by an append at most. */
  noteState(examined: Text): void {
    this.#examined = examined;
    this.#mayHideRewrite = examined.file !== undefined && isWithinTick(examined.file.state);
  }

  /** Saves during `work` and after it. */
  async watch<Result>(work: Promise<Result>): Promise<Result> {
    this.#works++;
    this.#saveLater();
    try {
      return await work;
    } finally {
      this.#works--;
    }
  }

  /** The file has changed, so the index is no longer true of it. Resolves once no write of it is under way. */
  discard(): Promise<void> {
    this.#isDiscarded = true;
    return this.save();
  }

  /** A full or read-only cache folder costs only speed, so this never fails. */
  save(): Promise<void> {
    return writes.take(async () => {
      // A small file is stored only if the user has had it indexed.
      const isWanted = this.isOn && (sizeOf(this.#examined) > LIMITS.storedFile || this.stored.entry.exists);
      if (!isWanted || this.#isDiscarded || this.#mayHideRewrite || this.index.version === this.#saved) return;
      try {
        await this.saveOrFail();
      } catch (error) {
        const { kind, message } = explain(error);
        if (kind === 'internal') process.stderr.write(`wordspace: an index was not stored: ${message}\n`);
      }
    });
  }

  async saveOrFail(): Promise<void> {
    this.#saved = this.index.version;
    await this.stored.saveFigures(this.#examined, this.index.toSections(), budgetOf(this.settings()));
  }

  #saveLater(): void {
    busy.add(this);
    const delay = this.#hasWaited ? DELAY_MILLISECONDS.later : DELAY_MILLISECONDS.first;
    this.#timer ??= setTimeout(() => {
      [this.#timer, this.#hasWaited] = [undefined, true];
      if (this.#works > 0) this.#saveLater();
      void this.save().then(() => this.#timer ?? busy.delete(this));
    }, delay).unref();
  }
}
