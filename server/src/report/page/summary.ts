// The figures at the top of the report's page.
import type { Statistics } from '../../analysis/statistics-model';
import { counted, formatCount } from '../../wording';
import type { Draft } from '../model';
import { html, type Content, type Markup } from '../../markup';
import { formatSize, sum } from './parts';

const NOT_YET = html`<span class="faint" aria-label="not counted yet">…</span>`;

export function summary({ statistics, shape, findings, vocabulary }: Draft): Markup {
  const { bytes, compression, blanks, words, lines } = statistics;
  const found = findings && sum(Object.values(findings.totals));
  const kinds = Object.keys(findings?.totals ?? {});
  const tiles = [
    tile('Size', bytes < 1000 ? counted(bytes, 'byte') : formatSize(bytes), [
      bytes >= 1000 && `${counted(bytes, 'byte')} `,
      compression && (statistics.partial ? 'unpacked, up to where the archive is cut' : 'unpacked'),
    ]),
    tile('Lines', formatCount(lines), shape && shape.comments > 0 && counted(shape.comments, 'comment')),
    tile('Words', formatCount(words), shape && words > 0 && `up to ${counted(shape.longestWord, 'character')}`),
    vocabulary?.distinctExact === false
      ? tile('Different words', `≈ ${formatCount(Number(vocabulary.distinct.toPrecision(3)))}`, 'an estimate')
      : tile('Different words', vocabulary ? formatCount(vocabulary.distinct) : NOT_YET),
    tile('Encoding', statistics.encoding.toUpperCase(), encodingRemark(statistics), statistics.invalidBytes > 0),
    lineEndings(statistics),
    tile(
      'Blanks',
      formatCount(blanks.total),
      blanks.trailing > 0 && `${formatCount(blanks.trailing)} trailing, on ${counted(blanks.trailingLines, 'line')}`,
    ),
    tile(
      'Findings',
      found === undefined ? NOT_YET : found === 0 ? 'None' : formatCount(found),
      kinds.length > 1 ? `of ${kinds.length} kinds` : kinds[0],
      findings?.findings.some(({ severity }) => severity === 'warning'),
    ),
  ];
  return html`<dl data-part="summary" id="summary">${tiles}</dl>`;
}

function tile(name: string, value: Content, remark?: Content, isOdd = false): Markup {
  return html`<div class="tile">
    <dt>${name}</dt>
    <dd class="value ${isOdd && 'odd'}">${value}</dd>
    <dd class="note">${remark}</dd>
  </div>`;
}

function encodingRemark({ encodingGuessed, bom, invalidBytes }: Statistics): string {
  const remarks = [
    encodingGuessed && 'a guess',
    bom && 'with BOM',
    invalidBytes > 0 && counted(invalidBytes, 'invalid byte'),
  ];
  return remarks.filter(Boolean).join(', ');
}

function lineEndings(statistics: Statistics): Markup {
  const endings = Object.entries(statistics.lineEndings).filter(([, count]) => count > 0);
  if (endings.length > 1) {
    return tile(
      'Line endings',
      'Mixed',
      endings.map(([kind, count]) => `${formatCount(count)} ${kind.toUpperCase()}`).join(', '),
      true,
    );
  }
  const [kind, count] = endings.at(0) ?? ['', 0];
  return tile(
    'Line endings',
    kind.toUpperCase() || 'None',
    count > 0 && count < statistics.lines && 'none after the last line',
  );
}
