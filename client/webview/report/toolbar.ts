// The toolbar of the report and of the plot: what is being read, and the button that stops or resumes it.
import type { Activity, ReadingAction } from '../../src/report/messages';
import { fixture } from './fixture';

const label = fixture('#activity');
const progress = fixture<HTMLProgressElement>('progress');
const remedy = fixture('#remedy');

export function showActivity(activity: Activity): void {
  const [text, action, actionLabel] = wordingOf(activity);
  document.body.dataset.activity = activity.kind === 'reading' && activity.isUpdate ? 'updating' : activity.kind;
  // Writing the same text again would have it read aloud again.
  if (label.textContent !== text) label.textContent = text;
  progress.hidden = activity.kind !== 'reading';
  if (activity.kind === 'reading') progress.value = activity.percentage;
  remedy.hidden = action === undefined;
  remedy.dataset.action = action;
  if (remedy.textContent !== actionLabel) remedy.textContent = actionLabel ?? '';
}

function wordingOf(activity: Activity): [text: string, action?: ReadingAction, actionLabel?: string] {
  switch (activity.kind) {
    case 'reading':
      return [activity.isUpdate ? 'Updating…' : 'Reading…', 'cancel', 'Cancel'];
    case 'outdated':
      return ['The file has changed since.', 'read', 'Update Now'];
    case 'cancelled':
      return ['Stopped. Changes are not followed.', 'read', 'Resume'];
    case 'failed':
      return activity.isBinary
        ? [activity.message, 'readAsText', 'Read as Text']
        : [activity.message, 'read', 'Try Again'];
    case 'done':
      return [''];
  }
}
