// What the sections of the page are made of.
import { formatCount, formatShare } from '../../wording';
import { html, type Content, type Markup } from '../../markup';

/** Where a link leads: to a byte of the file, or to a word's first occurrence. */
export type Destination = { offset: number } | { word: string };

/** All that differs between the page in an editor and the saved one. */
export interface Medium {
  /** Whether a script is there to follow links and count words. */
  readonly isLive: boolean;
}

/** The attributes that make an element a link. As JSON, a word keeps its NULs and invalid bytes. */
export function leadingTo(destination: Destination): Markup {
  return html`data-go="${JSON.stringify(destination)}"`;
}

export function link({ isLive }: Medium, destination: Destination, title: string, content: Content): Content {
  return isLive ? html`<button class="link" title="${title}" ${leadingTo(destination)}>${content}</button>` : content;
}

/** The webview replaces a `data-part` only when it has changed. */
export function section(id: string, title: string, content: Content): Markup {
  return html`<section data-part="${id}" id="${id}" aria-labelledby="${id}-title">
    <h2 id="${id}-title">${title}</h2>
    ${content}
  </section>`;
}

export const PENDING = html`<p class="pending">Not counted yet.</p>`;

export function note(content: Content): Markup {
  return html`<p class="note">${content}</p>`;
}

/** A heading that starts with `<` is that of a column of text. The first cell of a row is its header. */
export function dataTable(headings: string[], rows: Content[][]): Markup {
  const alignments = headings.map((heading) => (heading.startsWith('<') ? 'text' : 'figure'));
  const head = headings.map(
    (heading, index) => html`<th scope="col" class="${alignments[index]}">${heading.replace('<', '')}</th>`,
  );
  const cell = (content: Content, index: number): Markup =>
    index === 0
      ? html`<th scope="row" class="${alignments[0]}">${content}</th>`
      : html`<td class="${alignments[index]}">${content}</td>`;
  return html`<div class="scroller">
    <table>
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${row.map(cell)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

/** A chart's figures as text. */
export function asTable(table: Markup): Markup {
  return html`<details>
    <summary>Show as a table</summary>
    ${table}
  </details>`;
}

export function countAndShare(count: number, whole: number): string[] {
  return [formatCount(count), formatShare(count, whole)];
}

/** "a", "a and b", "a, b and c". */
export function listed(items: string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** Three digits at most, in decimal units. */
export function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const rounded = Number(bytes.toPrecision(3));
  const thousands = Math.floor((String(rounded).length - 1) / 3);
  return `${rounded / 1000 ** thousands} ${' kMGTP'[thousands]}B`;
}

export function sum(counts: Iterable<number>): number {
  return [...counts].reduce((total, count) => total + count, 0);
}
