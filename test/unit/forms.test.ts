// Files as people have them: each must give the words of its clean twin, or one clear message.
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../server/src/analysis/statistics';
import { commonestWords } from '../../server/src/analysis/vocabulary';
import { openText } from '../../server/src/words/text';
import { wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';
import { randomFrom } from '../support/random.mjs';
import { countsOf } from '../support/reference';

const scratch = scratchFolder();
const TABLE = '1.5 2.5 3.5\r\n'.repeat(50);
const random = randomFrom(4);
const noise = (length) => Buffer.from(Array.from({ length }, () => Math.floor(random() * 256)));

async function read(bytes, options = {}) {
  const text = await openText(scratch.write(bytes), options);
  try {
    return { ...(await analyze(text)), top: (await commonestWords(text, 1000)).top };
  } finally {
    await text.close();
  }
}

describe('tells the encoding of', () => {
  it.each([
    ['utf-16le', 'step energy'],
    ['utf-16be', 'Größe 𝄞'],
    ['utf-32le', 'step 温度'],
    ['utf-32be', 'step energy'],
    ['windows-1252', 'T[°C] d[µm] Å'],
    ['windows-1252', 'ÄÖÜ Größe “déjà” – ±1'],
    ['windows-1250', 'Příliš žluťoučký kůň úpěl ďábelské ódy a to je všechno co jsem chtěl říct, děkuji vám za přízeň'],
    ['windows-1251', '# время температура давление'],
    ['koi8-r', 'Это список измерений температуры и давления.'],
    ['cp866', 'Это список измерений температуры и давления.'],
    ['shift_jis', '# 温度 圧力 時間'],
    ['euc-jp', '測定データの一覧です。温度と圧力を記録しました。'],
    ['gb18030', '# 温度 压力 时间'],
    ['euc-kr', '# 온도 압력 시간'],
    ['big5', '# 溫度 壓力 時間'],
  ])('%s: %s', async (encoding, header) => {
    const text = `${header}\r\n${TABLE}`;
    expect(await read(iconv.encode(text, encoding))).toMatchObject({
      encoding,
      encodingGuessed: true,
      invalidBytes: 0,
      top: countsOf(Buffer.from(text)),
    });
  });

  it('UTF-16 with hardly any ASCII', async () => {
    const text = '这是一个测量数据的列表，记录了温度和压力。\n'.repeat(20);
    expect(await read(iconv.encode(text, 'utf-16le'))).toMatchObject({ encoding: 'utf-16le', words: 20 });
  });

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
    '%s by its mark, which is no guess',
    async (encoding) => {
      expect(await read(iconv.encode('\ufeffé 表', encoding))).toMatchObject({
        encoding,
        encodingGuessed: false,
        bom: true,
        characters: 3,
      });
    },
  );
});

it.each([
  ['utf8bom', 'utf-8'],
  ['UTF-16', 'utf-16le'],
  ['utf16be', 'utf-16be'],
  ['windows1252', 'windows-1252'],
  ['ISO_8859-1:1987', 'iso-8859-1'],
  ['latin1', 'iso-8859-1'],
  ['iso885915', 'iso-8859-15'],
  ['IBM437', 'cp437'],
  ['shiftjis', 'shift_jis'],
  ['euckr', 'euc-kr'],
  ['big5hkscs', 'big5-hkscs'],
  ['GB2312', 'gb2312'],
])('takes the name %s', async (encoding, name) => {
  expect(await read('ab', { encoding })).toMatchObject({ encoding: name, encodingGuessed: false });
});

it.each([
  ['among other characters', Buffer.concat([Buffer.from('é à ü '), Buffer.from([0xe9])]), 1],
  ['in ASCII', Buffer.from(`${TABLE}\xff${TABLE}`, 'latin1'), 1],
  ['cut off at the end', Buffer.from(`${TABLE}€`).subarray(0, -1), 2],
])('keeps UTF-8 with damage %s', async (_, bytes, invalidBytes) => {
  expect(await read(bytes)).toMatchObject({ encoding: 'utf-8', invalidBytes });
});

it('does not pass Latin-1 after much ASCII as clean, wherever it is', () => {
  const ascii = Buffer.from(TABLE.repeat(20_000));
  const late = Buffer.from('Größe 20 °C\n', 'latin1');
  const atEnd = wordspace(['count', 'Größe', scratch.write(Buffer.concat([ascii, late]))]);
  expect([atEnd.stdout, atEnd.stderr]).toEqual([
    '1\n',
    expect.stringContaining('guessed the encoding to be windows-1252'),
  ]);
  const unsampled = scratch.write(Buffer.concat([ascii, late, ascii]));
  for (const args of [['stats'], ['top'], ['count', 'Größe'], ['export', '-o', scratch.pathOf()]]) {
    expect(wordspace([...args, unsampled]).stderr).toContain('3 bytes are not valid utf-8');
  }
});

describe('gzip', () => {
  const text = Array.from({ length: 200_000 }, () => Math.floor(random() * 1e6)).join(' ');
  const packed = gzipSync(text);

  it('is read through, with several members, padding, another encoding, or from a pipe', async () => {
    const members = Buffer.concat([gzipSync('one tw'), gzipSync(''), gzipSync('o three'), Buffer.alloc(600_000)]);
    expect(await read(members)).toMatchObject({
      compression: 'gzip',
      bytes: 13,
      top: countsOf(Buffer.from('one two three')),
    });
    expect(await read(gzipSync(iconv.encode('\ufeffé é', 'utf-16le')))).toMatchObject({
      encoding: 'utf-16le',
      top: [{ word: 'é', count: 2 }],
    });
    expect(wordspace(['export', '-', '-o', '-'], { input: packed }).stdout === text).toBe(true);
    expect(wordspace(['top', '-', '--json'], { input: packed }).json.words).toBe(200_000);
  });

  it.each([
    ['cut in its data', packed.subarray(0, 300_000), 'is cut short'],
    ['cut in its checksum', packed.subarray(0, -3), 'is cut short'],
    ['cut in its second member', Buffer.concat([packed, packed.subarray(0, 1)]), 'is cut short'],
    [
      'with a changed byte',
      Buffer.concat([packed.subarray(0, 9000), Buffer.from([packed[9000] ^ 1]), packed.subarray(9001)]),
      'is corrupt',
    ],
    ['followed by text', Buffer.concat([packed, Buffer.from('more words')]), 'is corrupt'],
    ['with a member after a hole', Buffer.concat([packed, Buffer.alloc(9), packed]), 'is followed by other data'],
  ])('is an error when %s', (_, bytes, cause) => {
    const file = scratch.write(bytes);
    expect(wordspace(['stats', file])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(`${file}: the gzip archive ${cause}`),
    });
  });
});

describe('refuses, unless forced,', () => {
  const tar = Buffer.concat([Buffer.alloc(257, 'a'), Buffer.from('ustar\x0000'), Buffer.alloc(800)]);
  it.each([
    ['an LZ4 archive', Buffer.from('04224d1800', 'hex')],
    ['an archive inside another', gzipSync(Buffer.from('BZh91AY&SYrest'))],
    ['a tar archive', gzipSync(tar)],
    ['like a binary file', noise(5000)],
    ['like a binary file', Buffer.from(new Float64Array(4000).map((_, index) => index).buffer)],
    ['like a binary file', Buffer.from(new Int32Array(4000).map((_, index) => index % 120).buffer)],
    ['like a binary file', Buffer.from(new Float32Array(4000).map(random).buffer)],
    ['like a binary file', Buffer.concat([Buffer.from(TABLE.repeat(40)), noise(200_000)])],
  ])('%s', async (kind, bytes) => {
    await expect(read(bytes)).rejects.toMatchObject({ kind: 'binary', message: expect.stringContaining(kind) });
    expect((await read(bytes, { binary: true })).bytes).toBeGreaterThan(0);
  });
});

it.each([
  ['NULs at its start', `${'\0'.repeat(100_000)}${TABLE}`],
  ['NULs in its middle', `${TABLE}${'\0'.repeat(4097)}${TABLE}`],
  ['NULs at its end', `a line\n${'\0'.repeat(501)}`],
  ['colours and bells', '\x1b[31mred\x1b[0m\x07\x08\n'.repeat(50)],
  ['SOH between its fields', '8=FIX\x019=12\x0135=A\x01\n'.repeat(50)],
])('takes a log with %s as text', async (_, content) => {
  expect(await read(content)).toMatchObject({ encoding: 'utf-8', bytes: content.length });
});
