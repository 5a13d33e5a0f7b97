// Applies the fixes of `check` to a text's bytes, as they are read.
import { Syntax } from '../../kernel/shared/tables';
import { streamBytes } from '../bytes/byte-source';
import { encodeAscii } from '../bytes/encoding';
import { StreamSource } from '../bytes/stream-source';
import { check, type CheckOptions } from '../findings/check';
import { EditLog, type Edit } from '../findings/edit-log';
import type { FindingCode, FindingSwitches, FindingTotals } from '../findings/model';
import { hasSyntax, type Dialect } from '../tables/dialect';
import { guessDialect } from '../tables/guess-dialect';
import { counted } from '../wording';
import type { Text } from '../words/text';
import { withRowEndings } from './line-copies';
import type { ExportOptions } from './options';

const FIX_PHRASES: Partial<Record<FindingCode, [noun: string, done: string]>> = {
  'fused-fields': ['fused word', 'split'],
  'lookalike-character': ['number', 'cleared of lookalike characters'],
  'unusual-space': ['unusual space', 'made plain'],
  'invisible-character': ['field', 'cleared of invisible characters'],
  'stray-tab': ['row', 'cleared of stray tabs'],
  'trailing-blanks': ['line', 'cleared of trailing blanks'],
};

/** A text with its fixes applied, and the options that do the rest of them. */
export interface FixedText {
  text: Text;
  options: ExportOptions;
  dialect: Dialect;
  /** Complete once the text has been read. */
  changes(): string[];
}

/** Checks the whole text first, since what is a fault depends on the rows after it too. */
export async function withFixes<Result>(
  text: Text,
  options: ExportOptions,
  control: CheckOptions & { switches?: FindingSwitches },
  work: (fixed: FixedText) => Promise<Result>,
): Promise<Result> {
  const log = new EditLog();
  const fixed: FindingTotals = {};
  const { from = 1, to = Infinity } = options.lines ?? {};
  try {
    const { totals, usualEnding } = await check(text, control.switches, control, log);
    const dialect = await guessDialect(text, control.tableOptions);
    const dropsBom = totals['byte-order-mark'] !== undefined;
    const bytes = applyEdits(text, dropsBom ? text.bomLength : 0, log.confirmed(), ({ code, startsFinding, line }) => {
      if (startsFinding && line >= from && line <= to) fixed[code] = (fixed[code] ?? 0) + 1;
    });
    const edited = streamOf({ ...text, bomLength: dropsBom ? 0 : text.bomLength }, bytes);
    // No option writes lone CRs, and LF is what every program reads.
    const eol = usualEnding && !options.eol && !options.format ? (usualEnding === 'crlf' ? 'crlf' : 'lf') : undefined;
    let endings = 0;
    const countEnding = (line: number): void => void (endings += Number(line >= from && line <= to));
    const mayBreakCells = eol && dialect.delimiter !== '' && hasSyntax(dialect, Syntax.Quotes);
    const changes = (): string[] => {
      const mended = Object.entries(FIX_PHRASES).flatMap(([code, [noun, done]]) => {
        const count = fixed[code as FindingCode];
        return count ? [`${counted(count, noun)} ${done}`] : [];
      });
      const left = sum({ ...totals, 'byte-order-mark': 0, 'mixed-line-endings': 0 }) - sum(fixed);
      const remainder = left > 0 && !options.lines ? [`${counted(left, 'finding')} left, with no safe fix`] : [];
      const rewritten = endings > 0 ? [`${counted(endings, 'line ending')} changed to ${eol?.toUpperCase()}`] : [];
      return [...rewritten, ...mended, ...(dropsBom ? ['byte-order mark removed'] : []), ...remainder];
    };
    return await work({
      text: mayBreakCells
        ? streamOf(edited, withRowEndings(edited, dialect, eol, countEnding, control.chunkSize))
        : edited,
      options: mayBreakCells ? options : { ...options, eol: options.eol ?? eol },
      dialect,
      changes,
    });
  } finally {
    log.dispose();
  }
}

/** A text that is read like `text`, but has these bytes, and for one pass only. */
export function streamOf(text: Text, bytes: AsyncIterable<Uint8Array>): Text {
  const source = new StreamSource(bytes);
  return { ...text, length: undefined, source: () => source };
}

function sum(totals: FindingTotals): number {
  return Object.values(totals).reduce((total, count) => total + count, 0);
}

async function* applyEdits(
  text: Text,
  from: number,
  batches: AsyncGenerator<Edit[]>,
  onEdit: (edit: Edit) => void,
): AsyncGenerator<Buffer> {
  let edits: Edit[] | undefined = [];
  let index = 0;
  let start = from;
  /** The first offset that has been neither passed on nor replaced. */
  let next = from;
  for await (const bytes of streamBytes(text.source(), from)) {
    const end = start + bytes.length;
    const parts: Buffer[] = [];
    while (edits && (index === edits.length || edits[index].offset < end)) {
      if (index === edits.length) {
        [edits, index] = [(await batches.next()).value as Edit[] | undefined, 0];
        continue;
      }
      const edit = edits[index++];
      parts.push(bytes.subarray(next - start, edit.offset - start), encodeAscii(edit.text, text.encoding));
      next = edit.offset + edit.byteLength;
      onEdit(edit);
    }
    yield Buffer.concat([...parts, bytes.subarray(next - start)]);
    next = Math.max(next, end);
    start = end;
  }
}
