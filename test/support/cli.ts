import { spawnSync } from 'node:child_process';
import { assetPath } from './assets';

export const CLI = assetPath('cli.js');

/** Runs the built command line. */
export function wordspace(args, { input = undefined, nodeArgs = [] } = {}) {
  const run = spawnSync(process.execPath, [...nodeArgs, CLI, ...args], { input, maxBuffer: 1 << 28, timeout: 110_000 });
  return {
    status: run.status,
    bytes: run.stdout,
    stderr: run.stderr.toString(),
    get stdout() {
      return run.stdout.toString();
    },
    get json() {
      return JSON.parse(run.stdout.toString());
    },
  };
}

const REPORT_MEMORY = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/** The same, with the whole process's peak memory in MB. */
export function measured(args) {
  const run = wordspace(args, { nodeArgs: ['--import', REPORT_MEMORY] });
  return Object.assign(run, { megabytes: Number(/peak (\d+)/.exec(run.stderr)[1]) / 1024 });
}
