// Checks each snapshot whose statistics were published. It sends the totals, and an open document's diagnostics.
import { setTimeout } from 'node:timers/promises';
import type { Connection } from 'vscode-languageserver';
import { explain } from '../errors';
import { FindingTotalsNotification, type Findings } from '../protocol';
import type { Document } from '../state/document';
import type { Cause, DocumentListener } from '../state/documents';
import type { Snapshot } from '../state/snapshot';
import { describeDialect } from '../tables/description';
import type { Table } from '../tables/model';
import { counted } from '../wording';
import { announce } from './audience';
import { toDiagnostics } from './marking';

/** A file that keeps changing gets at most this share of the time for its checks. */
const SHARE_OF_TIME = 0.2;

interface Checking {
  controller: AbortController;
  /** The latest state that waits for its check. */
  waiting: Snapshot | undefined;
  isRunning: boolean;
  restsUntil: number;
  timer?: NodeJS.Timeout;
}

export class Diagnostics implements DocumentListener {
  readonly #checkings = new Map<Document, Checking>();
  readonly #shown = new Set<Document>();

  constructor(private readonly connection: Connection) {}

  /** A check that a change on disk overtakes runs to its end: a growing file would otherwise never get one. */
  onChange(document: Document, cause: Cause): void {
    if (cause !== 'disk' && cause !== 'watched') this.#stop(document);
    if (!document.inEditor) this.#clear(document);
  }

  onUnfollow(document: Document): void {
    this.#stop(document);
    this.#clear(document);
  }

  check(document: Document, snapshot: Snapshot): void {
    const checking = this.#checkings.get(document) ?? {
      controller: new AbortController(),
      waiting: undefined,
      isRunning: false,
      restsUntil: 0,
    };
    this.#checkings.set(document, checking);
    clearTimeout(checking.timer);
    checking.waiting = snapshot;
    if (!checking.isRunning) void this.#run(document, checking);
  }

  async #run(document: Document, checking: Checking): Promise<void> {
    const { signal } = checking.controller;
    checking.isRunning = true;
    while (checking.waiting && !signal.aborted) {
      try {
        await setTimeout(Math.max(0, checking.restsUntil - Date.now()), undefined, { signal });
        const snapshot = checking.waiting;
        const startedAt = Date.now();
        checking.waiting = undefined;
        const findings = await document.findingsOf(snapshot, { signal });
        checking.restsUntil = startedAt + (Date.now() - startedAt) / SHARE_OF_TIME;
        if (signal.aborted) break;
        this.#send(document, findings, snapshot.checked.result?.tables.tables ?? []);
        this.#checkOnceWritten(document, checking, snapshot);
        // Hovers go by the editor's text, even while the findings are those of the file.
        if (snapshot.checked.result?.map.tables.length) void document.inEditor?.checkInBackground();
      } catch (error) {
        const { kind, message } = explain(error, document.name);
        if (!signal.aborted && kind !== 'changed') this.connection.console.error(`The check failed: ${message}`);
      }
    }
    checking.isRunning = false;
  }

  /** An unfinished last row is held back while the file grows, and shown if the file then stays as it is. */
  #checkOnceWritten(document: Document, checking: Checking, snapshot: Snapshot): void {
    const wait = document.growth.endsAt - Date.now();
    if (wait > 0 && snapshot.checked.result?.verdict.unfinished.length)
      checking.timer = globalThis.setTimeout(() => this.check(document, snapshot), wait + 1).unref();
  }

  #send(document: Document, found: Findings, tables: readonly Table[]): void {
    const { uri, inEditor } = document;
    const reading = tables.length > 0 ? `${counted(tables.length, 'table')}, ${describeDialect(tables[0])}` : undefined;
    void announce(this.connection, FindingTotalsNotification, { uri, totals: found.totals, tables: reading });
    if (!inEditor) return;
    this.#shown.add(document);
    void this.connection.sendDiagnostics({
      uri,
      version: inEditor.version,
      diagnostics: toDiagnostics(found, inEditor.buffer),
    });
  }

  #stop(document: Document): void {
    clearTimeout(this.#checkings.get(document)?.timer);
    this.#checkings.get(document)?.controller.abort();
    this.#checkings.delete(document);
  }

  #clear(document: Document): void {
    if (this.#shown.delete(document)) void this.connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  }
}
