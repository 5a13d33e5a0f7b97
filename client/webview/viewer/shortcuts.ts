// The keys that work anywhere in the viewer. Those that move the caret are in selection.ts.
import { bindKeys, IS_MAC } from './dom';
import type { ToolbarActions } from './toolbar';

export interface ShortcutActions extends Pick<ToolbarActions, 'goTo' | 'wrap' | 'align' | 'find'> {
  editFilter(): void;
  stepMatch(backward: boolean): void;
  stepFinding(backward: boolean): void;
  stepFrame(step: 1 | -1): void;
  escape(): void;
  copy(): void;
}

export function bindShortcuts(body: HTMLElement, text: HTMLElement, actions: ShortcutActions): void {
  const [next, previous] = [() => actions.stepMatch(false), () => actions.stepMatch(true)];
  bindKeys(body, {
    'Mod+F': actions.find,
    F3: next,
    'Shift+F3': previous,
    ...(IS_MAC && { 'Mod+G': next, 'Mod+Shift+G': previous }),
    [IS_MAC ? 'Ctrl+G' : 'Mod+G']: actions.goTo,
    'Mod+L': () => actions.editFilter(),
    'Alt+Z': actions.wrap,
    'Alt+A': actions.align,
    'Alt+PageDown': () => actions.stepFrame(1),
    'Alt+PageUp': () => actions.stepFrame(-1),
    F8: () => actions.stepFinding(false),
    'Shift+F8': () => actions.stepFinding(true),
    Escape: () => actions.escape(),
  });
  // Text that is selected in a hover is the browser's to copy.
  const copy = (): unknown => (getSelection()?.toString() ? document.execCommand('copy') : actions.copy());
  bindKeys(text, { 'Mod+C': copy, 'Mod+Insert': copy });
}
