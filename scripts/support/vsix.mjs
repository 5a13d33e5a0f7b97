import fs from 'node:fs';
import { createRequire } from 'node:module';
import { root } from './commands.mjs';
import { vsix } from './project.mjs';

const MAX_BYTES = 3_000_000;

/** Packs what is in dist/ as the extension. */
export async function writeVsix() {
  /** @type {typeof import('@vscode/vsce')} */
  const vsce = createRequire(import.meta.url)('@vscode/vsce');
  await vsce.createVSIX({
    cwd: root,
    packagePath: vsix,
    dependencies: false,
    allowMissingRepository: true,
    // The extension's page can show no picture or link that has no public address, so it has a text of its own.
    readmePath: 'client/README.md',
  });
  const { size } = fs.statSync(vsix);
  if (size > MAX_BYTES) throw new Error(`${vsix} has ${size} bytes, and may have ${MAX_BYTES}.`);
}
