import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RestSessions } from '../../server/http/sessions.ts';
import { Metrics } from '../../server/operations/metrics.ts';
import { validCommand, validPlan } from '../../src/plan/validation/command.ts';
import { Settings } from '../../src/session/settings/settings.ts';
import { parseExpression, parseQuery } from '../../src/sql/parser.ts';
import { LARGE_QUERIES } from '../support/large-queries.ts';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql();

for (const [name, { size, make }] of Object.entries(LARGE_QUERIES)) {
  test(`${size} ${name}`, async () => {
    const { run, expected } = make(size);
    assert.equal(await run(sql.session), expected);
  });
}

test('SQL that is too long or too deep is refused by name', async () => {
  assert.match((await sql.error(`SELECT 1 -- ${'x'.repeat(2 ** 24)}`)).message, /length of the SQL text/);
  const deep = [
    `SELECT ${'('.repeat(50_000)}1${')'.repeat(50_000)}`,
    `SELECT ${'1 + '.repeat(50_000)}1`,
    `${'SELECT * FROM ('.repeat(20_000)}SELECT 1${')'.repeat(20_000)}`,
    `SELECT CAST(NULL AS ${'ARRAY<'.repeat(50_000)}INT${'>'.repeat(50_000)})`,
  ];
  for (const text of deep) assert.match((await sql.error(text)).message, /nesting/);
  assert.equal(await sql.value(`SELECT ${'abs('.repeat(200)}1${')'.repeat(200)}`), '1');
});

test('a short text with a huge plan is stopped by statement_timeout', async () => {
  const client = openSession(engine, { settings: [['statement_timeout', '100']] });
  const levels = [...Array(40).keys()];
  const doubling = levels.map((i) => `w${i + 1} AS (SELECT x FROM w${i} UNION ALL SELECT x FROM w${i})`);
  const text = `SELECT (WITH w0 AS (SELECT id AS x), ${doubling} SELECT max(x) FROM w40) FROM range(1)`;
  assert.equal(await client.condition(text), 'OPERATION_CANCELED');
});

test('nested calls that each use their argument twice do not double the plan', async () => {
  const nested = [...Array(40).keys()].reduce((inner, i) => `nullif(${inner}, ${i})`, 'id');
  assert.equal(await sql.value(`SELECT sum(${nested}) FROM range(42)`), '81');
});

test('a value that is too large is refused', async () => {
  for (const value of ["repeat('ab', 200000000)", 'array_repeat(1, 2000000000)', 'sequence(1, 2000000000)']) {
    assert.equal((await sql.error(`SELECT ${value}`)).sqlState, '54000', value);
  }
});

for (const [objects, make] of Object.entries({
  'temporary objects': (i) => `CREATE TEMPORARY VIEW v${i} AS SELECT 1`,
  variables: (i) => `DECLARE x${i} INT`,
  savepoints: (i) => `SAVEPOINT s${i}`,
})) {
  test(`a session has 10,000 ${objects}`, async () => {
    const client = openSession(engine);
    await client.run(['BEGIN', ...Array.from({ length: 10_000 }, (_, i) => make(i))].join(';'));
    const { sqlState, message } = await client.error(make(10_000));
    assert.equal(sqlState, '54000');
    assert.match(message, new RegExp(`${objects}.* 10000`));
    client.session.close();
  });
}

test('a session has 10,000 settings, and can still change those', () => {
  const given = Array.from({ length: 9999 }, (_, i) => [`app.s${i}`, '1']);
  const settings = new Settings(given);
  settings.set('app.last', '1');
  assert.throws(() => settings.set('app.more', '1'), { sqlState: '54000', message: /settings.* 10000/ });
  settings.set('app.last', '2');
  assert.equal(settings.get('app.last'), '2');
});

test('a session has 1,000 cached DataFrames', async () => {
  const { session } = openSession(engine);
  const persist = (i) =>
    session.execute({ statement: { kind: 'persist', query: parseQuery(`SELECT ${i}`), keep: true } });
  for (let i = 0; i < 1000; i++) await persist(i);
  await assert.rejects(persist(1000), { sqlState: '54000', message: /cached DataFrames.* 1000/ });
  session.close();
});

test('a server has 10,000 REST sessions', () => {
  const sessions = new RestSessions({ engine, metrics: new Metrics(), limits: { sessionSeconds: 0 } });
  const user = { name: 'ana', role: 'reader' };
  const [first] = Array.from({ length: 10_000 }, () => sessions.create(user, []));
  assert.throws(() => sessions.create(user, []), { sqlState: '54000', message: /REST sessions.* 10000/ });
  sessions.delete(user, first);
  sessions.create(user, []);
  sessions.closeAll();
});

test('odd names stay names', async () => {
  for (const name of ['__proto__', 'constructor', "a'); throw 1; //", '{b}\\ */\n"😀']) {
    const [odd, client] = [`\`${name}\``, openSession(engine)];
    await client.run(`CREATE TEMPORARY TABLE ${odd} AS SELECT id AS ${odd} FROM range(2000);
      CREATE TEMPORARY FUNCTION ${odd}(${odd} BIGINT) RETURNS BIGINT RETURN ${odd} + 1; SET ${odd} = 1`);
    const query = `WITH w AS (SELECT struct(${odd}) AS s FROM ${odd}) SELECT max(${odd}(s.${odd})) AS ${odd}, to_json(min(s)) FROM w`;
    const { fields, datums } = await client.run(query);
    assert.deepEqual([fields[0].name, datums], [name, [[2000n, `{${JSON.stringify(name)}:0}`]]]);
    assert.equal(await client.condition(`SELECT ${odd}`), 'UNRESOLVED_COLUMN');
    assert.equal(await sql.condition(`SELECT ${odd}(1)`), 'UNRESOLVED_ROUTINE');
  }
});

test('a JSON plan that the parser could not have made is refused, with the place', () => {
  const input = { kind: 'oneRow' };
  const project = (expression) => ({ kind: 'project', input, expressions: [expression] });
  const literal = (kind, text, more) => project({ kind: 'literal', type: { kind, ...more }, text });
  const faults = [
    [{ kind: 'constructor' }, 'plan cannot be of the kind "constructor"'],
    [{ kind: 'filter', input }, 'plan needs the member condition'],
    [JSON.parse('{"kind": "oneRow", "__proto__": {}}'), 'plan has the unknown member "__proto__"'],
    [project({ kind: 'attribute', name: [] }), 'plan.expressions[0].name must not be empty'],
    [literal('int', '2147483648'), 'has a value that is no int'],
    [literal('decimal', '1', { precision: 99, scale: 0 }), 'type.precision must be a whole number from 1 up to 38'],
    [{ kind: 'having', input, condition: parseExpression('true') }, 'must have an aggregate'],
    [{ kind: 'localRows', schema: [], rows: [['1']] }, 'wrong number of values'],
  ];
  for (const [plan, problem] of faults) {
    assert.throws(
      () => validPlan(plan),
      ({ condition, message }) => condition === 'INVALID_PLAN_INPUT' && message.includes(problem),
      problem,
    );
  }
  const view = { kind: 'createView', name: ['v'], scope: 'shared', onExisting: 'error', query: input };
  assert.equal(validCommand(view), view);
  assert.throws(() => validCommand({ ...view, text: 'SELECT 2' }), /command.text/);
  const parsed = JSON.parse(
    JSON.stringify(
      parseQuery("SELECT -1.5e3, .5, X'0a', INTERVAL 1 DAY, sum(a) OVER (ROWS 1 PRECEDING) FROM t GROUP BY CUBE (a)"),
    ),
  );
  assert.equal(validPlan(parsed), parsed);
});
