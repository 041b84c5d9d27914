// What the library does without a server.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { functions as F, ParseException, SparkSession, StructType } from '../../client/index.ts';
import { parseName, quoteName } from '../../client/names.ts';
import { parseType } from '../../client/types/parse.ts';
import { typeDdl } from '../../client/types/text.ts';
import { localRows } from '../../client/values/local-rows.ts';
import { BINDINGS_FOLDER, functionBindings } from '../../scripts/function-bindings.ts';
import { parseDataType, parseSchema } from '../../src/sql/parser.ts';

const plain = (value) => JSON.parse(JSON.stringify(value));

test('the function bindings are current (if not: npm run docs)', () => {
  const files = readdirSync(BINDINGS_FOLDER).map((name) => [
    name,
    readFileSync(new URL(name, BINDINGS_FOLDER), 'utf8'),
  ]);
  assert.deepEqual(new Map(files), functionBindings());
});

test('types are read as the server reads them', () => {
  const scalars =
    'void,boolean,BYTE,short,Integer,long,real,double,string,binary,date,timestamp,timestamp_ntz,dec,numeric(5),varchar(3),interval,interval month,interval day to minute';
  const { type } = fc.letrec((tie) => ({
    type: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...scalars.split(','), 'decimal(38, 2)'),
      tie('type').map((element) => `array<${element}>`),
      fc.tuple(tie('type'), tie('type')).map((parts) => `MAP<${parts}>`),
      fc.array(tie('field'), { minLength: 1, maxLength: 3 }).map((fields) => `struct<${fields}>`),
    ),
    field: fc
      .tuple(fc.string({ minLength: 1 }), tie('type'), fc.constantFrom('', ' not null', " comment 'a, b'"))
      .map(([name, inner, more]) => `${quoteName([name])}: ${inner}${more}`),
  }));
  const agrees = fc.property(type, (text) => {
    assert.deepEqual(plain(parseType(text)), plain(parseDataType(text)));
    assert.deepEqual(plain(parseType(`date ${text}, b int`).fields), plain(parseSchema(`date ${text}, b int`)));
    assert.equal(typeDdl(parseDataType(typeDdl(parseType(text)))), typeDdl(parseType(text)));
  });
  fc.assert(agrees, { seed: 1, numRuns: 200 });
  for (const text of ['', 'integr', 'array<int', 'a int,', 'decimal(39)', 'interval day to year'])
    assert.throws(() => parseType(text), ParseException);
});

test("a schema's DDL keeps its comments", () => {
  const ddl = String.raw`a INT NOT NULL COMMENT 'it\'s a \\',b STRING`;
  assert.equal(StructType.fromDDL(ddl).toDDL(), ddl);
});

test('a quoted name reads back as its parts', () => {
  const parts = fc.array(fc.string({ unit: fc.constantFrom('a', '.', '`', ' ') }), { minLength: 1 });
  fc.assert(
    fc.property(parts, (name) => assert.deepEqual(parseName(quoteName(name)), [...name])),
    { seed: 1 },
  );
});

test('a call that cannot be right names its fault', () => {
  const faults = [
    [() => localRows([{ a: 1 }, { a: 'x' }]), 'CANNOT_MERGE_TYPE'],
    [() => localRows([{ a: null }]), 'CANNOT_DETERMINE_TYPE'],
    [() => localRows([[1], { a: 2 }]), 'CANNOT_MERGE_TYPE'],
    [() => localRows([]), 'CANNOT_INFER_EMPTY_SCHEMA'],
    [() => localRows([[1, 2], [1]]), 'FIELD_STRUCT_LENGTH_MISMATCH'],
    [() => localRows([[128]], 'a TINYINT'), 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME'],
    [() => localRows([[2 ** 60]], 'a BIGINT'), 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME'],
    [() => F.col('a`b'), 'INVALID_ATTRIBUTE_NAME_SYNTAX'],
    [() => F.when('a', 1), 'NOT_COLUMN'],
    [() => F.round('a', { digits: 1 }), 'UNRECOGNIZED_PARAMETER_NAME'],
    [() => F.col('a') < 1, 'INVALID_ARGUMENT'],
    [() => F.col('a').eq(undefined), 'INVALID_ARGUMENT'],
    [() => F.col('a').desc().plus(1), 'INVALID_ARGUMENT'],
    [() => F.when(F.lit(true), 1).otherwise(2).otherwise(3), 'INVALID_ARGUMENT'],
    [() => SparkSession.builder.master('yarn'), 'INVALID_ARGUMENT'],
  ];
  for (const [action, condition] of faults) assert.throws(action, { condition }, String(action));
});
