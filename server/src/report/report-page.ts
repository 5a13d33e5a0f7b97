// The one renderer, for the editor's page and for the saved one. It is a bundle of its own, loaded on first use.
import { createHash } from 'node:crypto';
import { version } from '../../../package.json';
import { makeVisible } from '../words/strings';
import type { Draft, Report } from './model';
import { histogram, type Histogram } from './page/charts';
import { html, Markup, type Content } from '../markup';
import { note, PENDING, section, type Medium } from './page/parts';
import { bytesByKind, commonestWords, findingList, WORD_COUNTER } from './page/sections';
import { sketchList } from './page/sketches';
import { strip } from './page/strip';
import { summary } from './page/summary';
import { tableList } from './page/tables';

const FOOTER = `Made by Wordspace ${version}. Counts are exact unless marked as estimates.`;

/** What goes inside the webview's `<main>`. */
export function renderLive(draft: Draft, remark: string): string {
  return renderBody(draft, { isLive: true }, remark).source;
}

/** One file that needs no other, runs no script and can fetch nothing. */
export function renderDocument(report: Report, stylesheet: string): string {
  const style = stylesheet.replace(/\/\*# sourceMappingURL.*/, '');
  const policy = `default-src 'none'; style-src 'sha256-${createHash('sha256').update(style).digest('base64')}'`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${nameOf(report)} · Wordspace report</title>
        ${new Markup(`<style>${style}</style>`)}
      </head>
      <body>
        <main>${renderBody(report, { isLive: false }, undefined)}</main>
        <footer class="note">${FOOTER}</footer>
      </body>
    </html>`.source;
}

/** What a PDF is laid out from. */
export function renderForPrint(report: Report): Record<'markup' | 'title' | 'footer', string> {
  const markup = renderBody(report, { isLive: false }, undefined).source;
  return { markup, title: `${nameOf(report)} · Wordspace report`, footer: FOOTER };
}

function nameOf({ statistics: { file } }: Draft): string {
  return file === '-' ? 'Standard input' : makeVisible(file.replace(/^untitled:|^.*[\\/]/, ''));
}

function renderBody(draft: Draft, medium: Medium, remark: string | undefined): Markup {
  const { file, bytes, lines } = draft.statistics;
  const origin = [/[\\/]/.test(file) && makeVisible(file), remark].filter(Boolean).join(' · ');
  const nothing = html`<p data-part="empty" class="pending">
    ${bytes === 0 ? 'The file is empty.' : 'The file has only a byte-order mark.'}
  </p>`;
  return html`<header data-part="header">
      <h1><bdi>${nameOf(draft)}</bdi></h1>
      ${origin && note(origin)}
    </header>
    ${summary(draft)} ${lines === 0 ? nothing : renderSections(draft, medium)}`;
}

function renderSections(draft: Draft, medium: Medium): Content {
  const { statistics, shape, tables, findings, sketches, vocabulary } = draft;
  const lengths = (counts: Histogram['counts'] | undefined, thing: string, unit: string): Content => {
    if (!counts) return PENDING;
    return Object.keys(counts).length > 0
      ? histogram({ counts, from: 1, thing, unit })
      : html`<p class="pending">There are no ${thing === 'run' ? 'blank' : thing}s.</p>`;
  };
  const wordsPerLine = histogram({ counts: statistics.wordsPerLine, from: 0, thing: 'line', unit: 'word' });
  const list = vocabulary ? commonestWords(vocabulary, statistics.words, medium) : PENDING;
  return [
    // These three keep their places while they are empty, so that the webview need not move anything.
    tables?.tables.length
      ? section('columns', tables.tables.length > 1 ? 'Tables' : 'Columns', tableList(tables, medium))
      : html`<div data-part="columns" hidden></div>`,
    findings?.findings.length
      ? section('findings', 'Findings', findingList(findings, medium))
      : html`<div data-part="findings" hidden></div>`,
    tables && sketches?.length !== 0 && tables.tables.length > 0
      ? section('sketches', 'Traces and histograms', sketches ? sketchList(sketches, tables, medium) : PENDING)
      : html`<div data-part="sketches" hidden></div>`,
    section('strip', 'Along the file', strip(draft, medium)),
    html`<div class="pair">
      ${section('bytes', 'What the bytes are spent on', shape ? bytesByKind(shape) : PENDING)}
      ${section('words-per-line', 'Words per line', wordsPerLine)}
      ${section('word-lengths', 'Word lengths', lengths(shape?.wordLengths, 'word', 'character'))}
      ${section('run-lengths', 'Blank-run lengths', lengths(shape?.runLengths, 'run', 'blank'))}
    </div>`,
    statistics.words > 0 &&
      html`<section id="words" aria-labelledby="words-title">
        <h2 id="words-title">Commonest words</h2>
        ${medium.isLive && WORD_COUNTER}
        <div data-part="words">${list}</div>
      </section>`,
  ];
}
