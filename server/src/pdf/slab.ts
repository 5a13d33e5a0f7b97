// A slab is a part of a page that is never divided: a line of text, a row of a table, a chart. All sizes are in points.

export interface Slab {
  height: number;
  draw(x: number, top: number): void;
  /** Whether the next slab must be on the same page. */
  keepsNext?: boolean;
  /** What to repeat above it if it is the first of a page. */
  heading?: Slab;
  /** Empty room, which is left out at the top of a page. */
  isSpace?: boolean;
}

export function space(height: number): Slab {
  return { height, draw() {}, isSpace: true, keepsNext: true };
}

export function heightOf(slabs: Slab[]): number {
  return slabs.reduce((sum, { height }) => sum + height, 0);
}

export function keptWithNext(slabs: Slab[]): Slab[] {
  return slabs.map((slab) => ({ ...slab, keepsNext: true }));
}

/** Makes one slab of columns of them. Each column starts at its own distance from the left. */
export function sideBySide(columns: Slab[][], lefts: number[]): Slab {
  return {
    height: Math.max(0, ...columns.map(heightOf)),
    draw(x, top) {
      columns.forEach((slabs, column) => {
        let y = top;
        for (const slab of slabs) {
          slab.draw(x + lefts[column], y);
          y += slab.height;
        }
      });
    },
  };
}

export function paginate(slabs: Slab[], room: number): Slab[][] {
  const pages: Slab[][] = [[]];
  let used = 0;
  slabs.forEach((slab, at) => {
    let needed = slab.height;
    for (let next = at; slabs[next].keepsNext && next + 1 < slabs.length && needed <= room; next++)
      needed += slabs[next + 1].height;
    // What could not stay together even on a page of its own is divided where the page ends.
    if (used > 0 && used + (needed > room ? slab.height : needed) > room) {
      pages.push(slab.heading ? [slab.heading] : []);
      used = slab.heading?.height ?? 0;
    }
    if (used === 0 && slab.isSpace) return;
    pages[pages.length - 1].push(slab);
    used += slab.height;
  });
  return pages.filter((page) => page.length > 0);
}
