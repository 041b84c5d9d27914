// A step is written once. It runs here through the client, and test/interop/python-steps.ts records it as PySpark.
// It may therefore pass results on and return them, but not look into them.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as client from '../../../client/index.ts';
import { EXAMPLE_DATA } from '../../support/server.ts';

export type Context = ReturnType<typeof contextOf>;
export type Steps = Readonly<Record<string, (context: Context) => unknown>>;

export const ANSWERS_FILE = fileURLToPath(new URL('../../../../test/client/steps/spark-answers.json', import.meta.url));

/** What PySpark gave for each step. The interoperability test keeps it true. */
export function sparkAnswers() {
  return JSON.parse(readFileSync(ANSWERS_FILE, 'utf8'));
}

export const SETTINGS = { 'spark.sql.session.timeZone': 'UTC' };

/** `library` is the client, or a stand-in for it. */
export function contextOf(spark: client.SparkSession, folder: string, library = client) {
  return {
    spark,
    F: library.functions,
    T: library.types,
    Window: library.Window,
    StorageLevel: library.StorageLevel,
    example: (name) => join(EXAMPLE_DATA, name),
    /** A place in the step's own folder. */
    path: (name) => join(folder, name),
    file(name, text) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    },
    /** The folder of each `part-*` file of a write. */
    parts: (name) =>
      readdirSync(join(folder, name), { recursive: true })
        .filter((file) => /(^|\/)part-/.test(file))
        .map((file) => file.replace(/part-.*/, ''))
        .sort(),
    /** The first part of the condition that the action fails with. */
    failure: async (action) => {
      try {
        await action();
      } catch (error) {
        return error.getCondition().split('.')[0];
      }
      return null;
    },
    /** Where the two languages must differ: the JavaScript, and the Python expression for it. */
    either: (javascript, _python: string, ..._inputs) => javascript(),
    /** The rows of a DataFrame as they are now, before later statements change them. */
    now: (frame) => answerOf(frame),
    get patients() {
      return spark.createDataFrame(
        [
          [1, 175, 72, 43, false],
          [2, 182, 78, 28, true],
          [3, 164, 61, 41, false],
          [4, 161, 62, 43, true],
        ],
        ['patientId', 'heightCm', 'weightKg', 'age', 'isSmoker'],
      );
    },
    get pressures() {
      return spark.createDataFrame(
        [
          [1, 110],
          [3, 100],
          [4, 125],
        ],
        ['patientId', 'pressure'],
      );
    },
    get sales() {
      return spark.createDataFrame(
        [
          ['north', 2023, 'tea', 10, 2.5],
          ['north', 2024, 'tea', 14, 2.75],
          ['north', 2024, 'jam', 3, 4],
          ['south', 2023, 'jam', 8, 3.5],
          ['south', 2024, null, null, Number.NaN],
          [null, 2024, 'tea', 1, null],
        ],
        'region STRING, year INT, product STRING, units INT, price DOUBLE',
      );
    },
  };
}

export async function runStep(step, spark: client.SparkSession, folder: string) {
  return answerOf(await step(contextOf(spark, folder)));
}

/** Plain JSON. A DataFrame gives its schema, what `show` prints, and its rows. */
async function answerOf(given) {
  const value = await given;
  if (value instanceof client.DataFrame) {
    const [schema, show, rows] = await Promise.all([value.schema, value.showString(30), value.collect()]);
    return { schema: schema.treeString(), show, rows: await answerOf(rows) };
  }
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (typeof value !== 'object' || value === null) return value ?? null;
  if ('show' in value && 'rows' in value) return value;
  const parts = [];
  for (const part of Symbol.iterator in value ? value : Object.entries(value)) parts.push(await answerOf(part));
  return parts;
}
