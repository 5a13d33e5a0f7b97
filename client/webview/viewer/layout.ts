// Gives every character of a row its cells on a grid, so that columns line up whatever the font does.
import { eastAsianWidth } from 'get-east-asian-width';
import type { Row } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';
import { lastWhere } from './row-text';

export interface Piece {
  /** `plain` is a stretch of printable ASCII, one cell a unit. Any other piece is one character as the reader sees it, or a run of one that is unseen. */
  kind: 'plain' | 'tab' | 'glyph' | 'odd-space' | 'invisible' | 'invalid';
  index: number;
  length: number;
  column: number;
  width: number;
  shown: string;
}

/** Empty cells before the character at `index`. They are in the picture only. */
export interface Padding {
  index: number;
  width: number;
}

const CONTROL_NAMES =
  'NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US'.split(
    ' ',
  );

const UNSEEN = String.raw`[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]`;
/** A joiner, a selector or a tag is hidden only inside an emoji, which it shapes. */
const EMOJI_PART = String.raw`\p{Extended_Pictographic}[\ufe0e\ufe0f]?\p{Emoji_Modifier}?`;
const EMOJI = String.raw`\u{1F3F4}[\u{E0030}-\u{E007A}]{4,6}\u{E007F}|${EMOJI_PART}(?:\u200d${EMOJI_PART}){0,7}|\p{RI}{2}|[\d#*]\ufe0f\u20e3`;
const MARK = String.raw`(?:(?!${UNSEEN})[\p{M}\u1161-\u11ff])`;
const PIECE = new RegExp(
  String.raw`(?<emoji>${EMOJI})|(?<plain>[ -~]+(?!${MARK}|\ufe0f\u20e3))|\t|(?<unseen>${UNSEEN})\k<unseen>*|.${MARK}{0,8}`,
  'gsu',
);

export class Layout {
  readonly pieces: Piece[] = [];
  /** In cells. */
  readonly width: number;
  readonly #length: number;

  /** `paddings` are in the order of the text. */
  constructor(
    text: string,
    readonly tabSize: number,
    paddings: readonly Padding[] = [],
  ) {
    let [from, column] = [0, 0];
    for (const padding of [...paddings, { index: text.length, width: 0 }]) {
      for (const match of text.slice(from, padding.index).matchAll(PIECE)) {
        const { kind, width, shown } = appearanceOf(match, tabSize - (column % tabSize));
        this.pieces.push({ kind, width, shown, column, index: from + match.index, length: match[0].length });
        column += width;
      }
      from = padding.index;
      column += padding.width;
    }
    this.width = column;
    this.#length = text.length;
  }

  /** Within a character, that of its start. */
  columnOf(index: number): number {
    if (index >= this.#length) return this.width;
    const piece = this.pieces[lastWhere(this.pieces.length, (at) => this.pieces[at].index <= index)];
    return piece.column + (piece.kind === 'plain' ? index - piece.index : 0);
  }

  /** Where the character before `index` ends. Unlike `columnOf`, that is before any padding. */
  columnAfter(index: number): number {
    const piece = this.pieces[lastWhere(this.pieces.length, (at) => this.pieces[at].index < index)];
    if (!piece) return 0;
    return piece.column + (piece.kind === 'plain' ? Math.min(index - piece.index, piece.length) : piece.width);
  }

  /** The character that covers a fractional column, or with `Math.round` the nearest gap between two. */
  indexAt(column: number, round = Math.floor): number {
    if (column >= this.width) return this.#length;
    const piece = this.pieces[lastWhere(this.pieces.length, (at) => this.pieces[at].column <= column)];
    if (!piece) return 0;
    const into = Math.min(column - piece.column, piece.width);
    return piece.index + (piece.kind === 'plain' ? round(into) : round(into / piece.width) * piece.length);
  }

  /** The index one character further, within the row. */
  step(index: number, direction: 1 | -1): number {
    const passed = direction > 0 ? index : index - 1;
    const piece = this.pieces[lastWhere(this.pieces.length, (at) => this.pieces[at].index <= passed)];
    if (piece.kind === 'plain') return index + direction;
    return piece.index + (direction > 0 ? piece.length : 0);
  }

  /** The pieces that reach between two columns, with plain ones cut to fit. */
  between(from: number, to: number): Piece[] {
    const [first, last] = [from, to].map((column) =>
      lastWhere(this.pieces.length, (at) => this.pieces[at].column <= column),
    );
    return this.pieces.slice(Math.max(0, first), last + 1).map((piece) => {
      if (piece.kind !== 'plain') return piece;
      const skipped = Math.max(0, from - piece.column);
      const shown = piece.shown.slice(skipped, to - piece.column);
      const { length } = shown;
      return {
        kind: 'plain',
        shown,
        length,
        width: length,
        index: piece.index + skipped,
        column: piece.column + skipped,
      };
    });
  }
}

function appearanceOf(
  { 0: text, groups }: RegExpMatchArray,
  toTabStop: number,
): Pick<Piece, 'kind' | 'width' | 'shown'> {
  if (groups?.plain) return { kind: 'plain', width: text.length, shown: text };
  if (text === '\t') return { kind: 'tab', width: toTabStop, shown: text };
  const codePoint = text.codePointAt(0) ?? 0;
  if (groups?.unseen) {
    const hex = codePoint.toString(16).toUpperCase().padStart(4, '0');
    const name = codePoint >> 8 === 0xdc ? `\\x${hex.slice(2)}` : (CONTROL_NAMES[codePoint] ?? `U+${hex}`);
    const count = text.length / groups.unseen.length;
    const shown = count > 1 ? `${name}×${formatCount(count)}` : name;
    return { kind: /\p{Cs}/u.test(text) ? 'invalid' : 'invisible', width: shown.length, shown };
  }
  const isPicture = groups?.emoji !== undefined && /\p{Emoji_Presentation}|\ufe0f/u.test(text);
  const width = isPicture ? 2 : eastAsianWidth(codePoint);
  return { kind: /^\p{Zs}$/u.test(text) ? 'odd-space' : 'glyph', width, shown: text };
}

const layouts = new WeakMap<Row, Layout>();

export function layoutOf(row: Row, tabSize: number): Layout {
  let layout = layouts.get(row);
  if (layout?.tabSize !== tabSize) layouts.set(row, (layout = new Layout(row.text, tabSize)));
  return layout;
}
