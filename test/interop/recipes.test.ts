// test/client/recipes.test.ts holds the client to recorded answers. This holds those answers to a real PySpark.
// RECORD=PATTERN writes the answers of the steps whose names match, for when a step is added or changed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as client from '../../client/index.ts';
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

test("each of PySpark's methods is there, or says that it is not supported", async (t) => {
  const spark = await client.SparkSession.builder.create();
  t.after(() => spark.stop());
  const frame = spark.range(1);
  const owners = {
    SparkSession: spark,
    'SparkSession.Builder': client.SparkSession.builder,
    DataFrame: frame,
    Column: frame.col('id'),
    GroupedData: frame.groupBy(),
    DataFrameNaFunctions: frame.na,
    DataFrameStatFunctions: frame.stat,
    Window: client.Window,
    WindowSpec: client.Window.partitionBy(),
    DataFrameReader: spark.read,
    DataFrameWriter: frame.write,
    DataFrameWriterV2: frame.writeTo('t'),
    MergeIntoWriter: frame.mergeInto('t', 'true'),
    Catalog: spark.catalog,
    UDFRegistration: spark.udf,
    'conf.RuntimeConfig': spark.conf,
    'tvf.TableValuedFunction': spark.tvf,
  };
  const classes = Object.keys(owners).map((name) => `sql.${name}`);
  const program = `import json, pyspark.sql.tvf; from pyspark import sql; print(json.dumps([dir(each) for each in [${classes}]]))`;
  const members = JSON.parse(execFileSync(pythonTools(['pyspark']).python, ['-c', program], { encoding: 'utf8' }));
  const missing = Object.entries(owners).flatMap(([name, owner], i) =>
    members[i]
      .filter((member) => /^[a-z]/.test(member) && !(member in owner || member in owner.constructor))
      .map((member) => `${name}.${member}`),
  );
  assert.deepEqual(missing, []);
});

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
