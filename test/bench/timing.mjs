// Runs commands in turn, so that a slow spell of the machine hits them all alike.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

// With NODE_EXTRA_CA_CERTS set, each start of Node reads a bundle of certificates.
const environment = () => ({ ...process.env, LC_ALL: 'C.UTF-8', NODE_EXTRA_CA_CERTS: undefined });
const memoryFile = path.join(os.tmpdir(), `wordspace-bench-${process.pid}`);

export function versionOf(...command) {
  const { stdout, status } = spawnSync(command[0], command.slice(1), { encoding: 'utf8', env: environment() });
  return status === 0 ? stdout.split('\n')[0] : undefined;
}

const hasGnuTime = versionOf('time', '--version')?.includes('GNU') === true;

/** Linux counts what a process reads, and adds that to its parent's count when it ends. Elsewhere this is NaN. */
export function bytesReadBy(pid) {
  const file = `/proc/${pid}/io`;
  return fs.existsSync(file) ? Number(/^rchar: (\d+)/.exec(fs.readFileSync(file, 'utf8'))[1]) : NaN;
}

/** In bytes, on Linux. There a process's own `maxRSS` starts at its parent's, which may have held a whole input. */
export function peakMemoryOf(pid) {
  const file = `/proc/${pid}/status`;
  return fs.existsSync(file) ? 1024 * Number(/^VmHWM:\s+(\d+)/m.exec(fs.readFileSync(file, 'utf8'))[1]) : undefined;
}

/** `stdin` and `stdout` name files. Without `stdout` the output is returned, unless it is `discarded`. */
function runOnce({ command, stdin, stdout, discarded, before }, withMemory) {
  before?.();
  const files = [stdin && fs.openSync(stdin, 'r'), stdout && fs.openSync(stdout, 'w')];
  const [program, ...args] = withMemory ? ['time', '-f', '%M', '-o', memoryFile, ...command] : command;
  const readBefore = bytesReadBy(process.pid);
  const started = performance.now();
  const run = spawnSync(program, args, {
    env: environment(),
    stdio: [files[0] ?? 'ignore', files[1] ?? (discarded ? 'ignore' : 'pipe'), 'pipe'],
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - started) / 1000;
  const bytesRead = bytesReadBy(process.pid) - readBefore - (run.stdout?.length ?? 0);
  for (const file of files) if (file) fs.closeSync(file);
  if (run.error?.code === 'ENOENT' || run.status === 127) return undefined;
  if (run.status !== 0) throw new Error(`${command.join(' ')} failed: ${run.error ?? run.stderr}`);
  const megabytes = withMemory ? (Number(fs.readFileSync(memoryFile, 'utf8')) * 1024) / 1e6 : undefined;
  fs.rmSync(memoryFile, { force: true });
  return { seconds, megabytes, bytesRead, output: run.stdout?.toString() ?? '' };
}

export function quantile(values, share) {
  return values.toSorted((one, other) => one - other)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

/** For each contender its median, spread, memory and output; undefined for one that is not installed. */
export function race(contenders, runs) {
  const entries = Object.entries(contenders);
  // The first round fills the page cache and measures memory, and is not timed.
  const first = entries.map(([, contender]) => runOnce(contender, hasGnuTime));
  const rounds = Array.from({ length: runs }, () =>
    entries.map(([, contender], index) => first[index] && runOnce(contender, false).seconds),
  );
  return Object.fromEntries(
    entries.map(([name], index) => {
      const times = rounds.map((round) => round[index]);
      return [
        name,
        first[index] && {
          ...first[index],
          seconds: quantile(times, 0.5),
          least: Math.min(...times),
          most: Math.max(...times),
        },
      ];
    }),
  );
}
