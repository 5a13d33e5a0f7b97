// What a user needs in order to overrule the guess of a dialect: the guess itself, and a row divided in each other way.
import { makeVisible } from '../words/strings';
import type { Text } from '../words/text';
import { delimiterName } from './dialect';
import { fieldsOf, splitLines } from './fields';
import { guessDialect } from './guess-dialect';
import type { DialectChoices, TableOptions } from './model';
import { sampleOf } from './sample';

const OFFERED = ['blanks', 'tab', ',', ';', '|'];
const FIELDS_SHOWN = 12;
const CHARACTERS_SHOWN = 40;

/** `options` are those in force. */
export async function dialectChoices(text: Text, options: TableOptions = {}): Promise<DialectChoices> {
  const guess = await guessDialect(text, { ...options, delimiter: undefined });
  const { decimal } = await guessDialect(text, { ...options, decimal: undefined });
  const lines = splitLines((await sampleOf(text))[0], guess).filter(({ fields }) => fields.length > 0);
  const row = lines.find(({ fields }) => fields.length === guess.usualWidth) ?? lines.at(lines.length >> 1);
  const delimiters: DialectChoices['delimiters'] = [];
  for (const name of new Set([...OFFERED, options.delimiter ?? 'blanks'])) {
    const fields = fieldsOf(row?.text ?? '', await guessDialect(text, { ...options, delimiter: name }));
    const shown = fields.slice(0, FIELDS_SHOWN).map(({ text: field }) => shortened(field));
    delimiters.push({ name, width: fields.length, fields: shown });
  }
  return { guess: { delimiter: delimiterName(guess.delimiter), decimal }, delimiters };
}

function shortened(field: string): string {
  const shown = makeVisible(field.slice(0, CHARACTERS_SHOWN).replaceAll('\t', '→'));
  return field.length > CHARACTERS_SHOWN ? `${shown}…` : shown;
}
