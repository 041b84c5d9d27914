// Checks that the answers in test/dialect/cases are a real PostgreSQL's. With RECORD=1 it writes them there.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { answerOf, CASE_FILES, casesText, differences, readCases } from '../support/dialect-cases.ts';
import { startPostgres, withoutPostgres } from '../support/postgres.ts';

async function record(client, path) {
  const cases = readCases(path);
  for (const item of cases) item.answer &&= await answerOf(client, item.line);
  writeFileSync(path, casesText(cases));
}

test("the dialect's cases hold PostgreSQL's answers", { skip: withoutPostgres }, async (t) => {
  const postgres = await startPostgres();
  t.after(() => postgres.stop());
  for (const { path } of CASE_FILES) {
    if (process.env.RECORD) await record(await postgres.connect(), path);
    const found = await differences(await postgres.connect(), path);
    assert.ok(found.length === 0, found.join('\n'));
  }
});
