/** Takes a file, and a `ColumnLink` or the `offset` of a field. With neither, it plots the column at the cursor. */
export const PLOT_COMMAND = 'wordspace.plotColumn';
