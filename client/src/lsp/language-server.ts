// Starts, restarts and stops the language server, and carries all messages to and from it.
import { createRequire } from 'node:module';
import * as path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { NotificationType, RequestType } from 'vscode-languageserver-protocol';
import {
  DocumentStateNotification,
  ReadAsNotification,
  UnwatchNotification,
  WatchNotification,
  type ReadAsParams,
  type Settings,
} from '../../../server/src/protocol';
import { enabledLanguages, onDidChangeLanguages } from '../languages';
import { DocumentStates } from './document-states';
import { asFailure } from './failures';
import { SettingsNotification } from './standard-messages';

/** A server that crashes this often is left alone until something asks for it again. */
const CRASH_LIMIT = { crashes: 5, withinMs: 3 * 60_000 };

/**
 * The extension's one way to the language server. It starts the server on first use and again after a crash.
 * Listeners, watches and `readAs` choices outlive any one server process.
 */
export class LanguageServer {
  readonly #started = new vscode.EventEmitter<void>();
  /** A new server process is ready and has all watches. Whatever else an earlier one was told is gone. */
  readonly onDidStart = this.#started.event;

  readonly #failed = new vscode.EventEmitter<string>();
  /** The server could not start, or keeps crashing. It stays down until the next `start`, request or watch. */
  readonly onDidFail = this.#failed.event;

  readonly #sentSettings = new vscode.EventEmitter<void>();
  readonly onDidSendSettings = this.#sentSettings.event;

  readonly #notifications = new Map<string, vscode.EventEmitter<unknown>>();
  readonly #watches = new Map<string, { count: number; readAs?: ReadAsParams }>();
  readonly #listeners = vscode.Disposable.from(
    // A client's document selector is fixed, so other languages take another client.
    onDidChangeLanguages(() => this.#restart()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (
        ['separators', 'findings', 'tables', 'index', 'countUpTo'].some((name) =>
          event.affectsConfiguration(`wordspace.${name}`),
        )
      ) {
        this.#sendSettings();
      }
    }),
  );

  /** Set from the moment a server is asked for. */
  #starting?: Promise<LanguageClient>;
  /** Set once it is ready. */
  #running?: LanguageClient;
  #documentStates?: DocumentStates;
  #crashTimes: number[] = [];
  #log?: vscode.LogOutputChannel;
  #isShutDown = false;

  /** @param dist The folder of the bundles. */
  constructor(private readonly dist: string) {}

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  /**
   * The running client, started if need be. Do not keep it: a restart makes another.
   * It takes a method's name, not its type from protocol.ts, so prefer `request` and `notify`.
   */
  client(): Promise<LanguageClient> {
    return (this.#starting ??= this.#launch(Promise.resolve()));
  }

  /** Starts the server without waiting for it. A failure comes through `onDidFail`. */
  start(): void {
    this.client().catch(() => {});
  }

  /** See `asFailure` for what it rejects with. */
  async request<P, R, E>(type: RequestType<P, R, E>, params: P, token?: vscode.CancellationToken): Promise<R> {
    const client = await this.client();
    return token ? client.sendRequest(type.method, params, token) : client.sendRequest(type.method, params);
  }

  /** Tells the running server, if there is one. State that must survive is sent again from `onDidStart`. */
  notify<P>(type: NotificationType<P>, params: P): void {
    this.#running?.sendNotification(type.method, params).catch((error) => {
      this.#log?.warn(`${type.method} was not sent: ${asFailure(error).message}`);
    });
  }

  /** Any number of listeners may hear one method. Listening does not start the server. */
  onNotification<P>(type: NotificationType<P>, listener: (params: P) => void): vscode.Disposable {
    let emitter = this.#notifications.get(type.method);
    if (!emitter) {
      const created = (emitter = new vscode.EventEmitter());
      this.#notifications.set(type.method, created);
      this.#running?.onNotification(type.method, (params) => created.fire(params));
    }
    return emitter.event((params) => listener(params as P));
  }

  /** Has the server send a file's statistics, now and after each change on disk, until the result is disposed. */
  watch(file: vscode.Uri): vscode.Disposable {
    const uri = file.toString();
    const watch = this.#watches.get(uri) ?? { count: 0 };
    this.#watches.set(uri, watch);
    watch.count++;
    this.notify(WatchNotification, { uri });
    this.start();
    return new vscode.Disposable(() => {
      if (--watch.count === 0) this.#watches.delete(uri);
      this.notify(UnwatchNotification, { uri });
    });
  }

  /** Changes how a watched file is read, until its last watch ends. What `choice` does not name stays as it was. */
  readAs(file: vscode.Uri, choice: Omit<ReadAsParams, 'uri'>): void {
    const uri = file.toString();
    const watch = this.#watches.get(uri);
    if (!watch) return;
    watch.readAs = { ...watch.readAs, ...choice, uri };
    this.notify(ReadAsNotification, watch.readAs);
  }

  showLog(): void {
    this.#log?.show();
  }

  async shutDown(): Promise<void> {
    this.#isShutDown = true;
    this.#listeners.dispose();
    await this.#stop();
    this.#log?.dispose();
  }

  /** @param predecessor Settles once the earlier server, if any, has stopped. */
  #launch(predecessor: Promise<void>): Promise<LanguageClient> {
    const isCurrent = (): boolean => this.#starting === launch;
    const launch: Promise<LanguageClient> = predecessor.then(async () => {
      if (this.#isShutDown) throw new Error('the window is closing');
      const states = new DocumentStates((state) => {
        client.sendNotification(DocumentStateNotification.method, state).catch(() => {});
      });
      let client: LanguageClient;
      try {
        client = this.#createClient(states, () => isCurrent() && this.#running && this.#recover());
        await client.start();
      } catch (error) {
        states.dispose();
        if (isCurrent()) this.#giveUp('The language server could not start.', error);
        throw error;
      }
      if (isCurrent()) this.#adopt(client, states);
      else states.dispose();
      return client;
    });
    return launch;
  }

  #createClient(states: DocumentStates, onDidCrash: () => void): LanguageClient {
    const bundle = path.join(this.dist, 'language-client.js');
    const { createClient } = createRequire(bundle)(bundle) as typeof import('./language-client');
    return createClient({
      serverModule: path.join(this.dist, 'server.js'),
      languages: enabledLanguages(),
      settings: readSettings(),
      log: (this.#log ??= vscode.window.createOutputChannel('Wordspace', { log: true })),
      onDidSync: (document) => states.update(document),
      onDidCrash,
    });
  }

  #adopt(client: LanguageClient, states: DocumentStates): void {
    this.#running = client;
    this.#documentStates = states;
    for (const [method, emitter] of this.#notifications) {
      client.onNotification(method, (params) => emitter.fire(params));
    }
    for (const [uri, { count, readAs }] of this.#watches) {
      for (let sent = 0; sent < count; sent++) this.notify(WatchNotification, { uri });
      if (readAs) this.notify(ReadAsNotification, readAs);
    }
    this.#started.fire();
  }

  #sendSettings(): void {
    this.#starting?.then(
      () => {
        this.notify(SettingsNotification, { settings: { wordspace: readSettings() } });
        this.#sentSettings.fire();
      },
      () => {},
    );
  }

  #recover(): void {
    const now = Date.now();
    this.#crashTimes = [...this.#crashTimes.filter((time) => now - time < CRASH_LIMIT.withinMs), now];
    if (this.#crashTimes.length < CRASH_LIMIT.crashes) this.#restart();
    else this.#giveUp(`The language server stopped ${CRASH_LIMIT.crashes} times in a row.`);
  }

  #giveUp(reason: string, cause?: unknown): void {
    void this.#stop();
    this.#crashTimes = [];
    this.#log?.error(reason, cause ?? '');
    this.#failed.fire(reason);
  }

  #restart(): void {
    if (!this.#starting) return;
    this.#starting = this.#launch(this.#stop());
    this.start();
  }

  async #stop(): Promise<void> {
    const starting = this.#starting;
    this.#documentStates?.dispose();
    this.#starting = this.#running = this.#documentStates = undefined;
    try {
      await (await starting)?.dispose();
    } catch {
      // It never started, or would not stop and was killed. The client has logged which.
    }
  }
}

function readSettings(): Settings {
  const configuration = vscode.workspace.getConfiguration('wordspace');
  return {
    separators: configuration.get('separators'),
    findings: configuration.get('findings'),
    tables: configuration.get('tables'),
    index: configuration.get('index'),
    countUpTo: configuration.get('countUpTo'),
  };
}
