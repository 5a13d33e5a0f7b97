import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver-protocol/node';
import { assetPath } from './assets';

export const uriOf = (file) => pathToFileURL(file).href;

export const MARKDOWN = { textDocument: { hover: { contentFormat: ['markdown'] } } };

/** The built server, spoken to over stdio. */
export async function startServer({
  capabilities = MARKDOWN,
  initializationOptions = undefined,
  args = [assetPath('server.js'), '--stdio'],
  hasChannel = false,
  program = process.execPath,
  clientInfo = undefined,
} = {}) {
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit', ...(hasChannel ? ['ipc'] : [])] });
  const exited = once(child, 'exit');
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const unread = [];
  const arrivals = new EventTarget();
  const receive = (method, params) => {
    unread.push({ method, params });
    arrivals.dispatchEvent(new Event('message'));
  };
  connection.onNotification(receive);
  connection.onUnhandledProgress((params) => receive('$/progress', params));
  connection.listen();
  const initialized = await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: null,
    clientInfo,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});

  const request = (method, params, token = undefined) =>
    token ? connection.sendRequest(method, params, token) : connection.sendRequest(method, params);
  const notify = (method, params) => connection.sendNotification(method, params);
  const at = (uri, line, character) => ({ textDocument: { uri }, position: { line, character } });
  return {
    child,
    exited,
    connection,
    unread,
    capabilities: initialized.capabilities,
    request,
    notify,
    /** The first unread notification that fits, whether it has come yet or not. */
    async next(method, fits = (params) => Boolean(params)) {
      const signal = AbortSignal.timeout(60_000);
      while (true) {
        const index = unread.findIndex((message) => message.method === method && fits(message.params));
        if (index >= 0) return unread.splice(index, 1)[0].params;
        await once(arrivals, 'message', { signal }).catch(() => {
          throw new Error(`no fitting ${method} came; unread: ${JSON.stringify(unread.slice(-4))}`);
        });
      }
    },
    open: (uri, text) =>
      notify('textDocument/didOpen', { textDocument: { uri, languageId: 'plaintext', version: 1, text } }),
    close: (uri) => notify('textDocument/didClose', { textDocument: { uri } }),
    edit(uri, version, [line, character, endLine = line, endCharacter = character], text) {
      const range = { start: { line, character }, end: { line: endLine, character: endCharacter } };
      return notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [{ range, text }] });
    },
    hover: (uri, line, character) => request('textDocument/hover', at(uri, line, character)),
    highlights: (uri, line, character) => request('textDocument/documentHighlight', at(uri, line, character)),
    async stop() {
      connection.dispose();
      child.kill();
      await exited;
    },
  };
}
