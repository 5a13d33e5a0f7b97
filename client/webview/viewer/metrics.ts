// Measures the editor's font.
import type { Appearance } from '../../src/viewer/messages';
import { div, IS_MAC } from './dom';

/** The grid that text is drawn on, in pixels. */
export interface Metrics {
  cellWidth: number;
  rowHeight: number;
  tabSize: number;
}

const SAMPLE_LENGTH = 200;

/** Measures the editor's font in `text`, and gives it a monospaced one if that is not. */
export function measure(text: HTMLElement, { lineHeight, tabSize }: Appearance): Metrics {
  const widthOf = (character: string): number => {
    const sample = text.appendChild(div('sample', character.repeat(SAMPLE_LENGTH)));
    const { width } = sample.getBoundingClientRect();
    sample.remove();
    return width / SAMPLE_LENGTH;
  };
  text.classList.remove('proportional');
  text.classList.toggle('proportional', Math.abs(widthOf('i') - widthOf('M')) > 0.01);
  // The text editor's own rule.
  const fontSize = parseFloat(getComputedStyle(text).fontSize);
  const factor = lineHeight || (IS_MAC ? 1.5 : 1.35);
  const rowHeight = Math.max(8, Math.round(factor < 8 ? factor * fontSize : factor));
  text.style.setProperty('--row-height', `${rowHeight}px`);
  return { cellWidth: widthOf('0') || fontSize * 0.6, rowHeight, tabSize };
}
