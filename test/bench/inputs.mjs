// The benchmark's inputs, made from a seed and kept for the next run.
import fs from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { randomFrom } from '../support/random.mjs';

export const RARE_WORD = 'zygomorphic';
const PIECE = 4 << 20;

/** Draws from `words` with Zipf's law: the nth is 1/n as common as the first. */
function zipf(words, random) {
  const encoded = words.map((word) => Buffer.from(word));
  return () => encoded[Math.floor(Math.exp(random() * Math.log(words.length + 1))) - 1];
}

function vocabulary(count, letters, lengthOf, random) {
  const words = new Set();
  // Squaring makes the first letters the commonest.
  const letter = () => letters[Math.floor(random() ** 2 * letters.length)];
  while (words.size < count) words.add(Array.from({ length: lengthOf(words.size) }, letter).join(''));
  return [...words];
}

/** Lines of about `width` bytes, with an empty one now and then. */
function flow(nextWord, nextGap, width, random) {
  return () => {
    const piece = Buffer.allocUnsafe(PIECE + 1024);
    let size = piece.write(`${RARE_WORD} `);
    while (size < PIECE) {
      for (const lineEnd = size + width; ;) {
        const word = nextWord();
        for (let index = 0; index < word.length; index++) piece[size++] = word[index];
        if (size >= lineEnd) break;
        const gap = nextGap();
        for (let index = 0; index < gap.length; index++) piece[size++] = gap[index];
      }
      piece[size++] = 10;
      if (random() < 0.1) piece[size++] = 10;
    }
    return piece.subarray(0, size);
  };
}

function prose(letters, random) {
  const words = [
    ...new Set([
      'the',
      ...vocabulary(200_000, letters, (rank) => 1 + Math.floor(Math.log(rank + 2) * (0.35 + random() * 0.65)), random),
    ]),
  ];
  const gaps = [Buffer.from(' '), Buffer.from('  ')];
  return flow(zipf(words, random), () => gaps[Number(random() < 0.02)], 66, random);
}

const MAKERS = {
  prose: (random) => prose([...'etaoinshrdlucmfwypvbgkqjxz'], random),
  western: (random) => prose([...'etaoinshrdlucmfwypvbgkéqjäxzößñ'], random),
  /** Six columns, 15 wide, of numbers like -308.66115744. Written digit by digit: strings would take minutes. */
  numbers: (random) => () => {
    const piece = Buffer.alloc(91 * 40_000, ' ');
    for (let row = 0; row < piece.length; row += 91) {
      for (let cellEnd = row + 15; cellEnd <= row + 90; cellEnd += 15) {
        let at = cellEnd;
        for (let digits = (random() * 1e8) | 0; at > cellEnd - 8; digits = (digits / 10) | 0)
          piece[--at] = 48 + (digits % 10);
        piece[--at] = 46;
        let whole = (random() * 1000) | 0;
        do piece[--at] = 48 + (whole % 10);
        while ((whole = (whole / 10) | 0) > 0);
        if (random() < 0.5) piece[at - 1] = 45;
      }
      piece[row + 90] = 10;
    }
    return piece;
  },
  /** A heading, and then a row's number and four reals between commas. DuckDB cannot read aligned columns. */
  csv(random) {
    let id = 0;
    const real = (limit, decimals) => {
      const digits = String(Math.floor(random() * limit * 10 ** decimals)).padStart(decimals + 1, '0');
      return `${random() < 0.5 ? '-' : ''}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
    };
    const row = () => `${++id},${real(100, 6)},${real(100, 6)},${real(100, 6)},${real(2, 5)}\n`;
    return () => Buffer.from((id === 0 ? 'id,x,y,z,vx\n' : '') + Array.from({ length: 20_000 }, row).join(''));
  },
  /** A LAMMPS dump, with short words and lines: each piece is a frame of 20,000 atoms. */
  trajectory(random) {
    let step = 0;
    const real = (scale) => Number(((random() - 0.3) * scale).toPrecision(6));
    const atom = (_, index) => `${index + 1} ${1 + (index % 3)} ${[60, 60, 60, 2, 2, 2].map(real).join(' ')}\n`;
    const box = `ITEM: BOX BOUNDS pp pp pp\n${'-18.0 42.0\n'.repeat(3)}`;
    const header = () => `ITEM: TIMESTEP\n${100 * step++}\nITEM: NUMBER OF ATOMS\n20000\n${box}`;
    const frames = Array.from({ length: 16 }, () => Array.from({ length: 20_000 }, atom).join(''));
    return () => Buffer.from(`${header()}ITEM: ATOMS id type x y z vx vy vz\n${frames[step % frames.length]}`);
  },
  /** CSV, with cells that are rare, common and all but unique. */
  stations(random) {
    const below = (limit) => Math.floor(random() * limit);
    const reading = () => (random() * 2000 - 1000).toFixed(6);
    const row = () =>
      `${below(1e6)},"Station ${below(500)}",${['ebb', 'flood'][below(2)]},${reading()},${reading()},${reading()}\n`;
    return () => Buffer.from(Array.from({ length: 60_000 }, row).join(''));
  },
  log(random) {
    const pick = (choices) => choices[Math.floor(random() ** 2 * choices.length)];
    const below = (limit) => Math.floor(random() * limit);
    const levels = ['INFO ', 'DEBUG', 'WARN ', 'ERROR'];
    const events = [
      () => `GET /items/${below(50_000)} 200 in ${below(900)} ms`,
      () => `job ${below(9000)} finished on node${below(64)}`,
      () => 'cache refreshed',
      () => `retrying after\ttimeout (attempt ${below(5)})`,
    ];
    let second = Date.UTC(2026, 0, 1) / 1000;
    const linesOfASecond = () => {
      const clock = new Date(1000 * second++).toISOString().slice(0, 20);
      return Array.from(
        { length: 45 },
        (_, index) =>
          `${clock}${100 + 20 * index + below(20)}Z ${pick(levels)} [worker-${below(16)}] ${pick(events)()}\r\n`,
      ).join('');
    };
    return () => Buffer.from(Array.from({ length: 500 }, linesOfASecond).join(''), 'latin1');
  },
  cjk(random) {
    const range = (first, count) => Array.from({ length: count }, (_, index) => String.fromCodePoint(first + index));
    const words = vocabulary(
      100_000,
      [...range(0x3041, 86), ...range(0x4e00, 3000)],
      () => 1 + Math.floor(random() * 4),
      random,
    );
    const gaps = ['', '', '', '、', '。', ' ', ' ', '\u3000'].map((gap) => Buffer.from(gap));
    return flow(zipf(words, random), () => gaps[Math.floor(random() * gaps.length)], 110, random);
  },
};

/** `kind` is a maker's name. With an encoding it is the same text, `size` bytes of UTF-8, in that encoding. */
export function inputFile(folder, kind, size, encoding = 'utf-8') {
  const file = path.join(folder, `${kind}-${size}.${encoding}.txt`);
  if (fs.existsSync(file)) return file;
  console.error(`Making ${file}`);
  const makePiece = MAKERS[kind](randomFrom(2026));
  // Beyond a gigabyte the text repeats, which is quicker to make and no easier to scan.
  const repeated = size > 1e9 ? fs.readFileSync(inputFile(folder, kind, 1e9)) : undefined;
  fs.writeFileSync(`${file}.part`, encoding.startsWith('utf-16') ? iconv.encode('\ufeff', encoding) : '');
  for (let made = 0; made < size;) {
    const piece = repeated ?? makePiece();
    fs.appendFileSync(`${file}.part`, encoding === 'utf-8' ? piece : iconv.encode(piece.toString(), encoding));
    made += piece.length;
  }
  fs.renameSync(`${file}.part`, file);
  return file;
}
