// Under a limit on address space, starts this program again with the flag that lets it fit, and stands in for it.
import type { Serializable, StdioOptions } from 'node:child_process';
import fs from 'node:fs';
import { constants } from 'node:os';
import { addressSpaceLimit, canHaveLeanMemory, hasLeanMemory, LEAN_MEMORY_FLAG } from './address-space';

/** Set in the environment of the second process. */
const RELAUNCHED = 'WORDSPACE_RELAUNCHED';
/** Ctrl+C reaches both processes. The child gets this long to clean up before it is sent the signal again. */
const SIGNAL_DELAY_MILLISECONDS = 100;

export function needsRelaunch(): boolean {
  return addressSpaceLimit() < Infinity && !hasLeanMemory() && canHaveLeanMemory();
}

/** Runs `program` in this process if it fits here, and otherwise in a second one. */
export function runWithinLimits(program: () => void): void {
  if (needsRelaunch()) return void relaunch();
  if (process.env[RELAUNCHED]) endWithParent();
  program();
}

/** Hands on the streams, a client's messages and signals, and ends the way the child does. */
async function relaunch(): Promise<void> {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [LEAN_MEMORY_FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: descriptorsToPass(),
    // glibc would reserve another 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: '4', ...process.env, [RELAUNCHED]: '1' },
  });
  child.on('error', (error) => {
    process.stderr.write(`wordspace: Node could not be started again with ${LEAN_MEMORY_FLAG}: ${error.message}\n`);
    process.exit(2);
  });

  if (process.send) {
    // A message that cannot be sent means that one side has ended, which is dealt with below.
    const ignoreFailure = (): void => {};
    process.on('message', (message) => child.send(message as Serializable, ignoreFailure));
    child.on('message', (message) => process.send?.(message, ignoreFailure));
    process.on('disconnect', () => child.kill());
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => setTimeout(() => child.kill(signal), SIGNAL_DELAY_MILLISECONDS));
  child.on('close', (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(signal ? 128 + constants.signals[signal] : status);
  });
}

/** The standard streams, those that an argument names, as `<(zcat a.gz)` does, and a channel. */
function descriptorsToPass(): StdioOptions {
  const named = [...process.argv.join(' ').matchAll(/\/(?:dev|proc\/self)\/fd\/(\d+)/g)]
    .filter(([path]) => fs.existsSync(path))
    .map(([, descriptor]) => Number(descriptor));
  const passed = [0, 1, 2, ...named];
  const slots = Array.from({ length: Math.max(...passed) + 1 }, (_, slot) => (passed.includes(slot) ? slot : 'ignore'));
  return [...slots, 'ipc'];
}

/** The parent cannot pass SIGKILL on, but its channel closes when it dies. */
function endWithParent(): void {
  delete process.env[RELAUNCHED];
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
}
