import fs from 'node:fs';
import path from 'node:path';
import { root } from './commands.mjs';
import { DECODERS } from './decoders.mjs';
import { FONTS } from './fonts.mjs';
import { readManifest } from './project.mjs';

/**
 * Writes the licences of the packages that really went into the bundles.
 * @param {import('esbuild').Metafile[]} builds
 */
export function writeNotices(builds) {
  const bundled = builds
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  // The kernel holds parts of AssemblyScript's standard library.
  const folders = new Set(['node_modules/assemblyscript', FONTS, ...DECODERS.map(({ folder }) => folder), ...bundled]);
  const notices = [...new Set([...folders].map((folder) => notice(path.resolve(root, folder))))].sort();
  const heading = 'Wordspace includes code from these packages, each under its own licence.';
  const text = [heading, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`);
  fs.writeFileSync(path.join(root, 'dist', 'THIRD-PARTY-NOTICES.txt'), `${text}\n`);
}

/** @param {string} folder */
function notice(folder) {
  const { name, version, license, author } = readManifest(folder);
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim());
  // dfa names its author and its licence in its manifest, and has no text of it.
  if (texts.length === 0) texts.push(name === 'dfa' ? `By ${author}, under the ${license} licence.` : bannerOf(folder));
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/**
 * xz-decompress has no licence file, and names its authors and licences at the top of its code.
 * @param {string} folder
 */
function bannerOf(folder) {
  const { name, main = 'index.js' } = readManifest(folder);
  const banner = /^\/\*![^]*?\*\//.exec(fs.readFileSync(path.join(folder, main), 'utf8'))?.[0];
  if (!banner) throw new Error(`${name} is bundled, but has no licence file.`);
  return banner;
}
