import {
  DidChangeConfigurationNotification,
  MessageType,
  ShowMessageNotification,
  type Connection,
} from 'vscode-languageserver';
import { explain } from '../errors';
import { FINDING_CODES } from '../findings/model';
import type { Settings } from '../protocol';
import type { Documents } from '../state/documents';
import { BOOLEAN, checkParams, STRING } from './params';
import { onNotification } from './requests';

const SHAPE = {
  'separators?': STRING,
  'findings?': Object.fromEntries(FINDING_CODES.map((code) => [`${code}?`, BOOLEAN])),
};

/** Takes settings however the client gives them: at the start, pushed, or only when asked. */
export class SettingsKeeper {
  #canBeAsked = false;
  #wereGiven = false;

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
  ) {
    onNotification(connection, DidChangeConfigurationNotification.type, {}, ({ settings }) => {
      const section = sectionOf(settings);
      if (section) this.#apply(section);
      else this.#ask();
    });
  }

  initialize(options: unknown, canBeAsked: boolean): void {
    this.#canBeAsked = canBeAsked;
    this.#wereGiven = typeof options === 'object' && options !== null && Object.keys(options).length > 0;
    if (this.#wereGiven) this.#apply(sectionOf(options) ?? options);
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
      checkParams(section, SHAPE, 'wordspace');
      const { separators, findings } = section as Settings;
      this.documents.configure({ separators, findings });
    } catch (error) {
      const message = `Wordspace keeps its earlier settings: ${explain(error).message}`;
      void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
    }
  }
}

function sectionOf(settings: unknown): unknown {
  return (settings as { wordspace?: unknown } | null | undefined)?.wordspace;
}
