// Takes the user's settings however the client gives them: at the start, pushed, or only when asked.
import {
  DidChangeConfigurationNotification,
  MessageType,
  ShowMessageNotification,
  type Connection,
} from 'vscode-languageserver';
import { explain } from '../errors';
import { FINDING_CODES, type FindingSwitches } from '../findings/model';
import type { Settings } from '../protocol';
import type { Documents } from '../state/documents';
import { wishesOf } from './audience';
import { BOOLEAN, checkParams, GIGABYTES, STRING, TABLE_SETTINGS, type Shape } from './params';
import { onNotification } from './requests';

const SHAPE: Shape<Settings> = {
  'separators?': STRING,
  'tables?': TABLE_SETTINGS,
  'index?': { 'enabled?': BOOLEAN, 'budget?': GIGABYTES },
  'countUpTo?': GIGABYTES,
  'sendStatistics?': BOOLEAN,
  'findings?': Object.fromEntries(FINDING_CODES.map((code) => [`${code}?`, BOOLEAN])) as Shape<FindingSwitches>,
};

export class SettingsKeeper {
  #canBeAsked = false;
  #wereGiven = false;

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
  ) {
    onNotification<object>(connection, DidChangeConfigurationNotification.type, {}, (params) => {
      const section = 'settings' in params && sectionOf(params.settings);
      if (section) this.#apply(section);
      else this.#ask();
    });
  }

  initialize(options: unknown, canBeAsked: boolean): void {
    this.#canBeAsked = canBeAsked;
    const section = sectionOf(options) ?? options;
    if (typeof section !== 'object' || section === null) return;
    this.#wereGiven = Object.keys(section).some((name) => name !== 'sendStatistics');
    this.#apply(section);
  }

  initialized(): void {
    if (!this.#wereGiven) this.#ask();
  }

  #ask(): void {
    if (!this.#canBeAsked) return;
    this.connection.workspace.getConfiguration('wordspace').then(
      (section: unknown) => section && this.#apply(section),
      (error: unknown) => this.connection.console.error(`workspace/configuration: ${explain(error).message}`),
    );
  }

  #apply(section: unknown): void {
    try {
      checkParams<Settings>(section, SHAPE, 'wordspace');
      const { separators, findings, tables, index, countUpTo, sendStatistics } = section;
      // Settings that do not name it leave it as it is: a client may have turned it off at the start.
      if (sendStatistics !== undefined) wishesOf(this.connection).statistics = sendStatistics;
      this.documents.configure({ separators, findings, tables, index, countUpTo });
    } catch (error) {
      const message = `Wordspace keeps its earlier settings: ${explain(error).message}`;
      void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
    }
  }
}

function sectionOf(settings: unknown): unknown {
  return (settings as { wordspace?: unknown } | null | undefined)?.wordspace;
}
