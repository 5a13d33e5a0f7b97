import { expect, it } from 'vitest';
import { lastIndexWhere } from '../../server/src/binary-search';

it('finds the last index that holds, and asks only about indices that exist', () => {
  for (let length = 0; length < 20; length++) {
    for (let last = -1; last < length; last++) {
      const asked = [];
      expect(lastIndexWhere(length, (index) => (asked.push(index), index <= last))).toBe(last);
      expect(asked.filter((index) => index < 0 || index >= length)).toEqual([]);
      expect(asked.length).toBeLessThanOrEqual(Math.ceil(Math.log2(length + 1)));
    }
  }
});

it('works past 32 bits', () => {
  expect(lastIndexWhere(2 ** 40, (index) => index <= 2 ** 35 + 1)).toBe(2 ** 35 + 1);
});
