// Whether large queries cost more than in proportion to their size. See docs/operations.md.
import { startEngine } from '../../src/session/engine.ts';
import { LARGE_QUERIES } from '../support/large-queries.ts';
import { verdict } from './support.ts';

const FACTOR = 4;
/** Growth in proportion gives FACTOR, and quadratic growth its square. */
const MAX_GROWTH = 2 * FACTOR;

const engine = await startEngine({ threads: 2 });

/** Processor time, which other programs disturb less than the clock's. */
async function cost({ run, expected }) {
  const before = process.cpuUsage();
  if ((await run(engine.openSession())) !== expected) throw new Error('The answer is wrong.');
  const { user, system } = process.cpuUsage(before);
  return Math.round((user + system) / 1000);
}

for (const [name, { size, make }] of Object.entries(LARGE_QUERIES)) {
  const part = make(Math.round(size / FACTOR));
  await cost(part);
  const [small, large] = [await cost(part), await cost(make(size))];
  verdict(large <= MAX_GROWTH * small, `${size} ${name}: ${large} ms, against ${small} ms for a quarter of them`);
}
await engine.close();
