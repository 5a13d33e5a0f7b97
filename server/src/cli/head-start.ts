// Starts a worker for a large file while the command line is still loading, which is why it is imported first.
// Counting a gigabyte takes little longer than Node takes to start.
import fs from 'node:fs';
import { availableParallelism } from 'node:os';
import { needsRelaunch } from '../relaunch';
import { pool } from '../scan/pool';

/** Every pass uses a second thread from this size on. */
const WORTH_A_WORKER = 256 * 1024 * 1024;

function isLargeFile(argument: string): boolean {
  try {
    return (fs.statSync(argument, { throwIfNoEntry: false })?.size ?? 0) > WORTH_A_WORKER;
  } catch {
    // It may be no path at all. If it is one, reading it will say what is wrong.
    return false;
  }
}

const words = process.argv.slice(2, 10);
const usesOneThread = words[0] === 'export' || /--jobs[= ]1\b/.test(process.argv.join(' '));

if (!usesOneThread && availableParallelism() > 1 && words.some(isLargeFile) && !needsRelaunch()) {
  // The worker starts while the rest of the command line is loading.
  pool.prepare(1);
  // Optimising the little JavaScript around the kernel would take a core from it. The flag is set late, since a
  // worker that starts under other flags cannot use Node's compiled code.
  const judgesRows = ['check', 'index', 'plot', 'report', 'tables'].includes(words[0]);
  if (!judgesRows)
    pool.workers.at(0)?.once('online', () => void import('node:v8').then((v8) => v8.setFlagsFromString('--no-opt')));
}
