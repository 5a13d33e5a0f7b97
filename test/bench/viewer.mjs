// The Large File Viewer's targets, measured on the built server as a client meets it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver-protocol/node';
import { forgetIndexes } from './contenders.mjs';
import { bytesReadBy, peakMemoryOf } from './timing.mjs';

const SERVER = fileURLToPath(new URL('../../dist/server.js', import.meta.url));
/** What the webview asks for around a screen of 50 short rows. */
const PAGE = { before: 120, after: 170 };
const INDEXED_PAGES = 500;
/** The server says nothing of its memory, so this is loaded beside it. */
const USAGE_PROBE = `process.on('message', ({ collects }) => {
  if (collects) gc(), gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const { maxRSS, userCPUTime } = process.resourceUsage();
  process.send({ held: heapUsed + arrayBuffers, peak: maxRSS * 1024, busyMs: userCPUTime / 1000 });
});`;

/** @typedef {(collects?: boolean) => Promise<{ held: number, peak: number, busyMs: number, bytesRead: number }>} Usage */
/** @typedef {{ work: string, measured: string, target: string, met: boolean }} Row */

/**
 * The targets are meant for a file of 5 GB.
 * @param {string} file
 * @returns {Promise<Row[]>}
 */
export async function measureViewer(file) {
  const opening = await withProbedServer((connection, usage) => measureOpening(connection, usage, file));
  forgetIndexes();
  return [opening, ...(await withProbedServer((connection, usage) => measure(connection, usage, file)))];
}

/**
 * With no pages asked for, since each of those reads up to a block to number its lines.
 * @param {import('vscode-languageserver-protocol').ProtocolConnection} connection
 * @param {Usage} usage
 * @param {string} file
 * @returns {Promise<Row>}
 */
async function measureOpening(connection, usage, file) {
  const uri = pathToFileURL(file).href;
  const start = performance.now();
  for (const name of ['viewer/open', 'watch']) await connection.sendNotification(`wordspace/private/${name}`, { uri });
  await connection.sendRequest('wordspace/private/viewer/findings', { uri });
  const seconds = (performance.now() - start) / 1000;
  const percent = (100 * (await usage()).bytesRead) / fs.statSync(file).size;
  const read = row("Viewer: read until all is counted and checked, of the file's size", percent, 110, '%');
  return { ...read, measured: `${read.measured}, in ${seconds.toFixed(1)} s` };
}

/**
 * @template Result
 * @param {(connection: import('vscode-languageserver-protocol').ProtocolConnection, usage: Usage) => Promise<Result>} work
 * @returns {Promise<Result>}
 */
export async function withProbedServer(work) {
  const probe = `--import=data:text/javascript,${encodeURIComponent(USAGE_PROBE)}`;
  const child = spawn(process.execPath, ['--expose-gc', probe, SERVER, '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
  });
  if (!child.stdout || !child.stdin) throw new Error('The server has no pipes.');
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const exited = once(child, 'exit').then(() => connection.dispose());
  /** @type {Usage} */
  const usage = async (collects) => {
    child.send({ collects });
    const [told] = await once(child, 'message');
    return { ...told, peak: peakMemoryOf(child.pid) ?? told.peak, bytesRead: bytesReadBy(child.pid) };
  };
  try {
    connection.listen();
    // No input is too large to be counted unasked.
    const initializationOptions = { countUpTo: 1e6 };
    await connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: null,
      capabilities: {},
      initializationOptions,
    });
    await connection.sendNotification('initialized', {});
    return await work(connection, usage);
  } finally {
    child.kill();
    await exited;
  }
}

/**
 * @param {import('vscode-languageserver-protocol').ProtocolConnection} connection
 * @param {Usage} usage
 * @param {string} file
 * @returns {Promise<Row[]>}
 */
async function measure(connection, usage, file) {
  const uri = pathToFileURL(file).href;
  const { size } = fs.statSync(file);
  /** @type {(name: string, params?: object) => Promise<unknown>} */
  const ask = (name, params) => connection.sendRequest(`wordspace/private/viewer/${name}`, { uri, ...params });
  /** @type {(...names: string[]) => Promise<unknown>} */
  const tell = (...names) =>
    Promise.all(names.map((name) => connection.sendNotification(`wordspace/private/${name}`, { uri })));
  /** @type {(offset: number, needsLine?: boolean) => Promise<number>} */
  const timePage = async (offset, needsLine = false) => {
    const start = performance.now();
    const { rows, line } = /** @type {{ rows: { offset: number, end: number }[], line?: number }} */ (
      await ask('page', { offset, ...PAGE })
    );
    const time = performance.now() - start;
    if (!rows.some((row) => row.end > offset) || (needsLine && line === undefined))
      throw new Error(`The page at ${offset} is incomplete.`);
    return time;
  };
  // Steps of the golden ratio spread over the file, each far from the one before.
  let step = 0;
  const nextOffset = () => Math.floor(size * ((++step * 0.6180339887498949) % 1));
  const scanned = () => Promise.all([ask('line', { offset: size }), ask('findings')]);

  await tell('viewer/open', 'watch');
  const first = await timePage(0);
  let isScanning = true;
  const whileScanning = [];
  const scanning = scanned().finally(() => (isScanning = false));
  scanning.catch(() => {});
  while (isScanning) whileScanning.push(await timePage(nextOffset()));
  await scanning;
  const indexed = [];
  while (indexed.length < INDEXED_PAGES) indexed.push(await timePage(nextOffset(), true));

  // All that closing the file frees: the index, and a little else.
  const open = await usage(true);
  await tell('viewer/close', 'unwatch');
  await connection.sendRequest('wordspace/private/viewer/page', { uri, offset: 0, ...PAGE }).catch(() => {});
  const index = Math.max(0, open.held - (await usage(true)).held);

  // A hover starts the vocabulary, which takes the most memory.
  await tell('viewer/open', 'watch');
  await ask('matchTotals', { query: { pattern: { text: '1' } }, selection: { start: size, end: size } });
  for (let offset = 0, hover = ''; !/ times?"/.test(hover); offset++) {
    if (offset === 1000) throw new Error(`${file} has no word to hover near its start.`);
    hover = JSON.stringify(await ask('hover', { offset, count: true }));
  }
  for (let before = 0, now = await usage(); now.busyMs - before > 20; now = await usage()) {
    before = now.busyMs;
    await setTimeout(1000);
  }
  const { peak } = await usage();

  return [
    row('Viewer: first page', first, 100, 'ms'),
    row(`Viewer: any page while scanning (p95 of ${whileScanning.length})`, p95(whileScanning), 50, 'ms'),
    row(`Viewer: any page once indexed (p95 of ${indexed.length})`, p95(indexed), 10, 'ms'),
    row('Viewer: peak memory of the server', peak / 1e6, 400, 'MB'),
    row("Viewer: index, of the file's size", (100 * index) / size, 0.1, '%'),
  ];
}

/** @param {number[]} times */
function p95(times) {
  return times.toSorted((one, other) => one - other)[Math.ceil(0.95 * times.length) - 1];
}

/** @type {(work: string, value: number, most: number, unit: string) => Row} */
function row(work, value, most, unit) {
  return {
    work,
    measured: `${Number(value.toPrecision(3))} ${unit}`,
    target: `under ${most} ${unit}`,
    met: value < most,
  };
}
