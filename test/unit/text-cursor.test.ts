// Finding where a character starts must take few reads, also in the East Asian encodings.
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { analyze } from '../../server/src/analysis/statistics';
import { check } from '../../server/src/findings/check';
import { TextCursor } from '../../server/src/words/text-cursor';
import { scratchFolder } from '../support/files';

const { withText } = scratchFolder();

it.each(['utf-8', 'utf-16le', 'utf-32be', 'shift_jis'])('walks back over a long line of %s in few reads', (encoding) =>
  withText({ bytes: iconv.encode('ab 表ソ '.repeat(20_000), encoding), encoding }, async (text) => {
    const source = text.source();
    let bytesRead = 0;
    const counting = {
      length: source.length,
      read(target, position) {
        expect((bytesRead += target.length)).toBeLessThan(4 * text.length);
        return source.read(target, position);
      },
    };
    const cursor = new TextCursor(counting, text, 4096);
    await cursor.moveTo(text.length);
    expect([await cursor.backward('line'), cursor.offset]).toEqual([true, 0]);
  }),
);

it.each(['gbk', 'euc-jp'])('scans one long word of %s in few reads, though each block cuts a character', (encoding) =>
  withText({ bytes: iconv.encode(`a${'日本'.repeat(200_000)}`, encoding), encoding }, async (text) => {
    const source = text.source();
    let bytesRead = 0;
    const read = (target, position) => ((bytesRead += target.length), source.read(target, position));
    const counting = { ...text, source: () => ({ length: source.length, read }) };
    expect(await analyze(counting, { blockSize: 8192 })).toMatchObject({ characters: 400_001, words: 1 });
    expect((await check(counting, {}, { blockSize: 8192 })).findings).toEqual([]);
    expect(bytesRead).toBeLessThan(20 * text.length);
  }),
);
