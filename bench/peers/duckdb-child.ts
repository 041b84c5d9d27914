// The process that `child.ts` talks to for DuckDB. Its argument is the number of threads.
import { createInterface } from 'node:readline';
import { DOUBLE, DuckDBInstance, DuckDBScalarFunction } from '@duckdb/node-api';

const instance = await DuckDBInstance.create(':memory:', {
  threads: process.argv[2],
  default_null_order: 'nulls_first_on_asc_last_on_desc',
});
const connection = await instance.connect();

// The functions of the `udf` suite. DuckDB has one kind in JavaScript, which is given a chunk at a time.
// `density` has the loop of DuckDB's own example. `densities` asks for the row count once, which is much faster.
for (const name of ['density', 'densities']) {
  connection.registerScalarFunction(
    DuckDBScalarFunction.create({
      name,
      parameterTypes: [DOUBLE],
      returnType: DOUBLE,
      mainFunction(_, input, output) {
        const xs = input.getColumnVector(0);
        const rows = name === 'densities' ? input.rowCount : undefined;
        for (let row = 0; row < (rows ?? input.rowCount); row++) {
          const x = xs.getItem(row) as number;
          output.setItem(row, Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI));
        }
        output.flush();
      },
    }),
  );
}

async function answer(sql: string): Promise<object> {
  try {
    const start = performance.now();
    const result = await connection.runAndReadAll(sql);
    const ms = performance.now() - start;
    return { ms, rows: result.getRows().map((row) => row.map((value) => (value === null ? null : String(value)))) };
  } catch (error) {
    return { error: String(error) };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(await answer(JSON.parse(line))));
}
