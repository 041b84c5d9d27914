// Many clients do a mix of things to a server of this command's own, for a set time. See docs/operations.md.
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, startServer } from '../support/server.ts';
import { ACTIONS, randomAction, SET_UP } from './soak-actions.ts';
import { commandLine, metricsOf, percentile, verdict } from './support.ts';

const MB = 2 ** 20;
const SAMPLES = 90;
const HANG_MS = 60_000;
/** How much more the last third of the run may hold than the middle third. The first is warm-up. */
const ALLOWED_GROWTH = 1.1;

const { minutes, connections, pause } = commandLine({ minutes: 15, connections: 100, pause: 4000 });
const server = await startServer({ args: ['--log-level', 'warn', '--threads', '2', '--memory-limit', '1GB'] });
await server.query(SET_UP);
const idleBytes = (await metricsOf(server)).memory_used_bytes;

const end = Date.now() + minutes * 60_000;
const counts = new Map(Object.keys(ACTIONS).map((name) => [name, 0]));
let failures = 0;

async function perform(name, client) {
  const finished = new AbortController();
  const hang = sleep(HANG_MS, null, { signal: finished.signal }).then(() => Promise.reject(new Error('no answer')));
  try {
    await Promise.race([ACTIONS[name][1]({ client, server }), hang]);
    counts.set(name, counts.get(name) + 1);
  } catch (error) {
    if (++failures <= 20) console.log(`${name}: ${error.message}`);
  }
  finished.abort();
}

async function runClient() {
  const client = await server.connect();
  for (await sleep(Math.random() * pause); Date.now() < end; await sleep(Math.random() * 2 * pause)) {
    await perform(randomAction(), client);
  }
  client.connection.stream.destroy();
}

async function sampleMemory() {
  const samples = [];
  while (Date.now() < end) {
    samples.push(await metricsOf(server));
    await sleep((minutes * 60_000) / SAMPLES);
  }
  return samples;
}

const [samples] = await Promise.all([sampleMemory(), ...Array.from({ length: connections }, runClient)]);
console.log([...counts].map(([name, count]) => `${name} ${count}`).join(', '));
verdict(
  failures === 0,
  `${failures} wrong answers, errors or hangs in ${[...counts.values()].reduce((a, b) => a + b)} actions`,
);
verdict(server.log() === '', `the server logged ${server.log() || 'no error'}`);

const third = Math.floor(samples.length / 3);
// The heap's low points show what the collector could not free.
for (const [metric, share] of [
  ['resident_memory_bytes', 0.5],
  ['heap_used_bytes', 0.1],
]) {
  const [first, middle, last] = [0, 1, 2].map((i) =>
    percentile(
      samples.slice(i * third, (i + 1) * third).map((sample) => sample[metric] / MB),
      share,
    ),
  );
  verdict(
    last <= ALLOWED_GROWTH * middle,
    `${metric} by thirds of the run: ${[first, middle, last].map(Math.round).join(', ')} MB`,
  );
}
await eventually(async () => (await metricsOf(server)).queries_running === 0);
await sleep(1000);
const leftBytes = (await metricsOf(server)).memory_used_bytes - idleBytes;
verdict(
  leftBytes < MB,
  `tables and queries hold ${Math.round(leftBytes / 1024)} KB more than at the start, with the rows written since`,
);
await server.stop();
