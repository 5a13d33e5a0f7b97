// A worker's side of the scans: it takes blocks from the most urgent job, and reports their results.
import { constants, getPriority, setPriority } from 'node:os';
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import { FileSource } from '../bytes/file-source';
import { cancelled, explain } from '../errors';
import { borrowKernel, type KernelSize } from '../words/kernel';
import { BlockScanner } from './block-scanner';
import { Ledger } from './ledger';
import type { Job, Reply, Report } from './messages';
import type { Pass } from './pass';

type Step = 'worked' | 'waiting';
type Send = (report: Report, handedOver?: ArrayBufferView[]) => void;

/** Does one job, a block or a leftover for each step, so that a more urgent job can cut in. */
async function* work(job: Job, passes: Pass<unknown, unknown>[], send: Send): AsyncGenerator<Step> {
  const ledger = new Ledger(job.ledger);
  const loans: ReturnType<typeof borrowKernel>[] = [];
  let scanner: BlockScanner | undefined;
  const stopIfCancelled = (): undefined => {
    if (ledger.isCancelled) throw cancelled();
  };
  ledger.join();
  try {
    // Before any block is claimed: a worker that gets no memory leaves them all to the other threads.
    for (const pass of passes) {
      const loan = borrowIfPossible(pass.kernel);
      if (!loan) return send({ type: 'done' });
      loans.push(loan);
    }
    const assignments = passes.map((pass, at) => ({ pass, plan: job.passes[at].plan, kernel: loans[at].kernel }));
    for (let claim = ledger.claim(job.grid.blockCount); claim !== 'done'; claim = ledger.claim(job.grid.blockCount)) {
      if (claim !== 'wait') {
        scanner ??= new BlockScanner(job.grid, assignments, () => new FileSource(job.file), stopIfCancelled);
        const results = await scanner.scan(claim);
        const arrays = scanner.visitors.flatMap(
          (visitor, at) => (results[at] && visitor.arraysOf?.(results[at].part)) ?? [],
        );
        send({ type: 'block', index: claim, results }, arrays);
      }
      yield claim === 'wait' ? 'waiting' : 'worked';
    }
    stopIfCancelled();
    for (const [pass, visitor] of (scanner?.visitors ?? []).entries()) {
      for (const part of visitor.leftovers?.() ?? []) {
        while (!ledger.hasRoomForLeftover && !ledger.isCancelled) yield 'waiting';
        stopIfCancelled();
        ledger.countLeftover(1);
        send({ type: 'leftover', pass, part });
        yield 'worked';
      }
    }
    send({ type: 'done' });
  } catch (error) {
    const { kind, message } = explain(error, job.file.name);
    send({ type: 'done', failure: { kind, message } });
  } finally {
    for (const loan of loans) loan.giveBack();
  }
}

function borrowIfPossible(size: KernelSize): ReturnType<typeof borrowKernel> | undefined {
  try {
    return borrowKernel(size);
  } catch (error) {
    if (explain(error).kind === 'limit') return undefined;
    throw error;
  }
}

/** Only on Linux does a thread have a priority of its own. */
function lowerPriority(): void {
  try {
    if (process.platform === 'linux' && getPriority() < constants.priority.PRIORITY_BELOW_NORMAL)
      setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // A sandbox may forbid it. Requests then only wait a little longer.
  }
}

export function serveJobs(port: MessagePort, passes: Pass<unknown, unknown>[]): void {
  /** Most urgent first; among equals, the one that has waited longest. */
  const queue: { priority: number; steps: AsyncGenerator<Step> }[] = [];
  let isRunning = false;

  const enqueue = (entry: (typeof queue)[number]): void => {
    queue.splice(queue.findLastIndex(({ priority }) => priority >= entry.priority) + 1, 0, entry);
  };

  /** False if every job has to wait. */
  const stepOnce = async (): Promise<boolean> => {
    for (const entry of [...queue]) {
      const step = await entry.steps.next();
      if (step.value === 'waiting') continue;
      queue.splice(queue.indexOf(entry), 1);
      if (!step.done) enqueue(entry);
      return true;
    }
    return false;
  };

  const run = async (): Promise<void> => {
    isRunning = true;
    while (queue.length > 0) await ((await stepOnce()) ? setImmediate() : setTimeout(1));
    isRunning = false;
  };

  port.on('message', (job: Job) => {
    if (job.yieldsToCaller) lowerPriority();
    const wanted = job.passes.map(({ name }) => {
      const pass = passes.find((listed) => listed.name === name);
      if (!pass) throw new Error(`the pass "${name}" is not listed in worker.ts`);
      return pass;
    });
    const send: Send = (report, handedOver = []) => {
      const buffers = handedOver.map(({ buffer }) => buffer as ArrayBuffer);
      port.postMessage({ id: job.id, report } satisfies Reply, buffers);
    };
    enqueue({ priority: job.priority, steps: work(job, wanted, send) });
    if (!isRunning) void run();
  });
}
