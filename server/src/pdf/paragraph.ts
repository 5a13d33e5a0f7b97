// Breaks text into lines, with its changes of style and its small pictures. A word that fits no line is broken too.
import { drawSvg, lengthOf } from './draw-svg';
import { classesOf, type Element, type Node } from './elements';
import type { Pen, TextStyle } from './pen';
import type { Slab } from './slab';
import { COLOURS, PIXEL } from './theme';

const LINE_SPACING = 1.4;
/** Of a picture that takes the width that it is given. */
const USUAL_PICTURE_WIDTH = 50;

interface Piece {
  /** A word, blanks, or a picture. */
  content: string | Element;
  style: TextStyle;
  width: number;
}

const isBlank = ({ content }: Piece): boolean => typeof content === 'string' && content.startsWith(' ');
const widthOf = (pieces: Piece[]): number => pieces.reduce((sum, { width }) => sum + width, 0);

export function styleOf(element: Element, outer: TextStyle): TextStyle {
  const classes = classesOf(element);
  if (classes.includes('odd')) return { ...outer, colour: COLOURS.warning, isBold: true };
  const isFaint = ['dt', 'thead'].includes(element.name) || classes.some((name) => /^(note|faint|pending)$/.test(name));
  return isFaint ? { ...outer, colour: COLOURS.faint } : outer;
}

export class Paragraph {
  /** Each is a word with all its styles, or the blanks between two. */
  readonly #words: Piece[][] = [];

  constructor(
    private readonly pen: Pen,
    nodes: Node[],
    private readonly style: TextStyle,
  ) {
    for (const node of nodes) this.#add(node, style, false);
  }

  /** On one line. */
  get width(): number {
    return widthOf(this.#lines(Infinity).flat());
  }

  get widestWord(): number {
    return Math.max(0, ...this.#words.map(widthOf));
  }

  toSlabs(width: number, isFlushRight = false): Slab[] {
    const { size } = this.style;
    return this.#lines(width).map((line) => ({
      height: size * LINE_SPACING,
      draw: (x, top) => this.#drawLine(line, x + (isFlushRight ? width - widthOf(line) : 0), top + size * 1.05, width),
    }));
  }

  #add(node: Node, style: TextStyle, keepsBlanks: boolean): void {
    if (typeof node === 'string') {
      for (const [part] of node.matchAll(/ +|[^ ]+/g)) {
        const content = this.pen.printable(part.startsWith(' ') && !keepsBlanks ? ' ' : part, style);
        this.#append({ content, style, width: this.pen.widthOf(content, style) }, keepsBlanks);
      }
    } else if (node.name === 'svg') {
      this.#append(
        { content: node, style, width: lengthOf(node.attributes.width, USUAL_PICTURE_WIDTH / PIXEL) * PIXEL },
        false,
      );
    } else {
      for (const child of node.children)
        this.#add(child, styleOf(node, style), keepsBlanks || classesOf(node).includes('quoted'));
    }
  }

  #append(piece: Piece, keepsBlanks: boolean): void {
    const last = this.#words.at(-1);
    if (isBlank(piece) && (!last || (isBlank(last[0]) && !keepsBlanks))) return;
    if (last && isBlank(last[0]) === isBlank(piece)) last.push(piece);
    else this.#words.push([piece]);
  }

  #lines(width: number): Piece[][] {
    const lines: Piece[][] = [[]];
    let used = 0;
    for (const word of this.#words) {
      for (const part of widthOf(word) > width + 0.01 ? this.#lettersOf(word) : [word]) {
        if (used > 0 && used + widthOf(part) > width + 0.01 && !isBlank(part[0])) {
          lines.push([]);
          used = 0;
        }
        lines[lines.length - 1].push(...part);
        used += widthOf(part);
      }
    }
    return lines
      .map((line) => line.slice(0, line.findLastIndex((piece) => !isBlank(piece)) + 1))
      .filter((line) => line.length > 0);
  }

  /** A character's code is kept whole. */
  #lettersOf(word: Piece[]): Piece[][] {
    return word.flatMap((piece) => {
      const { content, style } = piece;
      if (typeof content !== 'string') return [[piece]];
      const letters = content.match(/\\u\{\w{4,6}\}|.\p{M}*/gsu) ?? [];
      return letters.map((letter) => [{ content: letter, style, width: this.pen.widthOf(letter, style) }]);
    });
  }

  #drawLine(line: Piece[], x: number, baseline: number, room: number): void {
    for (let at = 0; at < line.length;) {
      const { content, style, width } = line[at++];
      if (typeof content !== 'string') {
        const top = baseline - Number(content.attributes.height) * PIXEL;
        drawSvg(this.pen, content, x, top, content.attributes.width === '100%' ? room : width);
        x += width;
        continue;
      }
      // Text of one style is written at once, so that it can be selected and searched as a whole.
      let text = content;
      for (let next = line.at(at); next?.style === style && typeof next.content === 'string'; next = line.at(++at))
        text += next.content;
      this.pen.write(text, x, baseline, style);
      x += this.pen.widthOf(text, style);
    }
  }
}
