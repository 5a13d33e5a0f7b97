// The `plot` command.
import { Option, type Command } from 'commander';
import type { PlotChoice } from '../chart/model';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { resolveColumns, splitColumnList } from '../rows/columns';
import type { Table, TableOptions } from '../tables/model';
import { wholeNumber, withReadingFlags, withText, type ReadingFlags } from './reading';
import { tableOptionsOf, withTableFlags } from './tables';
import { withTarget, withTargetFlags, type TargetFlags } from './target';

interface PlotFlags extends ReadingFlags, TargetFlags, TableOptions {
  y: string;
  x?: string;
  table?: number;
  histogram?: boolean;
  perFrame?: boolean;
  log?: 'x' | 'y' | 'xy';
}

export function addPlotCommand(program: Command): void {
  const command = program
    .command('plot')
    .description('draw columns of a table, as SVG or PDF, or give the points as JSON')
    .argument('<file>', 'a file, or - for standard input')
    .requiredOption('-y <columns>', 'the columns to draw, by name or by number from 1: x,y,6-8')
    .option('-x <column>', "the column to draw them against (default: the row's number)")
    .option(
      '--table <n>',
      'the table, as `wordspace tables` numbers them (default: 1)',
      wholeNumber(1, LIMITS.kindsOfRows),
    )
    .addOption(new Option('--histogram', 'count the values in bars').conflicts(['x', 'perFrame']))
    .addOption(new Option('--per-frame', "draw each frame's mean and range").conflicts('x'))
    .addOption(new Option('--log <axes>', 'make these axes logarithmic').choices(['x', 'y', 'xy']));
  withTargetFlags(command, 'the file to write, ending in .svg, .pdf or .json, or - for JSON on standard output');
  withReadingFlags(withTableFlags(command)).action(async (file: string, flags: PlotFlags) => {
    const { formatPlot, plotFormatOf } = await import('../plot/formats');
    const { readPlot } = await import('../plot/read-plot');
    const format = flags.output === '-' ? 'json' : plotFormatOf(flags.output);
    const request = {
      tableOptions: tableOptionsOf(flags),
      table: flags.table ?? 1,
      choose: (table: Table) => choiceOf(flags, table),
    };
    const nameFile = (error: unknown): never => {
      const isUsage = error instanceof WordspaceError && error.kind === 'usage';
      throw isUsage ? new WordspaceError('usage', `${file}: ${error.message}`) : error;
    };
    await withText(file, { ...flags, rereadable: true }, (text, options) =>
      withTarget(text, flags, async (write) =>
        write(await formatPlot(await readPlot(text, { ...options, ...request }).catch(nameFile), format)),
      ),
    );
  });
}

function choiceOf({ x, y, histogram, perFrame, log }: PlotFlags, table: Table): PlotChoice {
  const named = { ...table, names: table.columns.map(({ name }) => name ?? '') };
  const columnsIn = (list: string): number[] => [...new Set(resolveColumns(named, splitColumnList(list)))];
  const across = x === undefined ? [] : columnsIn(x);
  if (across.length > 1) throw new WordspaceError('usage', '-x takes one column');
  return {
    table: table.id,
    y: columnsIn(y),
    x: across.at(0),
    against: histogram ? 'count' : perFrame ? 'frame' : x === undefined ? 'row' : 'column',
    logX: log?.includes('x'),
    logY: log?.includes('y'),
  };
}
