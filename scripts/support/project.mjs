import fs from 'node:fs';
import path from 'node:path';
import { npm, root } from './commands.mjs';

/** @param {string} folder */
export const readManifest = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));

export const manifest = readManifest(root);

/** Where `npm run package` puts the extension. */
export const vsix = path.join(root, `${manifest.name}-${manifest.version}.vsix`);

/** Takes a checkout in any state, a fresh clone included, to a current dist/. */
export function installAndBuild() {
  const installed = Object.entries(manifest.devDependencies).every(([name, version]) => {
    const folder = path.join(root, 'node_modules', name);
    return fs.existsSync(path.join(folder, 'package.json')) && readManifest(folder).version === version;
  });
  // No dependency needs its install script, and ours would only build a second time.
  if (!installed) npm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  npm(['run', '--silent', 'build']);
}
