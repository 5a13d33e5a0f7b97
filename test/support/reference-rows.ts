// Naive readers of rows, which share nothing with the product.

/** By RFC 4180, with LF after each row. */
export function parseDelimited(text, delimiter) {
  const rows = [[]];
  const cells = new RegExp(`(?:"([^"]*(?:""[^"]*)*)"|([^${delimiter}\\n]*))(${delimiter}|\\n)`, 'gy');
  for (const [, quoted, plain, end] of text.matchAll(cells)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === '\n') rows.push([]);
  }
  return rows.slice(0, -1);
}
