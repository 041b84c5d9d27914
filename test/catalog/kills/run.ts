// Usage: node dist/test/catalog/kills/run.js [KILLS] [SEED]
import { killWriters } from './kill-writers.ts';

const [kills = 200, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
console.log(`Killing a writer ${kills} times, with seed ${seed}.`);
const { steps, ticks, killsWhileReopening } = await killWriters(kills, seed);
console.log(`No commit was lost or partial, out of ${steps} transactions and ${ticks} single inserts.`);
console.log(`${killsWhileReopening} of the kills fell in a checkpoint or in recovery.`);
