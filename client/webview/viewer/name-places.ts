// Fits names over columns that may be narrower than they are. All is in pixels, and nothing here needs the DOM.

const GAP = 5;
/** A name that lacks less room than an ellipsis takes is shown whole, and pushes the next one on. */
const SLACK = 6;

export interface WantedName {
  /** Those of its column. */
  start: number;
  end: number;
  width: number;
  /** Where it stands if there is room: from 0 at the column's left to 1 at its right. */
  side: number;
}

export interface NamePlace {
  left: number;
  /** Set if it has to be cut short. */
  room?: number;
}

/** A name may reach over the blanks before its column, and into the next one for as long as that name has room. */
export function placeNames(names: readonly WantedName[]): NamePlace[] {
  let free = 0;
  return names.map(({ start, end, width, side }, column) => {
    const next = names.at(column + 1);
    // The next name has to start within the first half of its own column.
    const limit = next
      ? Math.max(next.start, Math.min(next.end - next.width, (next.start + next.end) / 2)) - GAP
      : Infinity;
    const earliest = Math.max(free, names[column - 1]?.end ?? 0);
    const left = Math.max(earliest, Math.min(start + side * (end - start - width), limit - width));
    const isCut = left + width > limit + SLACK;
    free = (isCut ? limit : left + width) + GAP;
    return isCut ? { left, room: Math.max(0, limit - left) } : { left };
  });
}
