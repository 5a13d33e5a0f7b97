// Tells where a frame starts: which of the lines between two frames' rows are the header of the second.
import { HEADER_LINES } from '../frames';
import type { HeaderLine } from '../header';
import { patternOf } from '../prose';

/** A header may be this much further up than usual, above a damaged row or a message. */
const MOST_STRAY_LINES = 2;

export interface HeaderSize {
  /** The lines that the first frame has too. */
  usual: number;
  /** Lines that stand between those and this frame's rows. */
  stray: number;
}

/**
 * `opening` has the patterns of the lines above the first frame, and `lines` are those above this one, both nearest
 * first. The header reaches up to the farthest line that both have.
 */
export function measureHeader(opening: readonly string[], lines: readonly HeaderLine[]): HeaderSize {
  const patterns = lines.map(({ text }) => patternOf(text));
  let best = { usual: 0, stray: 0 };
  for (let stray = 0; stray <= MOST_STRAY_LINES; stray++) {
    const usual = opening.findLastIndex((pattern, index) => pattern !== '' && pattern === patterns[index + stray]) + 1;
    if (usual > best.usual) best = { usual, stray };
  }
  // The title above a count line may differ from frame to frame.
  const [top, above] = [lines[best.usual + best.stray - 1], lines.at(best.usual + best.stray)];
  const hasTitle = best.usual > 0 && top.role === 'count' && opening.length === best.usual + 1 && above?.role === 'gap';
  return { usual: best.usual + Number(hasTitle), stray: best.stray };
}

/** A header that fills all the lines that are compared is taken to go on, as far as both frames have room for it. */
export function withLinesBeyond(size: HeaderSize, linesAboveFirst: number, linesBetween: number): HeaderSize {
  if (size.usual + size.stray < HEADER_LINES) return size;
  return { ...size, usual: Math.min(linesAboveFirst, linesBetween - size.stray) };
}
