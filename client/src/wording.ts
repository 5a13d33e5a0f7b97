// Figures and foreign text, made fit to show. Nothing here needs VS Code.
import { formatCount } from '../../server/src/wording';

/** Four digits are no longer than their abbreviation. */
const LARGEST_UNABBREVIATED = 9_999;

/** `1.23M`: rounded to three digits, so never more than 0.5% off. A figure with no letter is exact. */
export function abbreviated(count: number): string {
  if (count <= LARGEST_UNABBREVIATED) return formatCount(count);
  const rounded = Number(count.toPrecision(3));
  const thousands = Math.min(4, Math.floor((String(rounded).length - 1) / 3));
  return `${rounded / 1000 ** thousands}${' KMBT'[thousands]}`;
}

/** Notifications turn `[a](command:b)` into a link and have no escape, so a zero-width space breaks the pattern. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** Text that Markdown shows as it is, on one line: no link, icon, emphasis or table cell. */
export function escapeMarkdown(text: string): string {
  // VS Code looks for `$(icon)` after it has undone the escapes.
  return text
    .replaceAll('$(', '$\u200b(')
    .replace(/[\r\n]+/g, ' ')
    .replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

/** A quick pick draws `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}
