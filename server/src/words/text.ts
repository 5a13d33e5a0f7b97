// Opens an input as a text, which is what every layer above works on.
import { openFile, type Input, type InputOptions } from '../bytes/input';
import { parseSeparators, type Separators } from './separators';

/** An input, and the separators that divide it into words. */
export interface Text extends Input {
  readonly separators: Separators;
}

export interface TextOptions extends Omit<InputOptions, 'separators'> {
  /** `unicode`, `ascii`, or the characters themselves. */
  separators?: string;
}

/** Opens any kind of input as text. */
export async function openAsText(
  open: (options: InputOptions) => Promise<Input>,
  options: TextOptions = {},
): Promise<Text> {
  const separators = parseSeparators(options.separators);
  return { ...(await open({ ...options, separators })), separators };
}

export function openText(path: string, options?: TextOptions): Promise<Text> {
  return openAsText((inputOptions) => openFile(path, inputOptions), options);
}
