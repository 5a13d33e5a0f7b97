import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Document } from '../../server/src/state/document';
import { YieldingTurns } from '../../server/src/state/turns';
import { parseSeparators } from '../../server/src/words/separators';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();

it('keeps the line index when a finding is toggled or the file is opened, but not for other separators', async () => {
  let settings = {};
  const document = new Document('file:', scratch.write('1 2 \n'), () => settings);
  const first = await document.onDisk();
  expect((await first.checked.get()).verdict.totals).toEqual({});

  settings = { findings: { 'trailing-blanks': true } };
  expect(await document.onDisk()).toBe(first);
  expect((await first.checked.get()).verdict.totals).toEqual({ 'trailing-blanks': 1 });
  document.open('1 2 \n', 1, parseSeparators());
  expect((await document.onDisk()).index).toBe(first.index);
  settings = { separators: ',' };
  expect((await document.onDisk()).index).not.toBe(first.index);
});

it('stops background work for work that someone waits on, and starts it again afterwards', async () => {
  const turns = new YieldingTurns();
  const { signal } = new AbortController();
  const log = [];
  const rank = (name) =>
    turns.takeInBackground(async (stopped) => {
      log.push(name);
      if (log.length > 1) return;
      await once(stopped, 'abort');
      throw new Error('stopped');
    }, signal);
  const rankings = [rank('first tab'), rank('second tab')];
  await setImmediate();
  await Promise.all([turns.take(async () => log.push('report')), ...rankings]);
  expect(log).toEqual(['first tab', 'report', 'first tab', 'second tab']);
});
