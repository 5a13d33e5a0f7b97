// The kernel on its own, and the checks that guard its memory.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { compileKernel, KERNEL_SOURCES } from '../../scripts/kernel/compile.mjs';
import { LARGEST_CHUNK, LONGEST_WORD, MOST_RAW_BYTES, VOCABULARY_WORDS } from '../../server/kernel/shared/limits';
import { Ending, Layout, RebuildFigure } from '../../server/kernel/shared/rebuild';
import { FragmentFigure, SummaryFigure } from '../../server/kernel/shared/summary';
import { WordRecord } from '../../server/kernel/shared/vocabulary';
import { UTF16LE, UTF8 } from '../../server/src/bytes/encoding';
import { Kernel } from '../../server/src/words/kernel';
import { parseSeparators } from '../../server/src/words/separators';
import { scratchFolder } from '../support/files';

function kernelWith(text, size = 'small') {
  const kernel = new Kernel(size);
  const { exports } = kernel;
  kernel.configure(UTF8, parseSeparators());
  const length = kernel.memory.write(text, exports.RAW.value);
  exports.setText(exports.RAW.value, length, length, length === text.length, false);
  exports.tokenize();
  return kernel;
}

const listed = (kernel, region, count) => [...kernel.numbers(kernel.exports[region], count)];

describe('a pass', () => {
  it('lists words and line endings, with a wide blank across two cells of a plane', () => {
    const kernel = kernelWith(`${'a'.repeat(63)}\u3000é\r\n b`);
    expect(listed(kernel, 'EDGES', 2 * kernel.exports.listWords())).toEqual([0, 63, 66, 68, 71, 72]);
    expect(listed(kernel, 'ENDINGS', kernel.exports.listEndings())).toEqual([68, 69]);
  });

  it('transcodes, keeps a CRLF whole, and maps each byte back', () => {
    const kernel = new Kernel('small');
    const { exports } = kernel;
    kernel.configure(UTF16LE, parseSeparators());
    const raw = kernel.memory.write('é\r\nz', exports.RAW.value, 'utf16le');
    const length = exports.transcode(raw, 4, raw, true);
    expect(kernel.bytes(exports.TRANSCODED, length).toString()).toBe('é\r\nz');
    expect([exports.ownedRawBytes(), exports.ownedTextBytes(), exports.ownedInvalidBytes()]).toEqual([6, 4, 0]);
    expect(listed(kernel, 'ORIGINS', length + 1)).toEqual([0, 0, 2, 4, 6, 8]);
  });

  it('leaves a summary where the shared enums say', () => {
    const { exports, figures } = kernelWith('a  b\n\tc d e \r\n   f');
    exports.summarize();
    const { Words, Spaces, Tabs, LongestRun, Crlf, Head, Tail, WordsPerLine } = SummaryFigure;
    const places = [Words, Spaces, Tabs, LongestRun, Crlf, Head + FragmentFigure.Words, Tail + FragmentFigure.FirstRun];
    expect([...places, WordsPerLine + 3].map((place) => figures[place])).toEqual([6, 8, 1, 3, 1, 2, 3, 1]);
  });

  it('writes the commonest word as a record', () => {
    const long = 'a-word-that-goes-to-the-arena';
    const kernel = kernelWith(`b ${long} c ${long} b ${long}`, 'large');
    const { exports } = kernel;
    exports.resetVocabulary(16, 0, 1024, 0.5);
    expect([exports.countWords(), exports.entryCount(), exports.rankEntries(1)]).toEqual([6, 3, 1]);
    const record = kernel.bytes(exports.OUTPUT, exports.writeRecords(0, 1, true));
    expect(record.readDoubleLE(WordRecord.Count)).toBe(3);
    expect(record.readUInt32LE(WordRecord.Length)).toBe(long.length);
    expect(record.toString('utf8', WordRecord.Text)).toBe(long);
  });

  it('rebuilds a chunk, and counts what it did', () => {
    const kernel = kernelWith('a,b  =c\n');
    const { exports, figures } = kernel;
    exports.startRebuild(Layout.Csv, Ending.Crlf, true, false, 1, false);
    const end = exports.rebuild(0, 8, exports.OUTPUT.value);
    expect(kernel.memory.toString('utf8', exports.OUTPUT.value, end)).toBe('"a,b",\'=c\r\n');
    const { WordsWritten, RowsWritten, FormulasGuarded } = RebuildFigure;
    expect([WordsWritten, RowsWritten, FormulasGuarded].map((place) => figures[place])).toEqual([2, 1, 1]);
  });
});

describe('the largest chunk fits', () => {
  it('with as many words, line endings or matches as it can have', () => {
    expect(kernelWith('a '.repeat(MOST_RAW_BYTES / 2)).exports.listWords()).toBe(MOST_RAW_BYTES / 2);
    const { exports, memory } = kernelWith('\n'.repeat(MOST_RAW_BYTES));
    memory.write('\n', exports.NEEDLE.value);
    expect([exports.listEndings(), exports.findMatches(1, false)]).toEqual([MOST_RAW_BYTES, MOST_RAW_BYTES]);
  });

  it('when every byte is invalid, and so becomes three', () => {
    const { exports, memory } = kernelWith('');
    memory.fill(0xff, exports.RAW.value, exports.RAW.value + MOST_RAW_BYTES);
    const length = exports.transcode(MOST_RAW_BYTES, MOST_RAW_BYTES, MOST_RAW_BYTES, true);
    exports.setText(exports.TRANSCODED.value, length, length, false, false);
    exports.tokenize();
    exports.summarize();
    expect([length, exports.countCharacters(0, length)]).toEqual([3 * MOST_RAW_BYTES, MOST_RAW_BYTES]);
  });
});

describe('the checked build', () => {
  it('names a region that has overflowed', () => {
    const { exports, memory } = kernelWith('a');
    memory.fill(1, exports.NEEDLE.value, exports.FIGURES.value);
    expect(() => exports.findMatches(1, true)).toThrow('NEEDLE overflowed');
  });

  it('refuses what the kernel has no room for', () => {
    const { exports } = kernelWith('a b c', 'large');
    expect(() => exports.findMatches(LONGEST_WORD + 1, true)).toThrow(/^kernel\/analysis\/search\.ts:\d+: NEEDLE/);
    expect(() => exports.setText(exports.RAW.value, 0, 2 * LARGEST_CHUNK, true, false)).toThrow('too large');
    expect(() => exports.resetVocabulary(2 * VOCABULARY_WORDS, 0, 0, 0.5)).toThrow('no such room');
    const middle = exports.OUTPUT.value + exports.OUTPUT_SIZE.value / 2;
    expect(() => exports.rebuild(0, 5, middle - 2)).toThrow('OUTPUT overflowed');
  });
});

const scratch = scratchFolder();

it('does not compile with limits that have outgrown their room', async () => {
  const sources = scratch.pathOf('kernel');
  fs.cpSync(KERNEL_SOURCES, sources, { recursive: true });
  const limits = path.join(sources, 'shared', 'limits.ts');
  const doubled = /(?<=const (?:LONGEST_WORD|VOCABULARY_WORDS) = )(.*);/g;
  fs.writeFileSync(limits, fs.readFileSync(limits, 'utf8').replace(doubled, '2 * ($1);'));
  const { message } = await compileKernel(path.join(sources, 'index.ts'), []).catch((error) => error);
  for (const region of ['NEEDLE', 'RAW', 'EDGES', 'LARGE_MEMORY']) expect(message).toContain(`not fit in ${region}.`);
});
