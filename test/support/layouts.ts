// Valid files in layouts that people have, made up from a seed. None may get a warning.
export function validLayouts(random) {
  const int = (below) => Math.floor(random() * below);
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const reals = (count) => times(count, () => (random() * 20 - 10).toFixed(4)).join(' ');
  const ints = (count, below = 900) => times(count, () => 1 + int(below)).join(' ');
  const pick = (...choices) => choices[int(choices.length)];
  const wrapped = (count, width) =>
    times(Math.ceil(count / width), (row) => reals(Math.min(width, count - row * width)));
  const polygon = (corners = pick(3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4)) => `${corners} ${ints(corners)}`;
  const clock = (second) =>
    `12:${`${Math.floor(second / 60) % 60}`.padStart(2, '0')}:${`${second % 60}`.padStart(2, '0')}`;

  const layouts = {
    'LAMMPS dump': times(5, (frame) => [
      'ITEM: TIMESTEP',
      `${frame * 100}`,
      'ITEM: NUMBER OF ATOMS',
      '40',
      'ITEM: BOX BOUNDS pp pp pp',
      times(3, () => reals(2)),
      'ITEM: ATOMS id type x y z',
      times(40, (id) => `${id + 1} ${pick(1, 2)} ${reals(3)}`),
    ]),
    'LAMMPS log': [
      'LAMMPS (2 Aug 2023)',
      'units lj',
      'lattice fcc 0.8442',
      'region box block 0 10 0 10 0 10',
      'mass 1 1.0',
      'pair_coeff 1 1 1.0 1.0 2.5',
      'Step Temp E_pair Press',
      times(30, (step) => `${step * 50} ${reals(3)}`),
      'Loop time of 0.55 on 1 procs for 250 steps with 4000 atoms',
      '',
      'Pair    | 0.45 | 0.45 | 0.45 |   0.0 | 81.2',
      'Nlocal: 4000 ave 4000 max 4000 min',
      'Histogram: 1 0 0 0 0 0 0 0 0 0',
    ],
    'LAMMPS averages': [
      '# Chunk-averaged data',
      times(6, (frame) => [`${frame * 1000} 12 4000`, times(12, (chunk) => `  ${chunk + 1} ${reals(3)}`)]),
    ],
    'OBJ in sections': times(3, (part) => [
      `o part${part}`,
      times(30, () => `v ${reals(3)}`),
      times(25, () => `vt ${reals(2)}`),
      times(30, () => `vn ${reals(3)}`),
      's 1',
      times(60, () => `f ${polygon().slice(2)}`),
    ]),
    'OBJ with one vt between': [
      times(30, () => `v ${reals(3)}`),
      `vt ${reals(2)}`,
      times(30, () => `vn ${reals(3)}`),
      times(30, () => 'f 1/1/1 2/1/2 3/1/3'),
    ],
    'OBJ interleaved': times(50, () => [`v ${reals(3)}`, `vt ${reals(2)}`, `vn ${reals(3)}`]),
    PLY: [
      'ply',
      'format ascii 1.0',
      'element vertex 50',
      'property float x',
      'element face 200',
      'end_header',
      times(50, () => reals(3)),
      times(200, () => polygon()),
    ],
    'PLY with colours and whole coordinates': [
      'ply',
      'format ascii 1.0',
      'end_header',
      times(50, () => ints(6)),
      times(80, () => `${polygon()} 255 0 9`),
    ],
    OFF: ['OFF', '40 60 0', times(40, () => ints(3)), times(30, () => polygon(3)), times(30, () => polygon(4))],
    'Matrix Market': [
      '%%MatrixMarket matrix coordinate real general',
      '% made up',
      '90 90 70',
      times(70, () => `${ints(2)} ${reals(1)}`),
    ],
    'Matrix Market pattern': ['%%MatrixMarket matrix coordinate pattern general', '90 90 70', times(70, () => ints(2))],
    VTK: [
      '# vtk DataFile Version 3.0',
      'mesh',
      'ASCII',
      'DATASET UNSTRUCTURED_GRID',
      'POINTS 100 float',
      wrapped(300, 9),
      'CELLS 90 440',
      times(90, () => polygon()),
      'CELL_TYPES 90',
      times(90, () => `${pick(5, 9)}`),
      'LOOKUP_TABLE default',
      wrapped(98, 9),
    ],
    Gmsh: [
      '$MeshFormat',
      '2.2 0 8',
      '$EndMeshFormat',
      '$Nodes',
      '40',
      times(40, (id) => `${id + 1} ${reals(3)}`),
      '$EndNodes',
      '$Elements',
      '70',
      times(10, (id) => `${id + 1} 15 2 0 ${ints(2)}`),
      times(20, (id) => `${id + 11} 1 2 0 ${ints(3)}`),
      times(40, (id) => `${id + 31} 2 2 0 ${ints(4)}`),
      '$EndElements',
    ],
    'Gaussian cube': [
      'title',
      'density',
      times(4, () => `20 ${reals(3)}`),
      times(9, () => `6 ${reals(4)}`),
      times(30, () => wrapped(47, 6)),
    ],
    'Amber trajectory': ['title', times(6, () => [wrapped(129, 10), reals(3)])],
    'wrapped vector with no header': wrapped(104, 5),
    'wrapped triangle': times(120, (row) => wrapped(row + 1, 6)),
    'frames with a count line': times(8, () => 5 + int(20)).map((count) => [`${count}`, times(count, () => reals(3))]),
    'frames with a time line': times(8, (frame) => [(frame * 0.5).toFixed(2), times(15, () => reals(3))]),
    'graphs with a count line': times(8, () => 6 + int(20)).map((count) => [
      `30 ${count}`,
      times(count, () => ints(3)),
    ]),
    'frames with a box line': times(4, () => [
      'water',
      '30',
      times(30, (id) => `${1 + Math.floor(id / 3)}SOL ${pick('OW', 'HW1')} ${id + 1} ${reals(3)}`),
      reals(3),
    ]),
    'XYZ with numbers in its comment': times(6, (frame) => [
      '12',
      `step ${frame} ${reals(2)}`,
      times(12, () => `${pick('C', 'H')} ${reals(3)}`),
    ]),
    'sections under comments': [
      '# positions',
      times(30, () => reals(3)),
      '# quaternions',
      times(30, () => reals(4)),
      '',
      times(30, () => reals(3)),
    ],
    'inline comments': times(
      60,
      () => `${reals(3)}${pick('', '', '', ' # a note', '\t! 1 2', ' % 3', ' ; x', ' // y')}`,
    ),
    'named points': times(60, (row) => `${reals(3)}${row % 20 === 7 ? ' Gamma' : ''}`),
    'a table with sums below': [times(30, (row) => `${row + 1} ${reals(2)}`), reals(2)],
    'adjacency lists': ['200 900', times(200, () => ints(pick(2, 3, 4, 4, 4, 4, 5, 6)))],
    'DIMACS clauses': ['p cnf 900 200', times(200, (row) => `${ints(row % 37 === 20 ? 2 : 3)} 0`)],
    'settings of any length': [
      'steps 1000',
      'dt 0.002',
      'temperature 300.0',
      'pressure 1.0',
      'box 1.0 2.0 3.0',
      'cutoff 1.2',
      'skin 0.2',
      'tau 0.1',
      'seed 7',
    ],
    'dates, ranges and versions': times(
      40,
      (row) => `2026-01-${10 + (row % 19)} ${pick('1.5-2.5', '10.25-12.50')} 10.2.${100 + row} ${reals(4)}`,
    ),
    'a range now and then': times(40, (row) => `${row % 15 === 7 ? '1.5-2.5' : '2.0'} ${reals(2)}`),
    'Fortran exponents': times(40, () => `${pick('1.0D+03', 'NaN', '-inf', '2.5E-01')} ${reals(2)}`),
    'tab-separated': times(60, () => reals(4).replaceAll(' ', '\t')),
    'tab-separated with a cell empty now and then': times(90, (row) =>
      times(5, (column) => (row % 17 === 9 && column === row % 5 ? '' : reals(1))).join('\t'),
    ),
    'tab-separated with a column that is seldom filled': times(90, (row) =>
      [reals(1), row % 23 === 9 ? reals(1) : '', reals(1), reals(1)].join('\t'),
    ),
    'sparse matrices with a count line': times(5, () => 10 + int(20)).map((count) => [
      `30 ${count}`,
      times(count, () => `${ints(2)} ${reals(1)}`),
    ]),
    'tabs on half of the rows': times(60, () => reals(3).replace(' ', pick(' ', '\t'))),
    syslog: times(
      80,
      (second) =>
        `Mar  3 ${clock(second)} node7 ${pick('sshd[812]: Accepted publickey for ada from 10.0.0.7 port 5222', 'kernel: [ 12.500] eth0: 1000 Mbps', 'cron[9]: 0 1 2 3 4 5', '\u001b[31merror\u001b[0m\t7')}`,
    ),
    'training log': times(
      80,
      (step) =>
        `step ${step} loss ${reals(1)}${step % 25 === 9 ? '' : ` rate ${reals(1)}`}${step % 30 === 4 ? ` test ${reals(1)}` : ''}`,
    ),
    'French prose': times(40, () =>
      pick(
        'Il a dit\u00a0: «\u00a0bonjour\u00a0»\u202f!',
        '12\u00a0km',
        '1\u202f234\u00a0habitants',
        '1990–1995',
        'de −63\u00a0°C à 20\u00a0°C en moyenne',
      ),
    ),
    'French figures': times(30, () => `${1 + int(99)}\u202f${100 + int(899)}\u00a0€`),
    'emoji and Persian labels': times(40, () => `${pick('👩\u200d🔬', 'می\u200cخواهم', 'plain')} ${reals(2)}`),
  };
  return Object.entries(layouts).map(([name, lines]) => ({ name, text: `${lines.flat(Infinity).join('\n')}\n` }));
}
