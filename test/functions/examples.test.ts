// Runs the examples of every function: as written, and again with the arguments read from a table of several chunks.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { functionReference, postgresReference } from '../../scripts/function-reference.ts';
import { functionsByFamily, postgresFunctions } from '../../src/functions/registry.ts';
import { tokenize } from '../../src/sql/lexer.ts';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql();
const generalSql = openSession(engine, { settings: [['firesteel.narrowNumbers.enabled', 'false']] });

/** Each run is a chunk: a row with every argument, then one with a NULL for each. These are their first ids. */
const RUN_ROWS = 100;
const RUNS = [0, RUN_ROWS];

const succeeds = (promise) => promise.then(Boolean, () => false);
const describe = async (query) => sql.session.describe(sql.session.parse(query)[0]);
const datumsOf = async (session, query) => (await session.run(query)).datums;

/** Where the arguments of `SELECT f(a, b)` are in its text. For an operator, where its plain literals are. */
function argumentSpans(query) {
  const tokens = tokenize(query, {}).slice(1, -1);
  const symbol = (token) => (token?.kind === 'symbol' ? query.slice(token.start, token.end) : '');
  if (symbol(tokens[1]) !== '(' || symbol(tokens.at(-1)) !== ')' || /CAST$/.test(tokens[0].key)) {
    return tokens.filter(({ kind, key }) => kind === 'number' || kind === 'string' || /^(TRUE|FALSE)$/.test(key));
  }
  const spans = [];
  let [depth, start] = [0, tokens[1].end];
  for (const token of tokens.slice(2)) {
    if (depth === 0 && /[,)]/.test(symbol(token))) {
      spans.push({ start, end: token.start });
      start = token.end;
    }
    depth += Number(/[([]/.test(symbol(token))) - Number(/[)\]]/.test(symbol(token)));
  }
  return spans;
}

function replaceSpans(query, spans, replacement) {
  return spans.reduceRight(
    (text, { start, end }, i) => `${text.slice(0, start)} ${replacement(i)} ${text.slice(end)}`,
    query,
  );
}

/** Leaves out the arguments that cannot be columns: lambdas, keywords, those that fail and those that must be constants. */
async function movableSpans(query) {
  const movable = [];
  for (const span of argumentSpans(query)) {
    const value = `SELECT ${query.slice(span.start, span.end)} AS moved`;
    const probe = `${replaceSpans(query, [span], () => 'moved')} FROM (${value})`;
    if ((await succeeds(sql.run(value))) && (await succeeds(describe(probe)))) movable.push(span);
  }
  return movable;
}

async function checkOverColumns(query, isScalar) {
  const spans = await movableSpans(query);
  if (spans.length === 0) return;
  const args = spans.map(({ start, end }) => query.slice(start, end));

  // What constants give for each row of a run. A row for which they fail is left out.
  const answers = new Map();
  for (let row = 0; row <= args.length; row++) {
    const constants = datumsOf(
      sql,
      replaceSpans(query, spans, (i) => `if(${row !== i + 1}, ${args[i]}, NULL)`),
    );
    if (row === 0 || (await succeeds(constants))) answers.set(row, await constants);
  }
  const columns = args.map((arg, i) => `if(id % ${RUN_ROWS} != ${i + 1}, ${arg}, NULL) AS c${i}`);
  const [created, inserted] = RUNS.map((id) => `SELECT id, ${columns} FROM range(${id}, ${id + args.length + 1})`);
  await sql.run(`CREATE OR REPLACE TABLE args AS ${created}; INSERT INTO args ${inserted}`);

  const call = replaceSpans(query, spans, (i) => `c${i}`).slice('SELECT'.length);
  const rows = `FROM args WHERE id % ${RUN_ROWS} IN (${[...answers.keys()]})`;
  const expected = RUNS.flatMap((first) =>
    [...answers].flatMap(([row, results]) => results.map((result) => [BigInt(first + row), ...result])),
  );
  for (const session of [sql, generalSql]) {
    assert.deepEqual(
      plain(await datumsOf(session, `SELECT id, ${call} ${rows}`)),
      plain(expected),
      `over columns: ${call}`,
    );
  }
  if (!isScalar) return;
  const present = expected.filter(([, result]) => result !== null).map(([id]) => [id]);
  assert.deepEqual(await datumsOf(sql, `SELECT id ${rows} AND (${call}) IS NOT NULL`), present, `in a filter: ${call}`);
}

/** A binary may be a Buffer or a Uint8Array. */
function plain(datum) {
  if (datum instanceof Uint8Array) return [...datum];
  return datum && typeof datum === 'object' ? Object.values(datum).map(plain) : datum;
}

/** Puts each row of the example's VALUES in a chunk of its own. */
async function checkOverChunks({ sql: query, result }) {
  const [source, alias] = /VALUES .* AS (\w+)\s*\([\w, ]+\)/.exec(query) ?? [];
  if (!source) return;
  const count = Number(await sql.value(`SELECT count(*) FROM ${source}`));
  await sql.run(`CREATE OR REPLACE TABLE args AS SELECT * FROM ${source} LIMIT 1`);
  for (let row = 1; row < count; row++) await sql.run(`INSERT INTO args SELECT * FROM ${source} LIMIT 1 OFFSET ${row}`);
  for (const session of [sql, generalSql]) {
    assert.equal(await textOf(session, query.replace(source, `args AS ${alias}`)), result, 'over a table');
  }
}

async function textOf(session, query) {
  return (await session.rows(query)).map((row) => row.join('\t')).join('\n');
}

async function checkExample(definition, example) {
  assert.equal(await textOf(sql, example.sql), example.result);
  if (definition.volatile) return;
  if (/\bFROM (VALUES|range)\b/.test(example.sql)) await checkOverChunks(example);
  else await checkOverColumns(example.sql, definition.kind === 'scalar' && !definition.returnsSet);
}

for (const [family, definitions] of [...functionsByFamily, ['postgres', postgresFunctions]]) {
  test(`the examples of ${family}`, async () => {
    for (const session of [sql, generalSql])
      await session.run(`SET dialect = ${family === 'postgres' ? family : 'spark'}`);
    const failures = [];
    for (const definition of definitions) {
      if (!definition.internal && definition.examples.length === 0) failures.push(`${definition.name} has no example`);
      for (const example of definition.examples) {
        await checkExample(definition, example).catch((error) => failures.push(`${example.sql}\n${error.message}`));
      }
    }
    assert.ok(failures.length === 0, failures.join('\n\n'));
  });
}

test('the function references are current', () => {
  const written = (page) => readFileSync(new URL(`../../../docs/${page}.md`, import.meta.url), 'utf8');
  assert.ok(written('functions') === functionReference(), 'Run `npm run docs`.');
  assert.ok(written('postgres-functions') === postgresReference(), 'Run `npm run docs`.');
});
