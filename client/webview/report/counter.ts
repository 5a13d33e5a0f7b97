// The box that counts any word.
import { counted } from '../../../server/src/wording';
import type { Destination, WordAnswer } from '../../src/report/messages';
import { post, save, saved } from './host';

const input = (): HTMLInputElement | null => document.querySelector('.counter input');
const show = (...content: (Node | string)[]): void =>
  document.querySelector('.counter output')?.replaceChildren(...content);

export function countTypedWord(): void {
  const word = input()?.value.replace(/^ +| +$/g, '') ?? '';
  save({ word });
  show(word === '' ? '' : 'Counting…');
  if (word !== '') post({ type: 'count', word });
}

/** An answer must not stand beside another word. */
export function forgetCount(): void {
  save({ word: undefined });
  show();
}

export function countAgain(): void {
  const box = input();
  if (!box || !saved.word) return;
  box.value ||= saved.word;
  countTypedWord();
}

export function showCount(word: string, answer: WordAnswer): void {
  if (word !== saved.word) return;
  if ('failure' in answer) return show(answer.failure);
  if (answer.count === 0)
    return show(`0 times. ${/\s/.test(word) ? 'A word has no blank in it.' : 'Case and punctuation count.'}`);
  const link = Object.assign(document.createElement('button'), {
    type: 'button',
    className: 'link',
    textContent: 'Go to the first',
  });
  link.dataset.go = JSON.stringify({ word } satisfies Destination);
  show(`${counted(answer.count, 'time')}. `, link);
}
