// The entry point of a worker thread.
import { parentPort, workerData } from 'node:worker_threads';
import { searchPass } from './analysis/search';
import { summaryPass } from './analysis/summary';
import { vocabularyPass } from './analysis/vocabulary-pass';
import { columnTypesPass } from './export/column-types';
import { matchingLinesPass } from './export/matching-lines';
import { npyPass } from './export/npy';
import { parquetPass } from './export/parquet-pages';
import { tableTextPass } from './export/table-text';
import { shapePass } from './report/shape-pass';
import { countValuesPass } from './rows/count-values';
import { readRowsPass } from './rows/read-rows';
import { serveJobs } from './scan/serve-jobs';
import { countMatchesPass } from './search/count-matches';
import { pickLinesPass } from './search/pick-lines';
import { proseWordPass } from './search/prose-counts';
import { wordFilterPass } from './store/word-filter-pass';
import { describePass } from './tables/pass';
import { pickRowsPass } from './viewer/row-picker';
import { useKernelModule } from './words/kernel';

if (!parentPort) throw new Error('worker.js runs only as a worker thread');
useKernelModule(workerData as WebAssembly.Module);
serveJobs(parentPort, [
  summaryPass,
  searchPass,
  pickLinesPass,
  countMatchesPass,
  proseWordPass,
  vocabularyPass,
  describePass,
  readRowsPass,
  countValuesPass,
  matchingLinesPass,
  tableTextPass,
  columnTypesPass,
  npyPass,
  parquetPass,
  pickRowsPass,
  shapePass,
  wordFilterPass,
]);
