import { scan, type ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import { isEnabled } from './collector';
import type { EditLog } from './edit-log';
import { Judge } from './judge';
import type { Findings, FindingSwitches } from './model';
import { readRecords, rowsPass, type Ending } from './records';

/** Finds what would break a parser. `edits`, if given, is filled with the fixes that cannot change a value. */
export async function check(
  text: Text,
  switches: FindingSwitches = {},
  options: ScanOptions = {},
  edits?: EditLog,
): Promise<Findings & { usualEnding: Ending | undefined }> {
  const judge = new Judge(text, switches, edits);
  await scan(text, rowsPass, {
    ...options,
    params: { marksTrailingBlanks: isEnabled('trailing-blanks', switches), withEdits: edits !== undefined },
    consume: (batches) => batches.forEach((records) => readRecords(records, judge.takeMark, judge.takeRows)),
  });
  return judge.finish();
}
