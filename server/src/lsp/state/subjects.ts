import { URI } from 'vscode-uri';
import type { Settings } from '../../protocol';
import { parseSeparators, type Separators } from '../../words/separators';
import { Subject } from './subject';
import { watchPath } from './watch-path';

/** Files that were only asked about stay known, and their results with them, until this many others have been. */
const RECENT_FILES = 8;

export type Cause = 'opened' | 'watched' | 'edited' | 'disk' | 'settings';

export interface SubjectListener {
  /** What there is to say of a followed subject may have changed. */
  onChange(subject: Subject, cause: Cause): void;
  onUnfollow?(subject: Subject): void;
}

interface Entry {
  readonly subject: Subject;
  followers: number;
  stopWatching?: () => void;
}

/** Every URI that is open, watched or recently asked about. */
export class Subjects {
  settings: Settings = {};
  separators: Separators = parseSeparators();
  readonly #entries = new Map<string, Entry>();
  /** Oldest first, each with the function that lets it go. */
  readonly #recent = new Map<Subject, () => void>();
  readonly #listeners: SubjectListener[] = [];

  listen(listener: SubjectListener): void {
    this.#listeners.push(listener);
  }

  find(uri: string): Subject | undefined {
    return this.#entries.get(keyOf(uri))?.subject;
  }

  /** The subject, for a request. With `follow`, changes on disk are reported for as long as it stays recent. */
  ask(uri: string, { follow = false } = {}): Subject {
    const entry = this.#entryFor(uri);
    const { subject } = entry;
    const earlier = this.#recent.get(subject);
    const isFollowed = follow && entry.followers === 0;
    const release = isFollowed ? this.follow(uri).unfollow : (earlier ?? ((): void => this.#dropIfUnused(entry)));
    this.#recent.delete(subject);
    this.#recent.set(subject, release);
    if (this.#recent.size > RECENT_FILES) {
      const [[oldest, releaseOldest]] = this.#recent;
      this.#recent.delete(oldest);
      releaseOldest();
    }
    return subject;
  }

  /** Reports the subject's changes to the listeners until `unfollow`, which is to be called once. */
  follow(uri: string): { subject: Subject; unfollow: () => void } {
    const entry = this.#entryFor(uri);
    const { subject } = entry;
    if (entry.followers++ === 0 && subject.file)
      entry.stopWatching = watchPath(subject.file.path, () => this.changed(subject, 'disk'));
    const unfollow = (): void => {
      if (--entry.followers > 0) return;
      entry.stopWatching?.();
      subject.readAs = {};
      subject.file?.forget();
      for (const listener of this.#listeners) listener.onUnfollow?.(subject);
      this.#dropIfUnused(entry);
    };
    return { subject, unfollow };
  }

  changed(subject: Subject, cause: Cause): void {
    if (!this.#entries.get(keyOf(subject.uri))?.followers) return;
    if (cause === 'disk' && subject.document) subject.document.isEdited = false;
    for (const listener of this.#listeners) listener.onChange(subject, cause);
  }

  /** Throws, and changes nothing, if the separators make no sense. */
  configure(settings: Settings): void {
    if (JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    if (settings.separators !== this.settings.separators) this.separators = parseSeparators(settings.separators);
    this.settings = settings;
    for (const { subject } of this.#entries.values()) {
      subject.document?.configure(this.separators, settings.findings);
      this.changed(subject, 'settings');
    }
  }

  #entryFor(uri: string): Entry {
    const key = keyOf(uri);
    const entry = this.#entries.get(key) ?? { subject: new Subject(uri, () => this.settings), followers: 0 };
    this.#entries.set(key, entry);
    return entry;
  }

  #dropIfUnused({ subject, followers }: Entry): void {
    if (followers === 0 && !this.#recent.has(subject)) this.#entries.delete(keyOf(subject.uri));
  }
}

/** Clients differ in what they escape, and in the case of a drive letter. */
function keyOf(uri: string): string {
  return URI.parse(uri).toString();
}
