// Where indexes are stored: one private folder for each data file, in the user's cache, within a budget.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const GIGABYTE = 1e9;
export const DEFAULT_BUDGET = 20;
/** Nothing else in the cache folder is ever touched, since the user may have chosen one that holds other things. */
const ENTRY_NAME = /^[0-9a-f]{16}\.index$/;
/** A temporary file that has not been written to for so long was left by a process that was killed. */
const ABANDONED_MILLISECONDS = 60 * 60 * 1000;

export function indexFolder(): string {
  const { WORDSPACE_INDEX_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (WORDSPACE_INDEX_DIR) return path.resolve(WORDSPACE_INDEX_DIR);
  const usual = path.join(os.homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  const chosen = process.platform === 'win32' ? LOCALAPPDATA : XDG_CACHE_HOME;
  return path.join(chosen && path.isAbsolute(chosen) ? chosen : usual, 'wordspace', 'index');
}

/** FNV-1a, in 16 hexadecimal digits. It spares each start of the command line the loading of Node's own hashes. */
export function nameFor(key: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(key)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0');
}

/** The folder for all that is stored about one file. It need not exist. */
export class Entry {
  private constructor(readonly folder: string) {}

  /** Undefined if the file or the user's home cannot be found. */
  static of(file: string): Entry | undefined {
    try {
      const real = fs.existsSync(file) ? fs.realpathSync(file) : path.resolve(file);
      // VS Code writes a drive's letter in lower case.
      const key = process.platform === 'win32' ? real.toLowerCase() : real;
      return new Entry(path.join(indexFolder(), `${nameFor(key)}.index`));
    } catch {
      return undefined;
    }
  }

  /** In a cache folder that is shared, what another user has put under this name is not ours. */
  get exists(): boolean {
    try {
      const stat = fs.lstatSync(this.folder, { throwIfNoEntry: false });
      return stat?.isDirectory() === true && (!process.getuid || stat.uid === process.getuid());
    } catch {
      return false;
    }
  }

  get bytes(): number {
    return sizeOf(this.folder);
  }

  /** `key` has all that the file's content depends on, apart from the data. */
  fileFor(kind: 'figures' | 'words', key: unknown): string {
    return path.join(this.folder, `${nameFor(JSON.stringify(key))}.${kind}`);
  }

  create(): void {
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    if (!this.exists) throw new Error(`${this.folder} belongs to another user`);
  }

  noteUse(): void {
    quietly(() => fs.utimesSync(this.folder, new Date(), new Date()));
  }

  /** Returns the bytes that were freed. */
  remove(): number {
    return this.exists ? removeFolder(this.folder) : 0;
  }

  /** Removes the entries that were used longest ago until all fit. One that is too large by itself goes alone. */
  keepBudget(bytes: number): void {
    if (sizeOf(this.folder) > bytes) return void this.remove();
    const others = entryFolders()
      .filter((folder) => folder !== this.folder)
      .map((folder) => ({ folder, usedAt: quietly(() => fs.statSync(folder).mtimeMs) ?? 0 }))
      .sort((one, other) => other.usedAt - one.usedAt);
    let total = sizeOf(this.folder);
    for (const { folder } of others) if ((total += sizeOf(folder)) > bytes) quietly(() => removeFolder(folder));
  }
}

/** Returns the bytes that were freed. */
export function clearIndexes(): number {
  return entryFolders().reduce((freed, folder) => freed + removeFolder(folder), 0);
}

function entryFolders(): string[] {
  const root = indexFolder();
  const isOurs = (folder: string): boolean =>
    !process.getuid || quietly(() => fs.lstatSync(folder).uid) === process.getuid();
  return (quietly(() => fs.readdirSync(root)) ?? [])
    .filter((name) => ENTRY_NAME.test(name))
    .map((name) => path.join(root, name))
    .filter(isOurs);
}

function removeFolder(folder: string): number {
  const size = sizeOf(folder);
  fs.rmSync(folder, { recursive: true, force: true });
  return size;
}

/** It removes abandoned temporary files in passing. */
function sizeOf(folder: string): number {
  let total = 0;
  for (const name of quietly(() => fs.readdirSync(folder)) ?? []) {
    const file = path.join(folder, name);
    const { size = 0, mtimeMs = Date.now() } = quietly(() => fs.statSync(file)) ?? {};
    if (name.endsWith('.part') && Date.now() - mtimeMs > ABANDONED_MILLISECONDS) removeFile(file);
    else total += size;
  }
  return total;
}

export function removeFile(file: string): void {
  quietly(() => fs.rmSync(file));
}

/** Another window may remove any file at any time, and the folder may be read-only. */
function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
