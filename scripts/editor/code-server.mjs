import { spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../support/commands.mjs';
import { installCodeServer } from './install.mjs';

const START_TIMEOUT_MS = 120_000;

/**
 * Starts code-server on a free loopback port. It always has a password, since other people may share the machine.
 * @param {import('./profile.mjs').Profile} profile
 * @param {{ vsix?: string, args?: string[] }} options
 */
export async function startCodeServer(profile, { vsix, args = [] }) {
  const { node, entry } = installCodeServer();
  const password = randomBytes(16).toString('hex');
  const config = path.join(profile.folder, 'config.yaml');
  // Given the plain password, code-server would run Argon2 on every request. 128 random bits need no slow hash.
  const hash = createHash('sha256').update(password).digest('hex');
  fs.writeFileSync(config, `auth: password\nhashed-password: "${hash}"\n`, { mode: 0o600 });
  const common = [entry, `--config=${config}`, ...profile.args, '--disable-telemetry', '--disable-update-check'];
  // Little is inherited: PORT or PASSWORD would override the arguments, and an editor's terminal would divert us to it.
  const { PATH, LANG } = process.env;
  const env = { PATH, LANG, HOME: profile.folder, TMPDIR: profile.folder, EXTENSIONS_GALLERY: '{}' };
  if (vsix) run(node, [...common, '--install-extension', vsix], { env, stdio: 'pipe' });

  const serving = ['--bind-addr=127.0.0.1:0', '--disable-proxy', '--disable-getting-started-override'];
  const server = spawn(node, [...common, ...serving, '--ignore-last-opened', ...args], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const ended = once(server, 'exit');
  const interrupt = () => process.exit(130);
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const stop = () => {
    process.off('exit', stop);
    for (const signal of signals) process.off(signal, interrupt);
    try {
      // The whole process group: extension hosts and language servers too.
      if (server.pid) process.kill(-server.pid, 'SIGKILL');
    } catch {
      // It has already ended.
    }
  };
  process.prependListener('exit', stop);
  for (const signal of signals) process.on(signal, interrupt);

  let log = '';
  /** @type {string} */
  const origin = await new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', (chunk) => {
        log = (log + chunk).slice(-20_000);
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
        if (address) resolve(address);
      });
    }
    ended.then(() => reject(new Error(`code-server ended:\n${log}`)), reject);
    setTimeout(() => reject(new Error(`code-server did not start:\n${log}`)), START_TIMEOUT_MS).unref();
  });

  /**
   * The address of a window.
   * @param {string | undefined} folder
   * @param {Record<string, string>} [paths] VS Code's start-up options that name a path, such as `openFile`.
   */
  const address = (folder, paths = {}) => {
    const payload = Object.entries(paths).map(([option, file]) => [
      option,
      `vscode-remote://${new URL(origin).host}${file.split('/').map(encodeURIComponent).join('/')}`,
    ]);
    const query = new URLSearchParams({ ...(folder ? { folder } : {}), payload: JSON.stringify(payload) });
    return `${origin}/?${query}`;
  };
  return { origin, password, address, ended, stop };
}
