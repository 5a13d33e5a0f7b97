import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { holds, samples, sizes } from '../support/arbitrary';
import { exported, scratchFolder } from '../support/files';
import { linesOf, tokenize, wordsOf } from '../support/reference';

const { withText } = scratchFolder();
const run = (sample, options, control = {}) => withText(sample, (text) => exported(text, options, control));
const runOn = async (content, options, separators = undefined) => {
  const { output, changes } = await run({ bytes: Buffer.from(content), separators }, options);
  return { text: output.toString(), changes };
};

const optional = (...values) => fc.constantFrom(undefined, ...values);
const blankOptions = { trim: optional(true), collapse: optional(true), eol: optional('lf', 'crlf') };
const lineRanges = fc
  .option(fc.tuple(fc.integer({ min: 1, max: 9 }), optional(0, 1, 5)), { nil: undefined })
  .map((range) => range && { from: range[0], to: range[1] === undefined ? undefined : range[0] + range[1] });

function cell(word, { format, formulaGuard }) {
  const isQuoted = format === 'csv' ? /[",]/.test(word) : word.includes('\t');
  const bare = word.replace(isQuoted ? /^[\0- ]+/ : /^[\0- "]+/, '');
  const isFormula = /^[=@+-]./s.test(bare) && !/^[+-](\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i.test(bare);
  const guarded = isFormula && formulaGuard !== false ? `'${word}` : word;
  return isQuoted ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** What the contract asks for, or undefined where a conversion would lose bytes. */
function expectedOutput(sample, options) {
  const { bom, tokens } = tokenize(sample.bytes, sample);
  const lines = linesOf(tokens).slice((options.lines?.from ?? 1) - 1, options.lines?.to);
  const converts = options.utf8 || (options.format && sample.encoding !== 'utf-8');
  if (
    converts &&
    lines.some((line) =>
      line.tokens.some(({ characters }) => characters.some((character) => !character.isWellFormed())),
    )
  )
    return undefined;
  const bytesOf = (token) =>
    converts ? Buffer.from(token.text) : sample.bytes.subarray(token.offset, token.offset + token.byteLength);
  const ascii = (text) => iconv.encode(text, converts ? 'utf-8' : sample.encoding);
  const eol = options.eol === 'crlf' ? '\r\n' : '\n';

  const parts = options.utf8 || options.format ? [] : [sample.bytes.subarray(0, bom)];
  for (const line of lines) {
    const words = line.tokens.filter(({ kind }) => kind === 'word');
    if (options.format) {
      const cells = words
        .map((word) => bytesOf(word).toString('latin1'))
        .map((word) => (options.format === 'words' ? word : cell(word, options)));
      if (cells.length > 0)
        parts.push(Buffer.from(cells.join({ words: eol, csv: ',', tsv: '\t' }[options.format]) + eol, 'latin1'));
      continue;
    }
    if (options.collapse)
      parts.push(...words.flatMap((word, index) => (index > 0 ? [ascii(' '), bytesOf(word)] : [bytesOf(word)])));
    else
      parts.push(
        ...line.tokens
          .filter((token) => !(options.trim && token.kind === 'run' && token === line.tokens.at(-1)))
          .map(bytesOf),
      );
    if (line.ending) parts.push(options.eol ? ascii(eol) : bytesOf(line.ending));
  }
  return Buffer.concat(parts);
}

it('every combination of options gives what the reference gives', () => {
  const options = fc.record({
    ...blankOptions,
    utf8: optional(undefined, true),
    lines: lineRanges,
    format: optional(undefined, undefined, 'words', 'tsv', 'csv'),
    // A sample may happen to look delimited. Cells are tested in cell-export.test.ts.
    delimiter: fc.constant('blanks'),
    formulaGuard: optional(false),
  });
  return holds({ sample: samples, options, chunkSize: sizes }, 2500, async ({ sample, options, chunkSize }) => {
    const expected = expectedOutput(sample, options);
    const result = run(sample, options, { chunkSize });
    if (expected) expect((await result).output.toString('hex')).toBe(expected.toString('hex'));
    else await expect(result).rejects.toMatchObject({ kind: 'damaged' });
  });
});

it('the blank and line-ending options keep the words, and a second application changes nothing', () => {
  // Collapsing joins with a space, so the set must hold one. And a word that starts with U+FEFF must not come first.
  const fitting = samples.filter(
    (sample) =>
      /unicode|ascii| /.test(sample.separators) && !wordsOf(sample.bytes, sample)[0]?.text.startsWith('\ufeff'),
  );
  return holds(
    { sample: fitting, options: fc.record(blankOptions), chunkSize: sizes },
    600,
    async ({ sample, options, chunkSize }) => {
      const { output } = await run(sample, options, { chunkSize });
      const texts = (bytes) => wordsOf(bytes, sample).map(({ text }) => text);
      expect(texts(output)).toEqual(texts(sample.bytes));
      const again = await run({ ...sample, bytes: output }, options, { chunkSize });
      expect({ output: again.output.toString('hex'), changes: again.changes }).toEqual({
        output: output.toString('hex'),
        changes: [],
      });
    },
  );
});

describe('says what changed', () => {
  it.each([
    [{ trim: true }, ['4 trailing blanks removed']],
    [{ collapse: true }, ['6 blanks removed', '1 blank replaced by a space']],
    [{ eol: 'lf' }, ['1 line ending changed to LF']],
    [{ eol: 'crlf', lines: { from: 2, to: 9 } }, ['only lines 2 to 3 kept', '1 line ending changed to CRLF']],
    [{ lines: { from: 7 } }, ['no lines kept: the file has only 3 lines']],
    [{ format: 'words' }, ['4 words written, one a line', 'byte-order mark removed']],
    [{ format: 'csv' }, ['2 rows written as CSV', "1 word marked with ' as no formula", 'byte-order mark removed']],
  ])('%j', async (options, changes) => {
    expect((await runOn('\ufeff a  b\u00a0\r\n \nc\t=d  ', options)).changes).toEqual(changes);
  });
});

it('guards formulas and leaves numbers alone', async () => {
  const { text } = await runOn('-2.5 +1e-3 -1.0D+03 -.5 - =1 @x +a -1+1 -1e -inf "=1"', { format: 'csv' });
  expect(text).toBe(`-2.5,+1e-3,-1.0D+03,-.5,-,'=1,'@x,'+a,'-1+1,'-1e,-inf,"""=1"""\n`);
  expect((await runOn('"=1" "a"', { format: 'tsv' })).text).toBe(`'"=1"\t"a"\n`);
});

it('quotes a word of any length', async () => {
  const word = `${'x'.repeat(400_000)}"y`;
  expect((await runOn(`a ${word} b`, { format: 'csv' })).text).toBe(`a,"${word.replace('"', '""')}",b\n`);
});

it('trims a run too long to hold in memory, and keeps one that does not trail', async () => {
  const blanks = ' \t'.repeat(3_000_000);
  const { text, changes } = await runOn(`a${blanks}b${blanks}\nc`, { trim: true });
  expect(text === `a${blanks}b\nc`).toBe(true);
  expect(changes).toEqual(['6,000,000 trailing blanks removed']);
});

it('names the place where a conversion would lose a byte', async () => {
  const bytes = Buffer.from('ok\nab \x81\n', 'latin1');
  await expect(run({ bytes, encoding: 'windows-1252' }, { utf8: true })).rejects.toThrow(
    /:2:4: the byte at offset 6 is not valid windows-1252/,
  );
});
