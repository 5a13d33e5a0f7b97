// A small trajectory whose every number follows from its frame and its row.

export const HEADER_LINES = 9;

/** A frame of a LAMMPS dump. `frame` and the atoms count from 1, `vx` is the atom's number halved, and `vy` the frame's. */
export function dumpFrame(frame, atoms) {
  const header = `ITEM: TIMESTEP\n${frame * 100}\nITEM: NUMBER OF ATOMS\n${atoms}\nITEM: BOX BOUNDS pp pp pp\n`;
  const rows = Array.from(
    { length: atoms },
    (_, index) => `${index + 1} ${index % 4 ? 'H' : 'O'} ${((index + 1) / 2).toFixed(2)} ${(frame / 2).toFixed(3)}\n`,
  );
  return `${header}${'0.0 9.5\n'.repeat(3)}ITEM: ATOMS id element vx vy\n${rows.join('')}`;
}

export function dump(frames, atoms) {
  return Array.from({ length: frames }, (_, index) => dumpFrame(index + 1, atoms)).join('');
}
