// node duckdb.mjs SQL: DuckDB as a process of its own, like every other peer. It prints the rows as JSON.
import { DuckDBConnection } from '@duckdb/node-api';

const connection = await DuckDBConnection.create();
console.log(JSON.stringify((await connection.runAndReadAll(process.argv[2])).getRowsJson()));
