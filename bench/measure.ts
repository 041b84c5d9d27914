import { setTimeout as sleep } from 'node:timers/promises';
import { difference } from './answers.ts';
import { residentMegabytes } from './memory.ts';
import { duckdb } from './peers/duckdb.ts';
import { startServer } from './peers/firesteel.ts';
import type { Answer, Connection, Peer, Row } from './peers/peer.ts';
import type { Query, Workload } from './workload.ts';

const STARTS = 5;
const SETTLE_MS = 1000;

/** A peer with some number of threads. */
export type Entrant = Readonly<{ label: string; peer: Peer; threads: number }>;

/** Milliseconds, NaN where nothing was timed. A wrong or failed query has a `fault` and no times. */
export type Timing = Readonly<{ first: number; warm: number; fault?: string }>;

/** The lists have an item for each entrant. */
export type QueryResult = Readonly<{ query: string; timings: readonly Timing[] }>;
export type SuiteResult = Readonly<{ queries: readonly QueryResult[]; peakMegabytes: readonly number[] }>;

type Running = Readonly<{ peer: Peer; connection: Connection }>;

/** Runs each query on every entrant in turn, so that all of them meet the same noise. */
export async function measureSuite(
  workload: Workload,
  entrants: readonly Entrant[],
  warmRuns: number,
  onResult: (result: QueryResult) => void,
): Promise<SuiteResult> {
  const running: Running[] = [];
  try {
    // DuckDB gives the expected answers even when it is not timed.
    const oracle = entrants.some(({ peer }) => peer === duckdb) ? [] : [{ peer: duckdb, threads: 2 }];
    for (const { peer, threads } of [...entrants, ...oracle]) {
      running.push({ peer, connection: await peer.start(workload, threads) });
    }
    const queries: QueryResult[] = [];
    for (const query of workload.queries) {
      const result = { query: query.name, timings: await measureQuery(query, running, entrants.length, warmRuns) };
      queries.push(result);
      onResult(result);
    }
    return { queries, peakMegabytes: entrants.map((_, i) => residentMegabytes(running[i].connection.pid, 'peak')) };
  } finally {
    await Promise.all(running.map(({ connection }) => connection.stop()));
  }
}

async function measureQuery(
  query: Query,
  running: readonly Running[],
  timed: number,
  warmRuns: number,
): Promise<Timing[]> {
  const firsts: (Answer | Error)[] = [];
  for (const engine of running) firsts.push(await runOnce(query, engine));
  const expected = firsts[running.findIndex(({ peer }) => peer === duckdb)];
  if (expected instanceof Error) throw expected;

  const trials = firsts.slice(0, timed).map((first) => [first]);
  const faults = trials.map(([first]) => faultIn(first, expected.rows));
  for (let round = 0; round < warmRuns; round++) {
    for (const [i, trial] of trials.entries()) {
      if (faults[i]) continue;
      const answer = await runOnce(query, running[i]);
      faults[i] = faultIn(answer, expected.rows);
      trial.push(answer);
    }
  }
  return trials.map((trial, i) => {
    const [first, ...warm] = trial.map((answer) => (faults[i] || answer instanceof Error ? Number.NaN : answer.ms));
    return { first, warm: median(warm), fault: faults[i] };
  });
}

function faultIn(answer: Answer | Error, expected: readonly Row[]): string | undefined {
  return answer instanceof Error ? answer.message.split('\n')[0] : difference(expected, answer.rows);
}

async function runOnce(query: Query, { peer, connection }: Running): Promise<Answer | Error> {
  try {
    if (!query.load) return await connection.run(peer.spell(query));
    let ms = 0;
    for (const sql of peer.load(query.load)) ms += (await connection.run(sql)).ms;
    const { rows } = await connection.run(peer.spell(query));
    for (const sql of peer.drop(query.load)) await connection.run(sql);
    return { ms, rows };
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}

/** The medians, over several starts, of an empty server's time to be ready and of its memory once it has settled. */
export async function measureStart(threads: number): Promise<{ readyMs: number; idleMegabytes: number }> {
  const [times, sizes]: number[][] = [[], []];
  for (let i = 0; i < STARTS; i++) {
    const server = await startServer(threads, []);
    await sleep(SETTLE_MS);
    times.push(server.readyMs);
    sizes.push(residentMegabytes(server.pid, 'now'));
    await server.stop();
  }
  return { readyMs: median(times), idleMegabytes: median(sizes) };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
