// The relations that only a DataFrame makes, parameters, error details and large queries.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Expression } from '../../src/plan/unresolved/expression.ts';
import type { Relation } from '../../src/plan/unresolved/relation.ts';
import { rowsOfChunk } from '../../src/storage/readers.ts';
import { INT, typeName } from '../../src/types/data-type.ts';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql();
await sql.run(`CREATE TEMP VIEW t AS VALUES (1, 'a', 1.50), (2, 'a', 2.25), (3, 'b', NULL) AS t(id, tag, price)`);

const table: Relation = { kind: 'table', name: ['t'], planId: 1 };
const query = (text: string): Relation => ({ kind: 'sql', text });
const expr = (text: string): Expression => ({ kind: 'sqlExpression', text });
const column = (name: string, planId?: number): Expression => ({ kind: 'attribute', name: [name], planId });
const equal = (...args: Expression[]): Expression => ({ kind: 'call', name: ['='], args, syntax: true });
const times = (count: number, item: (i: number) => string, separator = ', ') =>
  Array.from({ length: count }, (_, i) => item(i)).join(separator);

/** The column names, then the rows in sorted order. */
async function collect(relation: Relation) {
  const { fields, chunks } = await sql.session.execute({ statement: { kind: 'query', query: relation } });
  const types = (fields ?? []).map(({ type }) => type);
  const rows: string[] = [];
  for await (const chunk of chunks) for (const row of rowsOfChunk(chunk, types)) rows.push(row.join('|'));
  return [fields?.map(({ name }) => name).join('|'), ...rows.sort()];
}

describe('DataFrame relations', () => {
  it('replaces, adds, renames and drops columns', async () => {
    const columns = [
      { name: 'next', value: expr('id + 1') },
      { name: 'TAG', value: expr('upper(tag)') },
    ];
    const changed: Relation = { kind: 'withColumns', input: table, columns };
    const renamed: Relation = { kind: 'renameColumns', input: changed, renames: [['id', 'key']] };
    const dropped: Relation = { kind: 'drop', input: renamed, columns: [column('price'), column('absent')] };
    assert.deepEqual(await collect(dropped), ['key|TAG|next', '1|A|2', '2|A|3', '3|B|4']);
  });

  it('filters on a column that was not selected', async () => {
    const input: Relation = { kind: 'project', input: table, expressions: [expr('upper(tag) AS u')] };
    assert.deepEqual(await collect({ kind: 'filter', input, condition: expr('id = 3') }), ['u', 'B']);
  });

  it('tells the sides of a self-join apart by their DataFrame', async () => {
    const right: Relation = { kind: 'filter', input: table, condition: expr('id = 1'), planId: 2 };
    const condition = equal(column('tag', 1), column('tag', 2));
    const input: Relation = { kind: 'join', type: 'inner', left: table, right, condition };
    const expressions = [column('id', 1), column('id', 2)];
    assert.deepEqual(await collect({ kind: 'project', input, expressions }), ['id|id', '1|1', '2|1']);
    await assert.rejects(collect({ ...input, right: table, condition: equal(column('id', 1), column('id', 1)) }), {
      condition: 'AMBIGUOUS_COLUMN_REFERENCE',
    });
  });

  it('unites by name', async () => {
    const [left, right] = [query('SELECT 1 a, 2 b'), query('SELECT 3 c, 4 A')];
    const union: Relation = { kind: 'setOperation', operator: 'union', all: true, byName: true, left, right };
    assert.deepEqual(await collect({ ...union, allowMissingColumns: true }), ['a|b|c', '1|2|', '4||3']);
    await assert.rejects(collect(union), { condition: 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES' });
  });

  it('unites the fields of structs by name', async () => {
    const united = (a: string, b: string, allowMissingColumns = false) => {
      const [left, right] = [query(`SELECT ${a} AS s`), query(`SELECT ${b} AS s`)];
      const input: Relation = {
        kind: 'setOperation',
        operator: 'union',
        all: true,
        byName: true,
        left,
        right,
        allowMissingColumns,
      };
      return collect({ kind: 'project', input, expressions: [expr('string(s) AS s')] });
    };
    assert.deepEqual(await united('(1 a, 2 b)', '(4L b, 3 A)'), ['s', '{1, 2}', '{3, 4}']);
    assert.deepEqual(await united('array((1 a, 2 b))', 'array((4 b, 3 a), NULL)'), ['s', '[{1, 2}]', '[{3, 4}, null]']);
    assert.deepEqual(await united('(1 a, struct(2 x) n)', '(struct(3 y) n, 4 c)', true), [
      's',
      '{1, {2, null}, null}',
      '{null, {null, 3}, 4}',
    ]);
    await assert.rejects(united('(1 a, 2 b)', '(3 a, 4 c)'), { condition: 'FIELD_NOT_FOUND' });
  });

  it('keeps the first row for each value, and the last rows', async () => {
    const input = query('SELECT id, tag FROM t');
    assert.deepEqual(await collect({ kind: 'deduplicate', input, columns: ['tag'] }), ['id|tag', '1|a', '3|b']);
    const count: Expression = { kind: 'literal', type: INT, text: '2' };
    assert.deepEqual(await collect({ kind: 'tail', input, count }), ['id|tag', '2|a', '3|b']);
  });

  it('splits rows by bounds, and samples with replacement', async () => {
    const input = query('SELECT * FROM range(2000)');
    const sample = async (lowerBound: number, upperBound: number, withReplacement = false) =>
      (await collect({ kind: 'sample', input, lowerBound, upperBound, withReplacement, seed: 5 })).slice(1);
    const parts = [...(await sample(0, 0.3)), ...(await sample(0.3, 1))];
    assert.deepEqual([parts.length, new Set(parts).size], [2000, 2000]);
    assert.ok(Math.abs((await sample(0, 2, true)).length - 4000) < 250);
  });

  it('sets and drops nested fields', async () => {
    const input = query(`SELECT named_struct('a', 1, 'n', named_struct('b', 2, 'c', 3)) AS s`);
    const set: Expression = { kind: 'updateField', base: column('s'), path: ['n', 'b'], value: expr('9') };
    const value: Expression = { kind: 'updateField', base: set, path: ['a'] };
    const expressions: Expression[] = [{ kind: 'alias', value, names: ['s'] }];
    assert.deepEqual(await collect({ kind: 'project', input, expressions }), ['s', '9,3']);
  });
});

describe('parameters', () => {
  it('take their types from their places', async () => {
    const text = `SELECT substr($1, $2), $3::date FROM t WHERE id + $4 > 0 AND $5 = price AND id IN ($6) AND $7 LIMIT $8`;
    const { parameterTypes } = await sql.session.describe(sql.session.parse(text)[0]);
    assert.deepEqual(
      parameterTypes.map((type) => type && typeName(type)),
      ['string', 'int', 'date', 'int', 'decimal(3,2)', 'int', 'boolean', 'int'],
    );
  });

  it('keep all their digits beside a narrower decimal', async () => {
    assert.equal(await sql.value('SELECT count(*) FROM t WHERE price < ?', [{ text: '1.501' }]), '1');
  });
});

describe('settings', () => {
  it('stay with a view', async () => {
    const lenient = openSession(engine, { settings: [['spark.sql.ansi.enabled', 'false']] });
    await lenient.run(`CREATE VIEW lenient AS SELECT CAST('x' AS INT) AS n`);
    assert.equal(await sql.value('SELECT n FROM lenient'), 'NULL');
  });

  it("decide how a DataFrame's SQL text is read", async () => {
    const { session } = openSession(engine, { settings: [['spark.sql.timestampType', 'TIMESTAMP_NTZ']] });
    const input = query(`SELECT TIMESTAMP '2024-01-01' AS a, from_json('{}', 't TIMESTAMP').t`);
    const plan: Relation = { kind: 'project', input, expressions: [expr('*'), expr('CAST(a AS TIMESTAMP)')] };
    const { fields = [] } = await session.describe({ statement: { kind: 'query', query: plan } });
    assert.deepEqual(
      fields.map(({ type }) => type.kind),
      ['timestamp_ntz', 'timestamp_ntz', 'timestamp_ntz'],
    );
  });

  it('can keep the decimals of a wide result', async () => {
    const exact = openSession(engine, { settings: [['spark.sql.decimalOperations.allowPrecisionLoss', 'false']] });
    const rows = 'FROM VALUES (1::DECIMAL(38, 18), 3::DECIMAL(38, 2)) t(a, b)';
    const results = `SELECT a * a AS x, a / (a + a + a) AS y, a + b AS z ${rows}`;
    assert.deepEqual(await exact.schema(results), ['x:decimal(38,36)', 'y:decimal(38,18)', 'z:decimal(38,18)']);
    assert.equal((await exact.rows(results))[0][1], '0.333333333333333333');
    assert.equal(await exact.condition(`SELECT (a + 99) * a ${rows}`), 'NUMERIC_VALUE_OUT_OF_RANGE');
  });

  it('can let the last of a repeated key win', async () => {
    const lenient = openSession(engine, { settings: [['spark.sql.mapKeyDedupPolicy', 'last_win']] });
    const maps = `SELECT map(id, 'a', 2, 'b', 1, 'c'), str_to_map('k:1,k:2') FROM range(1, 2)`;
    assert.deepEqual(await lenient.lines(maps), ['{1:"c",2:"b"}|{"k":"2"}']);
    assert.equal(await sql.condition(maps), 'DUPLICATED_MAP_KEY');
  });

  it('are refused where ignoring them would change answers', async () => {
    const own = openSession(engine);
    await own.run(
      'SET spark.sql.legacy.timeParserPolicy = corrected; SET spark.sql.shuffle.partitions = 4; SET day = 1',
    );
    const reference = (name: string) => `\${${name}}`;
    assert.equal(await own.value(`SELECT '${reference('other')}'`), reference('other'));
    for (const text of [
      'SET spark.sql.legacy.timeParserPolicy = LEGACY',
      `SELECT '${reference('day')}'`,
      `SELECT ${reference('day')}`,
    ]) {
      assert.equal(await own.condition(text), 'UNSUPPORTED_FEATURE');
    }
  });

  it('can make names case sensitive', async () => {
    const strict = openSession(engine, { settings: [['spark.sql.caseSensitive', 'true']] });
    assert.equal(await strict.value('SELECT A FROM VALUES (1, 2) AS t(a, A)'), '2');
  });
});

it('pads CHAR columns in comparisons', async () => {
  await sql.run(`CREATE TABLE codes (long CHAR(4), short CHAR(2)); INSERT INTO codes VALUES ('a', 'a')`);
  const tests = `long = 'a', long = 'a      ', long = short, long IN ('b', 'a'), long = 'b'`;
  assert.deepEqual(await sql.lines(`SELECT ${tests} FROM codes`), ['true|true|true|true|false']);
});

it('points at an unknown name and suggests near ones', async () => {
  const { position, message } = await sql.error('SELECT id, upper(tga) FROM t');
  assert.equal(position, 17);
  assert.match(message, /Did you mean `tag`/);
});

it('resolves wide and long queries', async () => {
  const width = async (text: string) => (await sql.session.describe(sql.session.parse(text)[0])).fields?.length;
  const wide = `(SELECT ${times(2000, (i) => `id + ${i} AS c${i}`)} FROM t)`;
  assert.equal(await width(`SELECT *, count(*) FROM ${wide} GROUP BY ALL ORDER BY ALL`), 2001);
  assert.equal(await width(`SELECT id IN (${times(100_000, String)}) AS found FROM t`), 1);
  assert.equal(await width(`VALUES (0.5), ${times(100_000, (i) => `(${i})`)}`), 1);
  assert.equal(await width(times(3000, (i) => `SELECT ${i}`, ' UNION ')), 1);
  assert.equal(await width(`FROM t ${times(500, (i) => `|> EXTEND id + ${i} AS c${i}`, ' ')}`), 503);
});
