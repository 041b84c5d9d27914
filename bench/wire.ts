// The cost of the protocol and of planning, against PostgreSQL: tiny prepared queries, and a large result.
import { deepStrictEqual } from 'node:assert';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { median } from './measure.ts';
import { startServer } from './peers/firesteel.ts';
import { POSTGRES_BIN, POSTGRES_MISSING, startPostgres } from './peers/postgres.ts';

const USER = 'bench';
const ROWS = 1_000_000;
const CALLS_PER_RUN = 1000;
const WARM_UP_RUNS = 3;

const COLUMNS = `CAST(id AS INT) AS id, 'item ' || CAST(id AS VARCHAR(20)) AS name, CAST(id * 0.25 AS DECIMAL(12, 2)) AS price,
  DATE '2020-01-01' + CAST(id % 1000 AS INT) AS made`;

type Target = Readonly<{ port: number; database: string; client: pg.Client }>;
type Measured = Readonly<{ ms: number; answer: unknown }>;

function preparedQuery(name: string, text: string): (target: Target) => Promise<Measured> {
  return async ({ client }) => {
    const [times, answer]: [number[], unknown[]] = [[], []];
    for (let call = 0; call < CALLS_PER_RUN; call++) {
      const start = performance.now();
      const { rows } = await client.query({ name, text, values: [(call * 7919) % ROWS], rowMode: 'array' });
      times.push(performance.now() - start);
      answer.push(rows);
    }
    return { ms: median(times), answer };
  };
}

async function allRowsToPsql({ port, database }: Target): Promise<Measured> {
  const flags = ['-XAt', '-h', '127.0.0.1', '-p', String(port), '-U', USER, '-d', database];
  const start = performance.now();
  const { stdout } = await promisify(execFile)(join(POSTGRES_BIN, 'psql'), [...flags, '-c', 'SELECT * FROM items'], {
    maxBuffer: 2 ** 28,
  });
  return { ms: performance.now() - start, answer: stdout };
}

const CASES = [
  ['prepared, no table', preparedQuery('sum', 'SELECT CAST($1 AS INT) + 1 AS next'), WARM_UP_RUNS],
  ['prepared, by key', preparedQuery('key', 'SELECT name, price FROM items WHERE id = $1'), WARM_UP_RUNS],
  ['1M rows to psql', allRowsToPsql, 1],
] as const;

async function connect(port: number, database: string, setUp: string): Promise<Target> {
  const client = new pg.Client({ host: '127.0.0.1', port, user: USER, database });
  await client.connect();
  await client.query(setUp);
  return { port, database, client };
}

/** The two servers take turns, and must give the same answers. */
export async function measureWire(threads: number, runs: number): Promise<void> {
  if (POSTGRES_MISSING) throw new Error(POSTGRES_MISSING);
  const [firesteel, postgres] = await Promise.all([startServer(threads, []), startPostgres(USER)]);
  const table = `CREATE TABLE items AS SELECT ${COLUMNS} FROM`;
  const targets = await Promise.all([
    connect(firesteel.pgPort, 'spark', `${table} range(${ROWS})`),
    connect(
      postgres.port,
      'postgres',
      `${table} generate_series(0, ${ROWS - 1}) id; CREATE INDEX ON items (id); ANALYZE items`,
    ),
  ]);
  const print = (name: string, ...cells: string[]): void =>
    console.log(name.padEnd(20) + cells.map((cell) => cell.padStart(14)).join(''));
  console.log('\nOn the wire: median, in ms');
  print('', 'firesteel', 'postgres', 'ratio');
  for (const [name, measure, warmUps] of CASES) {
    const rounds: number[][] = [];
    for (let run = -warmUps; run < runs; run++) {
      const [ours, theirs] = [await measure(targets[0]), await measure(targets[1])];
      deepStrictEqual(ours.answer, theirs.answer);
      if (run >= 0) rounds.push([ours.ms, theirs.ms]);
    }
    const [ours, theirs] = targets.map((_, i) => median(rounds.map((round) => round[i])));
    print(name, ours.toPrecision(3), theirs.toPrecision(3), (ours / theirs).toFixed(2));
  }
  await Promise.all(targets.map(({ client }) => client.end()));
  await Promise.all([firesteel.stop(), postgres.stop()]);
}
