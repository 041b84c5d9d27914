import assert from 'node:assert/strict';
import { test } from 'node:test';

export const fails = (condition) => ({ condition });

/** Makes a test of each titled list of `[expression, printed value or fails(condition)]`. */
export function testAnswers(sql, groups: Record<string, unknown[][]>) {
  for (const [title, cases] of Object.entries(groups)) {
    test(title, async () => {
      for (const [expression, expected] of cases) {
        const query = `SELECT ${expression}`;
        const actual = typeof expected === 'string' ? await sql.value(query) : fails(await sql.condition(query));
        assert.deepEqual([expression, actual], [expression, expected]);
      }
    });
  }
}
