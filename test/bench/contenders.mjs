// The commands that the benchmark races.
import path from 'node:path';
import { versionOf } from './timing.mjs';

const CLI = path.join(import.meta.dirname, '..', '..', 'dist', 'cli.js');
export const ours = (...args) => ({ command: [process.execPath, CLI, ...args] });
const WC = versionOf('wc', '--version')?.includes('GNU') ? 'wc' : 'gwc';
export const wc = (file) => ({ command: [WC, file] });
export const cat = (file) => ({ command: ['cat', file], discarded: true });
export const duckdb = (sql) => ({ command: [process.execPath, path.join(import.meta.dirname, 'duckdb.mjs'), sql] });
