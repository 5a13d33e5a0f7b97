import { expect, it } from 'vitest';
import { looksLikeData } from '../../../client/src/looks-like-data';

it.each([
  ['a matrix', '1.0 -2.5e-3\n3.0 4.0D0\nnan 6\n'],
  ['COLVAR', '#! FIELDS time shift\n#! SET min 0\n 0.0 1.2\n 1.0 1.3\n 2.0 1.1'],
  ['labelled rows under a heading', '3\nwater\nO 0 0 0\nH 0.7 0.5 0\nH -0.7 0.5 0'],
  ['commas', 'a,b\n1,2\n3,4\n5,6'],
  ['a system log', 'Jan  5 10:00:01 host cron[1]: started (a=b)\n'.repeat(3)],
])('takes %s for data', (_, text) => expect(looksLikeData(text.split('\n'))).toBe(true));

it.each([
  ['a script that holds a table', '#!/bin/sh\ncat <<E\n1 2\n3 4\n5 6\n7 8\nE'],
  ['assignments', 'x = 1 + 2 * 3\ny = 4\nz = 5\nprint(x)'],
  ['YAML', 'width: 1\nheight: 2\ndepth: 3'],
  ['JSON', '[\n[1, 2, 3],\n[4, 5, 6],\n[7, 8, 9]\n]'],
  ['prose', 'one two\nthree four\nfive 6 seven'],
  ['too little to tell', '1 2'],
])('does not take %s for data', (_, text) => expect(looksLikeData(text.split('\n'))).toBe(false));
