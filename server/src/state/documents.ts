// Keeps every document that is open, watched or recently asked about, and tells listeners of their changes.
import { LRUCache } from 'lru-cache';
import { checkTableOptions, optionsFrom } from '../tables/dialect';
import type { TableSettings } from '../tables/model';
import { parseSeparators, type Separators } from '../words/separators';
import { Document } from './document';
import type { Settings } from './model';
import { watchPath } from './watch-path';

/** Files that were only asked about stay known, and their results with them, until this many others have been. */
const RECENT_FILES = 8;

/** `key` is the same for all spellings of one URI. `path` is undefined if it names no file. */
export interface Address {
  key: string;
  path: string | undefined;
}

export type Cause = 'opened' | 'watched' | 'edited' | 'disk' | 'settings';

export interface DocumentListener {
  /** What there is to say of a followed document may have changed. */
  onChange(document: Document, cause: Cause): void;
  onUnfollow?(document: Document): void;
}

interface Entry {
  readonly document: Document;
  followers: number;
  stopWatching?: () => void;
}

export class Documents {
  settings: Settings = {};
  separators: Separators = parseSeparators();
  readonly #entries = new Map<string, Entry>();
  /** Each with the function that lets it go. */
  readonly #recent = new LRUCache<Document, () => void>({
    max: RECENT_FILES,
    noDisposeOnSet: true,
    disposeAfter: (release) => release(),
  });
  readonly #listeners: DocumentListener[] = [];
  /** What the user has chosen for single files, by key. It outlasts their documents. */
  readonly #dialects = new Map<string, TableSettings>();

  constructor(private readonly addressOf: (uri: string) => Address) {}

  listen(listener: DocumentListener): void {
    this.#listeners.push(listener);
  }

  find(uri: string): Document | undefined {
    return this.#entries.get(this.addressOf(uri).key)?.document;
  }

  /** The document, for a request. With `follow`, changes on disk are reported for as long as it stays recent. */
  ask(uri: string, { follow = false } = {}): Document {
    const entry = this.#entryFor(uri);
    const { document } = entry;
    const earlier = this.#recent.get(document);
    const isFollowed = follow && entry.followers === 0;
    const release = isFollowed ? this.follow(uri).unfollow : (earlier ?? ((): void => this.#dropIfUnused(entry)));
    this.#recent.set(document, release);
    return document;
  }

  /** Reports the document's changes to the listeners until `unfollow`, which is to be called once. */
  follow(uri: string): { document: Document; unfollow: () => void } {
    const entry = this.#entryFor(uri);
    const { document } = entry;
    if (entry.followers++ === 0 && document.path !== undefined)
      entry.stopWatching = watchPath(document.path, () => this.changed(document, 'disk'));
    const unfollow = (): void => {
      if (--entry.followers > 0) return;
      entry.stopWatching?.();
      document.readAs = {};
      document.forgetFile();
      for (const listener of this.#listeners) listener.onUnfollow?.(document);
      this.#dropIfUnused(entry);
    };
    return { document, unfollow };
  }

  changed(document: Document, cause: Cause): void {
    if (!this.#entries.get(this.addressOf(document.uri).key)?.followers) return;
    if (cause === 'disk') document.isEdited = false;
    for (const listener of this.#listeners) listener.onChange(document, cause);
  }

  /** Throws, and changes nothing, if the separators or the table options make no sense. */
  configure(settings: Settings): void {
    if (JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    checkTableOptions(optionsFrom(settings.tables ?? {}));
    if (settings.separators !== this.settings.separators) this.separators = parseSeparators(settings.separators);
    this.settings = settings;
    for (const { document } of this.#entries.values()) {
      document.useSeparators(this.separators);
      this.changed(document, 'settings');
    }
  }

  /** Overrules the settings for one file, in what `tables` names. Throws, and changes nothing, if it makes no sense. */
  chooseDialect(uri: string, tables: TableSettings): void {
    checkTableOptions(optionsFrom(tables));
    this.#dialects.set(this.addressOf(uri).key, tables);
    const document = this.find(uri);
    if (document) this.changed(document, 'settings');
  }

  #settingsFor(key: string): Settings {
    return { ...this.settings, tables: { ...this.settings.tables, ...this.#dialects.get(key) } };
  }

  #entryFor(uri: string): Entry {
    const { key, path } = this.addressOf(uri);
    const entry = this.#entries.get(key) ?? {
      document: new Document(uri, path, () => this.#settingsFor(key)),
      followers: 0,
    };
    this.#entries.set(key, entry);
    return entry;
  }

  #dropIfUnused({ document, followers }: Entry): void {
    if (followers === 0 && !this.#recent.has(document)) this.#entries.delete(this.addressOf(document.uri).key);
  }
}
