import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { SqlError } from '../../src/errors/sql-error.ts';
import type { Expression } from '../../src/plan/unresolved/expression.ts';
import type { ParserOptions } from '../../src/sql/options.ts';
import { parseDataType, parseExpression, parseStatements } from '../../src/sql/parser.ts';
import { typeName } from '../../src/types/data-type.ts';
import { SAMPLES } from '../support/statement-samples.ts';

const POSTGRES: ParserOptions = { dialect: 'postgres' };
const SEEDED = { seed: 20_240_131, numRuns: 500 };

function shape(node: Expression): string {
  if (node.kind === 'literal') return String(node.text);
  if (node.kind === 'attribute') return node.name.join('.');
  if (node.kind === 'alias') return `${shape(node.value)} as ${node.names}`;
  if (node.kind === 'cast') return `${shape(node.value)}::${node.postgresType ?? typeName(node.type)}`;
  if (node.kind === 'parameter') return `$${node.name ?? node.index}`;
  return node.kind === 'call' ? `(${node.name.join('.')} ${node.args.map(shape).join(' ')})` : node.kind;
}

function checkShapes(cases: Record<string, string>, options?: ParserOptions) {
  for (const [text, expected] of Object.entries(cases))
    assert.equal(shape(parseExpression(text, options)), expected, text);
}

test("Spark's expressions", () => {
  checkShapes({
    'a | b ^ c & d << 1 + 2 * -e': '(| a (^ b (& c (<< d (+ 1 (* 2 (- e)))))))',
    'NOT a != b OR c AND d AND e': '(or (not (not (= a b))) (and c d e))',
    'a NOT BETWEEN 1 AND 2 AND b': '(and (not (between a 1 2)) b)',
    'a >>> 1 > b div 2': '(> (>>> a 1) (div b 2))',
    "a LIKE ANY ('x', 'y')": '(or (like a x) (like a y))',
    'CASE a WHEN 1 THEN 2 END': '(when (= a 1) 2)',
    "trim(LEADING 'x' FROM a)": '(ltrim x a)',
    'date_add(day, 1) + date_add(day, 1, b)': '(+ (date_add day 1) (timestampadd day 1 b))',
    'interval + 1st order': '(+ interval 1st) as order',
    "INTERVAL -'1 02' DAY TO HOUR": '-93600000000',
    "IDENTIFIER('a.`b c`').d": 'a.b c.d',
    "'it''s' \"\\u0041\" r'\\n' /* a /* nested */ comment */": "it'sA\\n",
    '? + :x + ? + $7': '(+ (+ (+ $0 $x) $1) $6)',
    '((SELECT 1) + 1) * ((SELECT 1) UNION (SELECT 2))': '(* (+ subquery 1) subquery)',
  });
});

test("PostgreSQL's expressions", () => {
  checkShapes(
    {
      '2 * 3 ^ 2 || "A" || B': '(|| (|| (* 2 (^ 3 2)) A) b)',
      "'a\\n' || E'\\303\\251\\n' || $t$'$$$t$": "(|| (|| a\\n é\n) '$$)",
      "a OPERATOR(pg_catalog.~) 'x' COLLATE pg_catalog.default": '(~ a x)',
      "'t'::pg_catalog.regclass::character varying[]": 't::regclass::array<string>',
      'ARRAY[[1], [2]]::float': '(array (array 1) (array 2))::double',
      'a IS NULL = b': '(= (isnull a) b)',
      "a AT TIME ZONE 'UTC'": '(timezone UTC a)',
    },
    POSTGRES,
  );
});

test('the types of numbers', () => {
  const cases = {
    '-2147483648': 'int',
    '2147483648': 'bigint',
    '9223372036854775808': 'decimal(19,0)',
    '0.001': 'decimal(3,3)',
    '1e3': 'double',
    '1.5e3BD': 'decimal(4,0)',
    '-128y': 'tinyint',
    '1f': 'float',
  };
  for (const [text, type] of Object.entries(cases)) {
    const parsed = parseExpression(text);
    assert.equal(parsed.kind === 'literal' && typeName(parsed.type), type, text);
  }
});

test('an error has its condition, and the position marked here by ¦', () => {
  const cases = {
    'SELECT 1; SELECT (1 ¦; SELECT 2': 'PARSE_SYNTAX_ERROR',
    "SELECT ¦'open; DROP TABLE t": 'PARSE_SYNTAX_ERROR',
    'DELETE FROM t WHERE¦': 'PARSE_SYNTAX_ERROR',
    'SELECT a¦, FROM t': 'TRAILING_COMMA_IN_SELECT',
    'SELECT 1 ¦/* /* */': 'UNCLOSED_BRACKETED_COMMENT',
    'SELECT * FROM ¦my-table': 'INVALID_IDENTIFIER',
    'SELECT ¦128Y': 'INVALID_NUMERIC_LITERAL_RANGE',
    'SELECT ¦1e999999999BD': 'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
    'SELECT 1::¦number': 'UNSUPPORTED_DATATYPE',
    'SELECT ¦rank() OVER w': 'MISSING_WINDOW_SPECIFICATION',
    'WITH a AS (SELECT 1), ¦A AS (SELECT 2) TABLE a': 'DUPLICATED_CTE_NAMES',
    'CREATE TABLE t (a INT ¦PRIMARY KEY)': 'UNSUPPORTED_FEATURE',
  };
  for (const [marked, condition] of Object.entries(cases)) {
    assert.throws(() => parseStatements(marked.replace('¦', '')), { condition, position: marked.indexOf('¦') }, marked);
  }
  assert.throws(() => parseStatements(`SELECT ${'('.repeat(50_000)}`), { condition: 'LIMIT_EXCEEDED' });
});

test('a script splits only at semicolons between statements', () => {
  const parsed = parseStatements(";; SELECT ';' -- ;\n; SET a.b-c = x y ;");
  assert.deepEqual(
    parsed.map(({ text }) => text),
    ["SELECT ';'", 'SET a.b-c = x y'],
  );
  assert.deepEqual(
    { ...parsed[1].statement, position: 0 },
    { kind: 'set', local: false, name: 'a.b-c', value: 'x y', position: 0 },
  );
});

test('any text survives quoting, as a string and as a name', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'\'"`\\$;-/*%_n0u \né', '😀') }), (text) => {
      assert.equal(shape(parseExpression(`'${text.replace(/['\\]/g, '\\$&')}'`)), text);
      assert.equal(shape(parseExpression(`'${text.replaceAll("'", "''")}'`, POSTGRES)), text);
      assert.equal(shape(parseExpression(`E'${text.replace(/['\\]/g, '$&$&')}'`)), text);
      assert.equal(shape(parseExpression(`\`${text.replaceAll('`', '``')}\``)), text);
      assert.equal(shape(parseExpression(`"${text.replaceAll('"', '""')}"`, POSTGRES)), text);
    }),
    SEEDED,
  );
});

test('a tree written with the fewest parentheses is read back as it was', () => {
  const levels = [['=', '<'], ['|'], ['^'], ['&'], ['<<', '>>>'], ['+', '-', '||'], ['*', '%', 'div']];
  type Tree = { text: string; shape: string; level: number };
  const { tree } = fc.letrec<{ tree: Tree }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom('a', '1', '-2').map((text) => ({ text, shape: text, level: levels.length })),
      fc.tuple(tie('tree'), fc.constantFrom(...levels.flat()), tie('tree')).map(([left, sign, right]) => {
        const level = levels.findIndex((signs) => signs.includes(sign));
        const side = ({ text, level: inner }: Tree, least: number) => (inner < least ? `(${text})` : text);
        return {
          text: `${side(left, level)} ${sign} ${side(right, level + 1)}`,
          shape: `(${sign} ${left.shape} ${right.shape})`,
          level,
        };
      }),
    ),
  }));
  fc.assert(
    fc.property(tree, (written) => assert.equal(shape(parseExpression(written.text)), written.shape)),
    SEEDED,
  );
});

test("a type's name is read back as that type", () => {
  const { name } = fc.letrec<{ name: string }>((tie) => ({
    name: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('int', 'decimal(38,2)', 'timestamp_ntz', 'interval', 'interval day to second', 'struct<>'),
      tie('name').map((element) => `array<${element}>`),
      fc.tuple(tie('name'), tie('name')).map(([key, value]) => `map<${key},${value}>`),
      fc.tuple(tie('name'), tie('name')).map(([a, b]) => `struct<a:${a},select:${b}>`),
    ),
  }));
  fc.assert(
    fc.property(name, (text) => assert.equal(typeName(parseDataType(text)), text)),
    SEEDED,
  );
});

test('statements with tokens dropped, added or swapped parse to JSON, or fail with a position', () => {
  for (const sample of SAMPLES) assert.ok(parseStatements(sample.join(' ')).length > 0);
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.option(fc.constantFrom(...SAMPLES.flat(), "'", '`', '/*', '😀')));
  const mutated = fc
    .tuple(fc.constantFrom(...SAMPLES), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) =>
      edits
        .reduce((words, [at, dropped, added]) => words.toSpliced(at % words.length, dropped, added ?? ''), sample)
        .join(' '),
    );
  fc.assert(
    fc.property(mutated, fc.constantFrom({}, POSTGRES), (text, options) => {
      try {
        assert.ok(JSON.stringify(parseStatements(text, options)));
      } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        assert.ok(
          error.condition !== 'INTERNAL_ERROR' && error.position !== undefined && error.position <= text.length,
        );
      }
    }),
    { ...SEEDED, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) },
  );
});
