// The commands that the benchmark races.
import fs from 'node:fs';
import path from 'node:path';
import { versionOf } from './timing.mjs';

const CLI = path.join(import.meta.dirname, '..', '..', 'dist', 'cli.js');
export const ours = (...args) => ({ command: [process.execPath, CLI, ...args] });
/** Makes our command line and server forget what they have stored. main.mjs sets the folder. */
export const forgetIndexes = () => fs.rmSync(process.env.WORDSPACE_INDEX_DIR, { recursive: true, force: true });
const WC = versionOf('wc', '--version')?.includes('GNU') ? 'wc' : 'gwc';
export const wc = (file) => ({ command: [WC, file] });
export const cat = (file) => ({ command: ['cat', file], discarded: true });
export const duckdb = (sql) => ({ command: [process.execPath, path.join(import.meta.dirname, 'duckdb.mjs'), sql] });
