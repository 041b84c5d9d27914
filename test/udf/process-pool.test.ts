import assert from 'node:assert/strict';
import { test } from 'node:test';
import { privateMemory } from '../../src/storage/allocator.ts';
import { INT } from '../../src/types/data-type.ts';
import { ProcessPool } from '../../src/udf/process-pool.ts';

const COUNT = 'globalThis.calls = (globalThis.calls ?? 0) + 1';

/** All calls count as one statement, so the count starts again only in a new process. */
async function callsSeen(pool, user, source = `() => ${COUNT}`) {
  const host = { user, statement: 1, timeoutMs: 60_000, memoryMegabytes: 256 };
  const script = { id: user, name: 'count', form: 'row', source, deterministic: false, host };
  const request = { script, argumentTypes: [], returns: INT, args: { length: 1, columns: [] } };
  return (await pool.call(request, privateMemory, () => false)).values[0];
}

test('of the idle processes only the last one used stays on, for ten minutes, and not if it has grown', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const pause = (seconds) => {
    for (let second = 0; second < seconds; second++) t.mock.timers.tick(1000);
  };
  const pool = new ProcessPool();
  const hoard = `() => (globalThis.kept = new Uint8Array(2 ** 27).fill(1), ${COUNT})`;
  const callAll = async () => {
    const seen = [];
    for (const [user, source] of [['first'], ['last'], ['grown', hoard]]) {
      seen.push(await callsSeen(pool, user, source));
      pause(1);
    }
    return seen;
  };
  assert.deepEqual(await callAll(), [1, 1, 1]);
  pause(590);
  assert.deepEqual(await callAll(), [1, 2, 1]);
  pause(600);
  assert.equal(await callsSeen(pool, 'last'), 1);
});
