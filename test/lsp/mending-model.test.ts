// Any series of changes, undos, redos and saves, through the built server, against a list of lines.
import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { readBackup, writeBackup } from '../../client/src/mend/backup';
import { holds } from '../support/arbitrary';
import { scratchFolder } from '../support/files';
import { openForMending } from '../support/mending';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const ALPHABETS = {
  'utf-8': 'é表𝄞',
  'utf-16le': 'é\u0a0d𝄞',
  'utf-16be': 'é\u0d0a𝄞',
  'utf-32le': 'é上𝄞',
  'windows-1252': 'é€ÿ',
  shift_jis: '表ソｱ',
  gb18030: 'é丂𝄞',
};
const LETTERS = 7;
const word = fc.array(fc.nat(LETTERS - 1), { maxLength: 4 });
const place = fc.nat(999);
const action = fc.oneof(
  fc.record({ kind: fc.constant('edit'), place, words: fc.array(word, { minLength: 1, maxLength: 2 }) }),
  fc.record({ kind: fc.constantFrom('above', 'below'), place, word }),
  fc.record({ kind: fc.constant('remove'), place, more: fc.nat(3) }),
  fc.record({ kind: fc.constantFrom('undo', 'undo', 'redo', 'save') }),
);

/**
 * The naive model: for each line on disk, the text that stands in its place, and the text inserted before it.
 * A last entry holds what is inserted at the end.
 */
function slotsOf(text) {
  const lines = text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
  return [...lines, ''].map((disk) => ({ disk, now: disk, before: '' }));
}
const textOf = (slots) => slots.map(({ before, now }) => before + now).join('');

it.each(Object.keys(ALPHABETS))('saves what a list of lines gives, in %s', async (encoding) => {
  const letters = [...`a1 \t${ALPHABETS[encoding]}`];
  const spell = (indexes) => indexes.map((index) => letters[index]).join('');
  const arbitraries = {
    lines: fc.array(word, { minLength: 2, maxLength: 8 }),
    ending: fc.constantFrom('\n', '\r\n', '\r'),
    isEnded: fc.boolean(),
    hasBom: fc.boolean(),
    actions: fc.array(action, { minLength: 4, maxLength: 24, size: 'max' }),
  };
  await holds(arbitraries, 12, async ({ lines, ending, isEnded, hasBom, actions }) => {
    const bom = hasBom && encoding.startsWith('utf') ? '\ufeff' : '';
    const encode = (text) => iconv.encode(bom + text, encoding);
    let expected = lines.map(spell).join(ending) + (isEnded ? ending : '');
    const file = scratch.write(encode(expected));
    const mending = await openForMending(server, file, { encoding });
    // Undefined after an undo past a save, when the model knows the text but not how it lies over the file.
    let slots = slotsOf(expected);
    let saves = 0;
    const [done, undone] = [[], []];
    const state = () => ({ slots, saves, expected });
    const save = async () => {
      await mending.save();
      expect(fs.readFileSync(file)).toEqual(encode(expected));
      slots = slotsOf(expected);
      saves++;
    };
    const travel = (from, to, side) => {
      const entry = from.pop();
      if (!entry) return;
      to.push(entry);
      expect(mending.changes.goTo(entry.step[side])).toBe(true);
      expected = entry[side].expected;
      slots = entry[side].saves === saves ? entry[side].slots : undefined;
    };

    for (const { kind, place, words, word, more } of actions) {
      if (kind === 'save') await save();
      else if (kind === 'undo') travel(done, undone, 'before');
      else if (kind === 'redo') travel(undone, done, 'after');
      else {
        if (!slots) await save();
        const before = state();
        slots = structuredClone(slots);
        const count = slots.length - 1;
        // With no line ending left to copy, a new line gets LF, which the model does not follow.
        if (count === 0 || !slots[0].disk.endsWith(ending)) continue;
        const index = place % count;
        const slot = slots[index];
        const offsetOf = (at) =>
          encode(
            slots
              .slice(0, at)
              .map(({ disk }) => disk)
              .join(''),
          ).length;
        let step;
        if (kind === 'remove') {
          const last = Math.min(count - 1, index + more);
          step = await mending.remove(offsetOf(index), offsetOf(last + 1));
          for (let at = index; at <= last; at++)
            slots[at] = { ...slots[at], now: '', before: at > index ? '' : slot.before };
        } else if (slot.now === '') continue;
        else if (kind === 'edit') {
          step = await mending.type(offsetOf(index), words.map(spell).join('\n'));
          slot.now = words.map(spell).join(ending) + (slot.now.endsWith(ending) ? ending : '');
        } else {
          step = await mending.type(offsetOf(index), spell(word), kind);
          if (kind === 'above') slot.before += spell(word) + ending;
          else if (slot.disk.endsWith(ending)) slots[index + 1].before = spell(word) + ending + slots[index + 1].before;
          else slot.now += slot.now.endsWith(ending) ? spell(word) + ending : ending + spell(word);
        }
        expected = textOf(slots);
        if (step) done.push({ step, before, after: state() });
        if (step) undone.length = 0;
        else expect(expected).toBe(before.expected);
      }
    }
    const { pending } = mending.changes;
    if (pending) {
      const copy = scratch.pathOf();
      await mending.ask('saveAs', { pending: readBackup(writeBackup(pending)), target: uriOf(copy) });
      expect(fs.readFileSync(copy)).toEqual(encode(expected));
    }
    await save();
    await mending.close();
  });
});
