// A report as a file.
import fs from 'node:fs';
import { fitForJson } from '../analysis/vocabulary';
import { assetPath } from '../assets';
import { WordspaceError } from '../errors';
import { firstTableOf } from './first-table';
import type { Report } from './model';

export type ReportFormat = 'html' | 'pdf' | 'json';

/** Goes up only if a field has to change its meaning. */
const FORMAT_VERSION = 1;

export function formatOf(target: string): ReportFormat {
  if (/\.html?$/i.test(target)) return 'html';
  if (/\.pdf$/i.test(target)) return 'pdf';
  if (/\.json$/i.test(target)) return 'json';
  throw new WordspaceError('usage', `${target}: a report's name must end in .html, .pdf or .json`);
}

export async function formatReport(report: Report, format: ReportFormat): Promise<Buffer> {
  if (format === 'json') return Buffer.from(`${JSON.stringify(toJson(report), undefined, 2)}\n`);
  const { renderDocument, renderForPrint } = await import('./report-page');
  if (format === 'pdf') return (await import('../pdf/pdf-writer')).pagesAsPdf(renderForPrint(report));
  return Buffer.from(renderDocument(report, fs.readFileSync(assetPath('report.css'), 'utf8')));
}

function toJson(report: Report): object {
  const { statistics, shape, tables, findings, vocabulary } = report;
  return {
    format: 'wordspace-report',
    formatVersion: FORMAT_VERSION,
    statistics,
    shape,
    table: firstTableOf(report),
    tables: tables.tables,
    tablesIncomplete: tables.incomplete,
    findings: findings.findings,
    findingTotals: findings.totals,
    vocabulary: { ...vocabulary, top: vocabulary.top.map(fitForJson) },
  };
}
