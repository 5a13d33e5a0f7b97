// Stops a regular expression that would run for ages, such as (a+)+b, without ending the thread that it runs in.
import vm from 'node:vm';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';

let timer: { script: vm.Script; context: { work?: () => void } } | undefined;

/** Only `vm` can interrupt a match. A call costs about 0.1 ms, and what `work` has changed by then stays changed. */
export function stopIfRunaway(work: () => void, milliseconds: number = 1000 * LIMITS.patternSeconds): void {
  const { script, context } = (timer ??= { script: new vm.Script('work()'), context: vm.createContext({}) });
  context.work = work;
  try {
    script.runInContext(context, { timeout: milliseconds });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
      const advice = 'a leading .* or a repeat within a repeat, as in (a+)+, is the usual cause';
      throw new WordspaceError('limit', `the regular expression took too long and was stopped; ${advice}`);
    }
    // The engine compiles at the first match, and gives up on a deep stack.
    if (error instanceof SyntaxError || error instanceof RangeError)
      throw new WordspaceError('limit', 'the regular expression is too large or too deeply nested');
    throw error;
  } finally {
    context.work = undefined;
  }
}
