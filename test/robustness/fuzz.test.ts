import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FUZZERS, fuzz } from '../stress/fuzzers/index.ts';

for (const name of Object.keys(FUZZERS)) {
  test(`damaged ${name} input is taken, or refused with a proper error`, async () => {
    const { refused, faults } = await fuzz(name, 1, 500);
    assert.deepEqual(faults, []);
    assert.ok(refused > 0 && refused < 500);
  });
}
