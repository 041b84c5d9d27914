// test/client/recipes.test.ts holds the client to recorded answers. This holds those answers to a real PySpark.
// RECORD=PATTERN writes the answers of the steps whose names match, for when a step is added or changed.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { projectRoot, pythonTools, run } from '../../scripts/python-tools.ts';
import { STEPS } from '../client/steps/index.ts';
import { ANSWERS_FILE, sparkAnswers } from '../client/steps/step.ts';
import { scratchFolder } from '../support/server.ts';
import { pythonSteps } from './python-steps.ts';

const { RECORD } = process.env;

function record(answers) {
  const all = { ...(existsSync(ANSWERS_FILE) && sparkAnswers()), ...answers };
  const lines = Object.keys(STEPS).map((name) => `${JSON.stringify(name)}: ${JSON.stringify(all[name] ?? null)}`);
  writeFileSync(ANSWERS_FILE, `{\n${lines.join(',\n')}\n}\n`);
}

test("the client's steps in PySpark", async (t) => {
  const folder = scratchFolder();
  const [script, output] = [join(folder, 'steps.py'), join(folder, 'answers.json')];
  const steps = Object.entries(STEPS).filter(([name]) => new RegExp(RECORD ?? '').test(name));
  writeFileSync(script, await pythonSteps(Object.fromEntries(steps), folder));
  run(pythonTools(['pyspark', 'pandas', 'pyarrow']).python, [
    join(projectRoot, 'test/interop/recipes.py'),
    script,
    output,
  ]);
  const answers = JSON.parse(readFileSync(output, 'utf8'));
  if (RECORD !== undefined) record(answers);
  const recorded = sparkAnswers();
  for (const [name] of steps) {
    await t.test(name, () => {
      assert.equal(answers[name]?.failed, undefined);
      assert.deepEqual(answers[name], recorded[name]);
    });
  }
});
