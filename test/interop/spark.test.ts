// Compares our answers with a real Spark's, for the edge cases in spark-cases/.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SqlError } from '../../src/errors/sql-error.ts';
import { findFunction } from '../../src/functions/registry.ts';
import { shellPrinter } from '../../src/runtime/text/datum-text.ts';
import { typeName } from '../../src/types/data-type.ts';
import { openSession, startSql } from '../support/sql.ts';
import { readCaseFiles } from './spark-case-files.ts';
import { askSpark } from './spark-oracle.ts';

const SHOW_FUNCTIONS = { sql: 'SHOW SYSTEM FUNCTIONS', settings: {} };

/** The families that Firesteel leaves out, as docs/spark-differences.md lists them. */
const LEFT_OUT =
  /collat|variant|parse_json|xml|xpath|avro|protobuf|sketch|^(hll|theta|kll|st)_|approx_top_k|reflect|java_method|(^|_)time($|_diff|_trunc)/;

/** Spark lists these as functions. The analyzer resolves the first two itself, and the last is missing. */
const NOT_IN_REGISTRY = ['||', 'range', 'python_worker_logs'];

/** The queries on which we differ knowingly. Each must still differ, so that the docs stay true. */
const KNOWN_DIFFERENCES = [
  // Java's empty matches fall between the halves of a surrogate pair.
  /regexp_count\('a😀b😀c', ''\)|regexp_\w+\('a😀b c\\n', 'x\*'/,
  // Spark's sketch does not order NaN.
  /percentile_approx.*NaN/,
  // Spark names the column after the NULL that it has put in place of `x`.
  /bit_xor\(x\) FROM VALUES \(NULL\)/,
];

const files = readCaseFiles();
askSpark([...[...files.values()].flat(), SHOW_FUNCTIONS]);
const { engine } = await startSql();

async function ourAnswer({ sql, settings }) {
  const tester = openSession(engine, { settings: Object.entries(settings) });
  try {
    const { fields, datums } = await tester.run(sql);
    const printers = fields.map(({ type }) => shellPrinter(type, tester.session.settings.timeZone));
    const lines = datums.map((row) => row.map((datum, i) => (datum === null ? 'NULL' : printers[i](datum))).join('\t'));
    return { schema: `struct<${fields.map(({ name, type }) => `${name}:${typeName(type)}`)}>`, text: lines.join('\n') };
  } catch (error) {
    if (error instanceof SqlError) return { error: error.condition.split('.')[0] };
    throw error;
  } finally {
    tester.session.close();
  }
}

/** Any error agrees with one that Spark has not named. The last digits of a double depend on the maths library. */
function agree(ours, theirs) {
  if (/^(UNNAMED|_LEGACY)/.test(theirs.error)) return ours.error !== undefined && ours.error !== 'INTERNAL_ERROR';
  if (ours.error !== theirs.error || ours.schema !== theirs.schema) return false;
  if (ours.text === theirs.text) return true;
  const [a, b] = [Number(ours.text), Number(theirs.text)];
  return ours.schema.endsWith(':double>') && a !== b && Math.abs(a - b) <= 1e-14 * Math.abs(b);
}

for (const [file, queries] of files) {
  test(`${file}: ${queries.length} queries give Spark's names, types, rows and errors`, async () => {
    const differences = [];
    for (const [i, theirs] of askSpark(queries).entries()) {
      const ours = await ourAnswer(queries[i]);
      const { sql, settings } = queries[i];
      if (agree(ours, theirs) !== KNOWN_DIFFERENCES.some((pattern) => pattern.test(sql))) continue;
      const ansi = settings['spark.sql.ansi.enabled'];
      differences.push(`${sql} (ANSI ${ansi})\n  Spark: ${JSON.stringify(theirs)}\n  ours:  ${JSON.stringify(ours)}`);
    }
    assert.ok(differences.length === 0, differences.join('\n'));
  });
}

test("Spark's functions exist here, but for the families that are left out", (context) => {
  const [{ text }] = askSpark([SHOW_FUNCTIONS]);
  const missing = text.split('\n').filter((name) => !findFunction(name) && !NOT_IN_REGISTRY.includes(name));
  context.diagnostic(`Left out: ${missing.filter((name) => LEFT_OUT.test(name)).join(' ')}`);
  assert.deepEqual(
    missing.filter((name) => !LEFT_OUT.test(name)),
    [],
  );
});
