// Writes text into a PDF in the embedded font. A character that the font lacks is spelt out by its code.
import PDFDocument from 'pdfkit';
import { assetPath } from '../assets';
import { hex } from '../words/strings';

export interface TextStyle {
  size: number;
  colour: string;
  isBold?: boolean;
}

/** pdfkit keeps the open font to itself, and has no other way to tell whether it has a character. */
interface WithFont {
  _font: { font: { hasGlyphForCodePoint(codePoint: number): boolean } };
}

const FONTS = { plain: assetPath('DejaVuSansCondensed.ttf'), bold: assetPath('DejaVuSansCondensed-Bold.ttf') };
/** With ligatures, a search for "fi" would miss them in some readers. */
const PLAIN_LETTERS = { features: { liga: false } as unknown as [] };
/** pdfkit gives a whole string one direction, so each stretch of these scripts is written by itself. */
const RIGHT_TO_LEFT =
  /([\p{sc=Hebrew}\p{sc=Arabic}](?<!\p{Nd})(?:[\p{M} ]*[\p{sc=Hebrew}\p{sc=Arabic}](?<!\p{Nd}))*\p{M}*)/u;

export class Pen {
  readonly pdf: PDFKit.PDFDocument;

  constructor(title: string) {
    this.pdf = new PDFDocument({
      autoFirstPage: false,
      bufferPages: true,
      displayTitle: true,
      font: FONTS.plain,
      info: { Title: title, Creator: 'Wordspace' },
    });
  }

  /** What `widthOf` and `write` must be given. */
  printable(text: string, style: TextStyle): string {
    const { font } = (this.#use(style) as unknown as WithFont)._font;
    return text.replace(/[^ -~]/gu, (character) => {
      const codePoint = character.codePointAt(0) ?? 0;
      const isShown = font.hasGlyphForCodePoint(codePoint) && !/\p{Default_Ignorable_Code_Point}/u.test(character);
      return isShown ? character : `\\u{${hex(codePoint, 4)}}`;
    });
  }

  widthOf(text: string, style: TextStyle): number {
    const pdf = this.#use(style);
    return text.split(RIGHT_TO_LEFT).reduce((sum, part) => sum + pdf.widthOfString(part, PLAIN_LETTERS), 0);
  }

  write(text: string, x: number, baseline: number, style: TextStyle): void {
    const pdf = this.#use(style).fillColor(style.colour, 1);
    for (const part of text.split(RIGHT_TO_LEFT).filter(Boolean)) {
      pdf.text(part, x, baseline, { ...PLAIN_LETTERS, lineBreak: false, baseline: 'alphabetic' });
      x += pdf.widthOfString(part, PLAIN_LETTERS);
    }
  }

  async finish(): Promise<Buffer> {
    const parts: Buffer[] = [];
    this.pdf.end();
    for await (const part of this.pdf) parts.push(part as Buffer);
    return Buffer.concat(parts);
  }

  #use({ isBold, size }: TextStyle): PDFKit.PDFDocument {
    return this.pdf.font(isBold ? FONTS.bold : FONTS.plain).fontSize(size);
  }
}
