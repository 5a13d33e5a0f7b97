/** With commas, whatever the locale. Intl would do it too, but takes milliseconds to load. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 word", "2,000 words". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** Three significant digits; a part short of the whole never reads 100%, nor a small one 0%. */
export function formatShare(part: number, whole: number): string {
  const percentage = whole === 0 ? 0 : (100 * part) / whole;
  if (percentage > 0 && percentage < 0.0001) return '<0.0001%';
  if (percentage > 99.9 && part < whole) return '>99.9%';
  return `${Number(percentage.toPrecision(3))}%`;
}

/** For sizes that are whole kibibytes, mebibytes or gibibytes, as the limits are. */
export function formatLimit(bytes: number): string {
  if (bytes >= 2 ** 30) return `${bytes / 2 ** 30} GiB`;
  return bytes >= 1 << 20 ? `${formatCount(bytes / (1 << 20))} MiB` : `${bytes / 1024} KiB`;
}

const DELIMITER_NAMES: Record<string, string> = {
  blanks: 'blanks',
  tab: 'tabs',
  ',': 'commas',
  ';': 'semicolons',
  '|': 'bars',
};

/** For a delimiter as options spell it. */
export function delimiterInWords(name: string): string {
  return DELIMITER_NAMES[name] ?? `"${name}"`;
}

/** Reads `N`, `A:B` or `A:B:STEP`, of which any part may be left out. Undefined if it is none of those. */
export function parseFrameRange(text: string): { from?: number; to?: number; step?: number } | undefined {
  const parts = text.split(':').map((part) => part.trim());
  if (text.trim() === '' || parts.length > 3 || !parts.every((part) => /^(?:[1-9]\d{0,14})?$/.test(part)))
    return undefined;
  const [from, to, step] = (parts.length === 1 ? [parts[0], parts[0]] : parts).map((part) =>
    part ? Number(part) : undefined,
  );
  return (from ?? 1) <= (to ?? Infinity) ? { from, to, step } : undefined;
}

/** In decimal units, to three digits: "812 kB", "1.25 GB". */
export function formatSize(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, rounded)) / 3));
  return power === 0 ? counted(bytes, 'byte') : `${rounded / 1000 ** power} ${'kMGT'[power - 1]}B`;
}

/** What indexing has made. */
export function describeIndex({
  bytes,
  fileBytes,
  hasWords,
}: {
  bytes: number;
  fileBytes: number;
  hasWords: boolean;
}): string {
  const size = `${formatSize(bytes)}${bytes < fileBytes ? `, ${formatShare(bytes, fileBytes)} of the file` : ''}`;
  return `The index takes ${size}.${hasWords ? '' : ' An archive gets no word index.'}`;
}
