// SQL cannot choose the step that a query is in when another's worker is killed, so these use the pool itself.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Pool } from '../../src/executor/pool/pool.ts';
import { Work } from '../../src/executor/work.ts';
import { eventually } from '../support/server.ts';
import { counting, stuck } from './worker-loss-tasks.ts';

const MORSELS = 50;
const counters = (count) => new Int32Array(new SharedArrayBuffer(4 * count));

/** Runs a job on one worker, which a canceled job takes over and loses on the way. */
async function runBesideKill(t, options) {
  const pool = new Pool({ threads: 1, memoryLimit: 2 ** 26, preload: [counting.module] });
  t.after(() => pool.close());
  const [runs, turns, cancel] = [counters(MORSELS), counters(1), new AbortController()];
  const bystander = new Work(pool).run(counting, runs, MORSELS, options);
  await eventually(() => runs[0] > 0);
  const canceled = assert.rejects(new Work(pool, cancel.signal).run(stuck, turns, 1), /cancel/i);
  await eventually(() => turns[0] > 0);
  cancel.abort();
  const [{ morsels }] = await Promise.all([bystander, canceled]);
  assert.deepEqual(morsels, [...Array(MORSELS).keys()]);
  return [...runs];
}

test('a job starts over when its worker is killed for another', async (t) => {
  assert.equal((await runBesideKill(t, {}))[0], 2);
});

test('a job that consumes its input goes on from where its worker was killed', async (t) => {
  assert.deepEqual(await runBesideKill(t, { consumesInput: true }), Array(MORSELS).fill(1));
});
