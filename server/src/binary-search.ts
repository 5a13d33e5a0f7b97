// The server's one binary search.

/** The last index below `length` for which `holds` is true, or -1. It must be true up to some index, and false after. */
export function lastIndexWhere(length: number, holds: (index: number) => boolean): number {
  let last = -1;
  for (let firstFalse = length; last + 1 < firstFalse;) {
    const middle = Math.floor((last + firstFalse) / 2);
    if (holds(middle)) last = middle;
    else firstFalse = middle;
  }
  return last;
}
