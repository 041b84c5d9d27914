import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { cachePath } from '../scripts/python-tools.ts';
import { chart } from './chart.ts';
import { type Entrant, measureStart, measureSuite } from './measure.ts';
import { duckdb } from './peers/duckdb.ts';
import { firesteel } from './peers/firesteel.ts';
import { sail, spark } from './peers/spark.ts';
import { heading, queryLines, summaryLines } from './report.ts';
import { measureWire } from './wire.ts';
import type { Suite } from './workload.ts';
import { events } from './workloads/events.ts';
import { load, tpcds, tpch, tpchParquet } from './workloads/tpc.ts';
import { udf } from './workloads/udf.ts';

const SUITES = [tpch, tpchParquet, tpcds, events, load, udf];
const PEERS = [firesteel, duckdb, spark, sail];

interface Options {
  suites: string[];
  peers: string[];
  threads: string[];
  queries?: string[];
  scale: number;
  runs: number;
  check?: boolean;
}

function parseNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Give a positive number.');
  return Number(text);
}

function choices(flags: string, description: string, names: string[], initial: string[]): Option {
  return new Option(flags, description).choices(names).default(initial);
}

const options = new Command('npm run bench --')
  .description("Checks each engine's answers against DuckDB's, then times the engines in turn.")
  .addOption(
    choices(
      '--suites <name...>',
      'what to run',
      ['start', 'wire', ...SUITES.map(({ name }) => name)],
      ['start', 'tpch'],
    ),
  )
  .addOption(
    choices(
      '--peers <name...>',
      'the engines',
      PEERS.map(({ name }) => name),
      ['firesteel', 'duckdb'],
    ),
  )
  .option('--threads <count...>', 'each engine runs with each of these', ['2'])
  .option('--queries <name...>', 'only these, such as q01 or 1')
  .option('--scale <factor>', 'the size of the data', parseNumber, 1)
  .option('--runs <count>', 'warm runs of each query', parseNumber, 5)
  .option('--check', 'run each query once, to check its answer')
  .parse()
  .opts<Options>();

const threadCounts = options.threads.map(parseNumber);
const entrants: Entrant[] = threadCounts.flatMap((threads) =>
  PEERS.filter(({ name }) => options.peers.includes(name)).map((peer) => ({
    label: `${peer.name}, ${threads} ${threads === 1 ? 'thread' : 'threads'}`,
    peer,
    threads,
  })),
);

function isChosen(query: string): boolean {
  return options.queries?.some((name) => query === name || query === `q${name.padStart(2, '0')}`) ?? true;
}

async function runSuite(suite: Suite): Promise<void> {
  const workload = await suite.prepare(options.scale);
  const queries = workload.queries.filter(({ name }) => isChosen(name));
  if (queries.length === 0) return;
  const title = `${suite.summary}, scale ${options.scale}`;
  console.log(heading(title, entrants));
  const result = await measureSuite({ ...workload, queries }, entrants, options.check ? 0 : options.runs, (query) =>
    console.log(queryLines(query, entrants)),
  );
  console.log(summaryLines(result, entrants));
  const isOurFault = (timing: { fault?: string }, i: number): boolean =>
    !!timing.fault && entrants[i].peer === firesteel;
  if (result.queries.some(({ timings }) => timings.some(isOurFault))) process.exitCode = 1;
  if (options.check) return;

  const base = cachePath('results', `${suite.name}-${options.scale}`);
  mkdirSync(cachePath('results'), { recursive: true });
  writeFileSync(`${base}.json`, JSON.stringify({ entrants: entrants.map(({ label }) => label), ...result }, null, 2));
  writeFileSync(`${base}.svg`, chart(title, result.queries, entrants));
  console.log(`Figures and chart: ${base}.json and .svg`);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}`);
if (options.suites.includes('start')) {
  const { readyMs, idleMegabytes } = await measureStart(threadCounts[0]);
  console.log(`\nAn empty server is ready in ${readyMs.toFixed(0)} ms and idles at ${idleMegabytes.toFixed(0)} MB.`);
}
if (options.suites.includes('wire')) await measureWire(threadCounts[0], options.runs);
for (const suite of SUITES) if (options.suites.includes(suite.name)) await runSuite(suite);
