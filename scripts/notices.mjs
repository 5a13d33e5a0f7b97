// Writes the licences of the packages that the build really bundled. A bundle's source map lists its inputs.
import fs from 'node:fs';
import path from 'node:path';
import { main, root } from './support/commands.mjs';
import { readManifest } from './support/project.mjs';

const dist = path.join(root, 'dist');

await main(() => {
  const bundles = fs
    .readdirSync(dist, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(js|css)$/.test(name));
  // The kernel holds parts of AssemblyScript's standard library.
  const folders = new Set([path.join(root, 'node_modules', 'assemblyscript'), ...bundles.flatMap(packagesIn)]);
  const notices = [...new Set([...folders].map(notice))].sort();
  const heading = 'Wordspace includes code from these packages, each under its own licence.';
  fs.writeFileSync(path.join(dist, 'THIRD-PARTY-NOTICES.txt'), [heading, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`));
});

/** @param {string} bundle */
function packagesIn(bundle) {
  const map = path.join(dist, `${bundle}.map`);
  if (!fs.existsSync(map)) throw new Error(`dist/${bundle} has no source map, so its licences cannot be listed.`);
  /** @type {{ sources: string[] }} */
  const { sources } = JSON.parse(fs.readFileSync(map, 'utf8'));
  return sources
    .flatMap((source) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(source)?.[0] ?? [])
    .map((folder) => path.resolve(path.dirname(map), decodeURIComponent(folder)));
}

/** @param {string} folder */
function notice(folder) {
  const { name, version, license } = readManifest(folder);
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file.`);
  const texts = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}
