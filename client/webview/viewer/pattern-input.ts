// A text box with VS Code's three switches, and a message under it for a pattern that fails.
import type { Pattern } from '../../../server/src/protocol';
import { bindKeys, div, element, iconButton, IS_MAC, setText } from './dom';

const TYPING_MILLISECONDS = 150;
const SWITCHES = [
  { name: 'matchCase', icon: 'case-sensitive', label: 'Match Case', key: 'C' },
  { name: 'wholeWord', icon: 'whole-word', label: 'Match Whole Word, Between Blanks', key: 'W' },
  { name: 'isRegex', icon: 'regex', label: 'Use Regular Expression', key: 'R' },
] as const;

export class PatternInput {
  readonly input: HTMLInputElement;
  readonly element: HTMLElement;
  /** Those that turn the switches. */
  readonly keys: Record<string, () => void> = {};
  readonly #switches: HTMLButtonElement[];
  readonly #message = element('div', { class: 'pattern-problem', role: 'alert', hidden: '' });

  /** `onChange` hears how long to wait for more typing. */
  constructor(label: string, pattern: Pattern, onChange: (delay: number) => void) {
    this.input = element('input', { type: 'text', placeholder: label, 'aria-label': label, spellcheck: 'false' });
    this.input.addEventListener('input', () => onChange(TYPING_MILLISECONDS));
    this.#switches = SWITCHES.map(({ icon, label, key }) => {
      const turn = (): void => {
        made.ariaPressed = String(made.ariaPressed !== 'true');
        onChange(0);
      };
      const made = iconButton(icon, label, turn, IS_MAC ? `⌥⌘${key}` : `Alt+${key}`);
      // The text box keeps the focus.
      made.addEventListener('mousedown', (event) => event.preventDefault());
      this.keys[IS_MAC ? `Mod+Alt+${key}` : `Alt+${key}`] = turn;
      return made;
    });
    this.element = div('pattern', this.input, ...this.#switches, this.#message);
    this.pattern = pattern;
    bindKeys(this.element, this.keys);
  }

  get pattern(): Pattern {
    const [matchCase, wholeWord, isRegex] = this.#switches.map(({ ariaPressed }) => ariaPressed === 'true');
    return { text: this.input.value, matchCase, wholeWord, isRegex };
  }

  set pattern(pattern: Pattern) {
    this.input.value = pattern.text;
    SWITCHES.forEach(({ name }, index) => (this.#switches[index].ariaPressed = String(pattern[name] ?? false)));
  }

  /** The server's message, or nothing. */
  set problem(message: string) {
    setText(this.#message, message && `${message[0].toUpperCase()}${message.slice(1)}.`);
    this.#message.hidden = message === '';
    this.input.ariaInvalid = String(message !== '');
  }

  /** Puts in a text from the file, so that it matches itself. */
  seed(text: string): void {
    this.input.value = this.pattern.isRegex ? text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : text;
  }

  focus(): void {
    this.input.focus();
    this.input.select();
  }
}
