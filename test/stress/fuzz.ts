// Feeds damaged input to each parser, or to those that are named. See docs/operations.md.
import { Worker } from 'node:worker_threads';
import { FUZZERS, fuzz } from './fuzzers/index.ts';
import { commandLine, verdict } from './support.ts';

/** A hang may be in this thread, so another one watches the seed move on. */
const WATCHDOG = `
  const { workerData: seed } = require('node:worker_threads');
  let last;
  setInterval(() => {
    if (seed[0] === last) {
      require('node:fs').writeSync(2, 'FAILED the input with the seed ' + last + ' hangs\\n');
      process.kill(process.pid, 'SIGTERM');
    }
    last = seed[0];
  }, 60000);`;

const { count, seed, names } = commandLine({ count: 100_000, seed: 1 });
const current = new Int32Array(new SharedArrayBuffer(4));
new Worker(WATCHDOG, { eval: true, workerData: current }).unref();

for (const name of names.length > 0 ? names : Object.keys(FUZZERS)) {
  const { refused, faults } = await fuzz(name, seed, count, (next) => Atomics.store(current, 0, next));
  verdict(faults.length === 0, `${name}: ${count} inputs, ${refused} refused, ${faults.length} faults`);
  const byPlace = new Map(faults.map((fault) => [fault.stack.split('\n', 3).slice(1).join(), fault]));
  for (const fault of byPlace.values()) {
    console.log(
      `\n--seed ${fault.seed}: ${typeof fault.input === 'string' ? fault.input : JSON.stringify(fault.input)}`,
    );
    console.log(fault.stack.split('\n', 4).join('\n'));
  }
}
