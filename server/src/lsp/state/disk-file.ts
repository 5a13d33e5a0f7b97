import fs from 'node:fs';
import type { Summary } from '../../analysis/summary';
import { Survey } from '../../analysis/survey';
import { openDescriptor } from '../../bytes/file-source';
import { changeSince, type FileChange } from '../../bytes/file-state';
import type { FindingSwitches } from '../../findings/model';
import { LIMITS } from '../../limits';
import type { ScanOptions } from '../../scan/scan';
import { openText, type Text, type TextOptions } from '../../words/text';
import { Revision } from './revision';
import { Turns } from './turns';

export type ReadingChoice = Pick<TextOptions, 'encoding' | 'binary' | 'separators'> & { findings?: FindingSwitches };

/** What a revision takes over from the one that it extends. */
interface Lineage {
  readonly survey: Survey;
  readonly surveyTurns: Turns;
}

/** A file in one state. It holds no handle: each piece of work opens the file and checks that it is still that. */
export class DiskRevision extends Revision {
  readonly origin = 'disk';
  readonly length: number | undefined;
  /** The same object for all revisions that differ only by appends. */
  readonly lineage: Lineage;

  /** `examined` is closed; `change` is how the file came to this from the revision before. */
  constructor(
    readonly examined: Text,
    readonly choice: ReadingChoice,
    readonly change: FileChange,
    extended?: DiskRevision,
  ) {
    super(choice.findings, extended?.matchCounts);
    this.length = examined.length;
    this.lineage = extended?.lineage ?? { survey: new Survey(), surveyTurns: new Turns() };
  }

  async withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    const { examined } = this;
    const text = await openText(examined.name, { ...this.choice, reading: examined, state: examined.file?.state });
    try {
      return await work(text);
    } finally {
      await text.close();
    }
  }

  protected summarize(text: Text, options: ScanOptions): Promise<Summary> {
    return this.lineage.surveyTurns.take(() => this.lineage.survey.extend(text, options));
  }
}

/** A path, and the latest state found there. */
export class DiskFile {
  #latest: DiskRevision | undefined;
  readonly #turns = new Turns();

  constructor(readonly path: string) {}

  /** Looks at the file now. While it is unchanged and read the same way, this gives the same revision. */
  current(choice: ReadingChoice): Promise<DiskRevision> {
    return this.#turns.take(async () => {
      const earlier = this.#latest;
      const isReadAlike = JSON.stringify(earlier?.choice) === JSON.stringify(choice);
      if (earlier && isReadAlike && this.#changeSince(earlier) === 'none') return earlier;

      earlier?.supersede();
      // A file keeps its encoding as it grows, once there is enough of it to tell.
      const isSettled =
        earlier &&
        isReadAlike &&
        (earlier.length ?? 0) > LIMITS.encodingSample &&
        this.#changeSince(earlier) === 'appended';
      const text = await openText(this.path, { ...choice, reading: isSettled ? earlier.examined : undefined });
      try {
        const state = earlier?.examined.file?.state;
        const change = state && text.file ? changeSince(state, text.file.descriptor) : 'none';
        const isExtension =
          isReadAlike &&
          change === 'appended' &&
          !text.compression &&
          text.encoding === earlier?.examined.encoding &&
          text.bomLength === earlier.examined.bomLength;
        return (this.#latest = new DiskRevision(text, choice, change, isExtension ? earlier : undefined));
      } finally {
        await text.close();
      }
    });
  }

  /** Stops its background work, and makes the next look read all anew: samples can take a rewrite for an append. */
  forget(): void {
    void this.#turns.take(() => {
      this.#latest?.supersede();
      this.#latest = undefined;
      return Promise.resolve();
    });
  }

  #changeSince({ examined }: DiskRevision): FileChange {
    const descriptor = openDescriptor(this.path);
    try {
      return examined.file ? changeSince(examined.file.state, descriptor) : 'replaced';
    } finally {
      fs.closeSync(descriptor);
    }
  }
}
