// Opens a file with its stored index, and fills that index on request.
import { explain, WordspaceError } from '../errors';
import type { FindingSwitches } from '../findings/model';
import { JointWork } from '../scan/joint-work';
import type { ScanOptions } from '../scan/scan';
import { Entry } from '../store/folder';
import { isWithinTick } from '../store/stamp';
import { StoredFile } from '../store/stored-file';
import type { DialectOptions } from '../tables/model';
import { openText, type Text, type TextOptions } from '../words/text';
import { FileIndex, sizeOf } from './file-index';
import { budgetOf, Keeper, saveIndexes } from './keeper';
import type { IndexResult, Settings } from './model';

/** A file's index, and what stores it. There is no keeper if the user has no cache folder. */
export interface Indexed {
  readonly index: FileIndex;
  readonly keeper?: Keeper;
}

/** `wasRewritten` says that the file is known to have had other changes than appends since it was last opened. */
export async function openIndexed(
  path: string,
  options: TextOptions,
  settings: () => Settings,
  wasRewritten = false,
): Promise<Indexed & { text: Text }> {
  const entry = Entry.of(path);
  if (!entry) return { text: await openText(path, options), index: new FileIndex() };
  const stored = new StoredFile(entry, options);
  const isOn = settings().index?.enabled !== false;
  await saveIndexes(entry.folder);
  const { text, sections } = isOn
    ? await stored.open(path, wasRewritten)
    : { text: await openText(path, options), sections: undefined };
  const index = new FileIndex(sections);
  return { text, index, keeper: new Keeper(stored, index, text, settings) };
}

export interface IndexRequest extends ScanOptions {
  settings: Settings;
  switches?: FindingSwitches;
  tableOptions?: DialectOptions;
}

/** Works out all that is stored, with the word index, in one reading. Many different words need a second. */
export async function fillIndex(text: Text, { index, keeper }: Indexed, request: IndexRequest): Promise<IndexResult> {
  const { settings, switches, tableOptions = {}, ...options } = request;
  if (!text.file) throw new WordspaceError('usage', `${text.name}: only a regular file can be indexed`);
  if (!keeper) throw new WordspaceError('io', 'there is no cache folder; set WORDSPACE_INDEX_DIR');
  if (!keeper.isOn) throw new WordspaceError('usage', 'stored indexes are turned off by wordspace.index.enabled');
  if (isWithinTick(text.file.state))
    throw new WordspaceError('changed', `${text.name}: the file was written just now; try again in two seconds`);
  const { stored } = keeper;
  const inCache = (error: unknown): never => {
    throw explain(error, stored.entry.folder);
  };
  await Promise.resolve()
    .then(() => stored.entry.create())
    .catch(inCache);

  const work = new JointWork(options);
  void work.start((options) => index.extend(text, options));
  void work.start((options) => index.check(text, switches, tableOptions, options));
  if (index.commonWords.isWorthListing(text))
    void work.start((options) => index.commonWords.list(text, { ...options, certainOnly: true }));
  // An archive cannot be read from the middle, so it would gain nothing.
  if (!text.compression) void work.start((options) => stored.buildWords(text, budgetOf(settings), options));
  const failure = await work.ended();
  if (failure && explain(failure).kind !== 'cancelled') throw explain(failure, text.name);
  await keeper.saveOrFail().catch(inCache);
  if (failure) throw explain(failure);
  const bytes = stored.entry.bytes;
  if (bytes === 0) throw new WordspaceError('limit', `${text.name}: its index would be over the budget`);
  return { bytes, fileBytes: sizeOf(text), hasWords: !text.compression };
}
