// An aggregation, a sort and a join that each need twice --memory-limit. See docs/operations.md.
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { residentMegabytes } from '../../bench/memory.ts';
import { startServer } from '../support/server.ts';
import { verdict } from './support.ts';

const GROUPS = 40_000_000;
const ROWS = 10_000_000;
/** It shares no factor with ROWS, so the keys are the row numbers in another order. */
const STRIDE = 7919;

const wideRows = (key) => `(SELECT ${key} AS k, lpad(CAST(id AS STRING), 104, '0') AS text FROM range(${ROWS}))`;
const SHUFFLED = wideRows(`id * ${STRIDE} % ${ROWS}`);

const server = await startServer({ args: ['--memory-limit', '512MB', '--threads', '2'] });
const client = await server.connect();

async function gives(text, expected) {
  return String((await client.query({ text, rowMode: 'array' })).rows) === String(expected);
}

const CHECKS = {
  'an aggregation of 40M groups': () => {
    const groups = `SELECT count(*) AS n, sum(id) AS total, max(id) AS most FROM range(${GROUPS}) GROUP BY id * 104729`;
    return gives(`SELECT count(*), max(n), sum(total), count_if(total = most) FROM (${groups})`, [
      GROUPS,
      1,
      (GROUPS * (GROUPS - 1)) / 2,
      GROUPS,
    ]);
  },
  'a sort of 1.1 GB': async () => {
    const { body } = await fetch(`${server.url}/v1/query`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept: 'text/csv' },
      body: JSON.stringify({ sql: `SELECT text FROM ${SHUFFLED} ORDER BY k` }),
    });
    let [row, misplaced] = [-1, 0];
    const lines = createInterface({ input: Readable.fromWeb(body) }).on('line', (line) => {
      if (row >= 0 && (Number(line.slice(-8)) * STRIDE) % ROWS !== row) misplaced++;
      row++;
    });
    await new Promise((resolve) => lines.on('close', resolve));
    return row === ROWS && misplaced === 0;
  },
  'a join of 1.1 GB with 1.1 GB': () => {
    const matches = `CAST(right(a.text, 8) AS BIGINT) * ${STRIDE} % ${ROWS} = CAST(right(b.text, 8) AS BIGINT)`;
    return gives(`SELECT count(*), count_if(${matches}) FROM ${SHUFFLED} a JOIN ${wideRows('id')} b USING (k)`, [
      ROWS,
      ROWS,
    ]);
  },
};

for (const [name, check] of Object.entries(CHECKS)) {
  if (!name.includes(process.argv[2] ?? '')) continue;
  const start = performance.now();
  const isRight = await check().catch((error) => console.log(error.message));
  const [seconds, peak] = [(performance.now() - start) / 1000, residentMegabytes(server.pid, 'peak')];
  verdict(
    isRight && peak < 1000,
    `${name}: ${isRight ? 'right' : 'wrong'} in ${seconds.toFixed(0)} s; peak so far ${peak.toFixed(0)} MB`,
  );
}
await server.stop();
