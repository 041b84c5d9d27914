// Exact arithmetic and casts against plain BigInt references, in every form that generated code holds a number in.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { compile } from '../../src/codegen/compile.ts';
import { Row } from '../../src/codegen/row.ts';
import { Block } from '../../src/emit/block.ts';
import { bind, js } from '../../src/emit/code.ts';
import { datumOrNull, general, narrow, typed } from '../../src/emit/value.ts';
import { SqlError } from '../../src/errors/sql-error.ts';
import { createBinder, explicitCast } from '../../src/functions/binder.ts';
import { literal, newColumn } from '../../src/plan/expr.ts';
import { caster } from '../../src/runtime/casts/caster.ts';
import {
  decimalToDouble,
  exactOfDouble,
  formatDecimal,
  parseDecimal,
  rescale,
} from '../../src/runtime/numbers/decimal.ts';
import { formatDouble, formatFloat, parseDouble } from '../../src/runtime/numbers/floating.ts';
import { XorShiftRandom } from '../../src/runtime/numbers/random.ts';
import { roundDouble } from '../../src/runtime/numbers/rounding.ts';
import { BIGINT, DOUBLE, decimalType, FLOAT, INT, SMALLINT, STRING, TINYINT } from '../../src/types/data-type.ts';
import { isLongBacked } from '../../src/types/datum.ts';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const BITS = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

const check = (numRuns, property) => fc.assert(property, { seed: 7, numRuns });
const abs = (n) => (n < 0n ? -n : n);
const larger = (a, b) => (a + b + abs(a - b)) / 2n;
const ten = (exponent) => 10n ** BigInt(exponent);
const scaleOf = (type) => type.scale ?? 0;
const limitOf = (type) => (type.kind === 'decimal' ? ten(type.precision) - 1n : 2n ** BigInt(BITS[type.kind] - 1) - 1n);
const leastOf = (type) => -limitOf(type) - (type.kind === 'decimal' ? 0n : 1n);
const datumFor = (n, type) => (isLongBacked(type) ? n : Number(n));
const halfUp = (a, b) => ((2n * abs(a) + abs(b)) / (2n * abs(b))) * (a < 0n === b < 0n ? 1n : -1n);

const integerTypes = fc.constantFrom(TINYINT, SMALLINT, INT, BIGINT);
const decimalTypes = fc.integer({ min: 1, max: 38 }).chain((p) => fc.nat(p).map((s) => decimalType(p, s)));

/** A number of the type, of any length, with the form and the bounds that the generated code is to see. */
function operands(types) {
  return types.chain((type) =>
    fc.record({
      type: fc.constant(type),
      n: fc
        .oneof(fc.constant(limitOf(type)), fc.constant(SAFE + 2n), fc.nat(38).map(ten))
        .chain((size) => fc.bigInt({ min: -size - 1n, max: size }))
        .map((n) => larger(leastOf(type), -larger(-limitOf(type), -n))),
      form: fc.constantFrom('narrow', 'narrow', 'mixed', 'general'),
      slack: fc.tuple(...[0, 1].map(() => fc.constantFrom(0n, 1n, 1000n, 2n ** 31n, SAFE))),
    }),
  );
}

function heldValue({ type, n, form, slack }) {
  if (type.kind === 'double') return typed(general(bind(n)), type);
  if (type.kind === 'string') {
    const bytes = Buffer.from(`#${n}#`);
    return typed({ form: 'utf8', bytes: bind(bytes), start: js`1`, end: bind(bytes.length - 1), ascii: false }, type);
  }
  if (isLongBacked(type) && (form !== 'narrow' || abs(n) > SAFE)) {
    return typed(
      { form: form === 'general' ? form : 'mixed', code: bind(form === 'general' || abs(n) > SAFE ? n : Number(n)) },
      type,
    );
  }
  const min = Math.max(Number(n - slack[0]), Number(leastOf(type)), -Number(SAFE));
  const max = Math.min(Number(n + slack[1]), Number(limitOf(type)), Number(SAFE));
  return typed(narrow(bind(Number(n)), { min, max }), type);
}

function outcome(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof SqlError) return 'error';
    throw error;
  }
}

/** Runs the expression that `build` makes over columns. A narrow result must be within its bounds, and never -0. */
function run(inputs, ansi, build) {
  const [row, block] = [new Row(), new Block()];
  const columns = inputs.map((input) => {
    const column = newColumn('input', input.type, false);
    row.define(column, () => heldValue(input));
    return column;
  });
  const expr = build(createBinder({ settings: { ansi, timeZone: 'UTC' } }), columns);
  const value = row.value(expr, block);
  block.add(js`return [${datumOrNull(value)}, ${value.code}]`);
  const result = outcome(() => {
    const [datum, held] = compile([], block).run();
    if (datum === null) assert.ok(expr.nullable);
    else if (value.form === 'narrow') assert.ok(held >= value.min && held <= value.max && !Object.is(held, -0));
    return datum;
  });
  return { result, type: expr.type };
}

function expectedFit(exact, type, ansi, wraps = type.kind !== 'decimal') {
  if (exact === null) return ansi ? 'error' : null;
  if (exact >= leastOf(type) && exact <= limitOf(type)) return datumFor(exact, type);
  if (ansi) return 'error';
  return wraps ? datumFor(BigInt.asIntN(BITS[type.kind], exact), type) : null;
}

/** Each takes two numbers at one scale, whose unit is `one`, and gives a numerator and a denominator. */
const REFERENCES = {
  '+': (a, b, one) => [a + b, one],
  '-': (a, b, one) => [a - b, one],
  '*': (a, b, one) => [a * b, one * one],
  '/': (a, b) => [a, b],
  '%': (a, b, one) => (b === 0n ? [0n, 0n] : [a % b, one]),
  pmod: (a, b, one) => (b === 0n ? [0n, 0n] : [a % b < 0n ? ((a % b) + b) % b : a % b, one]),
};

function atOneScale(a, b) {
  const scale = Math.max(scaleOf(a.type), scaleOf(b.type));
  return [a.n * ten(scale - scaleOf(a.type)), b.n * ten(scale - scaleOf(b.type)), ten(scale)];
}

for (const [name, reference] of Object.entries(REFERENCES)) {
  test(`${name} is exact in every form`, () => {
    const left = operands(name === '/' ? decimalTypes : fc.oneof(integerTypes, decimalTypes));
    const right = operands(fc.oneof(integerTypes, decimalTypes));
    check(
      700,
      fc.property(left, right, fc.boolean(), (a, b, ansi) => {
        const { result, type } = run([a, b], ansi, (binder, columns) => binder.call(name, columns));
        const [numerator, denominator] = reference(...atOneScale(a, b));
        const exact = denominator === 0n ? null : halfUp(numerator * ten(scaleOf(type)), denominator);
        assert.equal(result, expectedFit(exact, type, ansi));
      }),
    );
  });
}

test('integer operators agree with BigInt in every form', () => {
  const references = {
    div: (a, b) => (b === 0n ? null : a / b),
    '&': (a, b) => a & b,
    '|': (a, b) => a | b,
    '^': (a, b) => a ^ b,
    greatest: larger,
    '~': (a) => ~a,
    negative: (a) => -a,
    abs,
  };
  const [names, integers] = [fc.constantFrom(...Object.keys(references)), operands(integerTypes)];
  check(
    1500,
    fc.property(names, integers, integers, fc.boolean(), (name, a, b, ansi) => {
      const inputs = [a, b].slice(0, references[name].length);
      const { result, type } = run(inputs, ansi, (binder, columns) => binder.call(name, columns));
      assert.equal(result, expectedFit(references[name](a.n, b.n), type, ansi));
    }),
  );
});

test('comparisons and IN agree with BigInt in every form', () => {
  const relations = { '=': (a, b) => a === b, '<': (a, b) => a < b, '>=': (a, b) => a >= b };
  const numbers = operands(
    fc.oneof(
      integerTypes,
      decimalTypes.filter(({ precision }) => precision < 19),
    ),
  );
  check(
    700,
    fc.property(fc.constantFrom(...Object.keys(relations)), numbers, numbers, fc.boolean(), (name, a, other, same) => {
      const b = same ? { ...other, type: a.type, n: a.n } : other;
      const { result } = run([a, b], true, (binder, columns) => binder.call(name, columns));
      assert.equal(result, relations[name](...atOneScale(a, b)));
    }),
  );
  const offsets = fc.array(fc.oneof(fc.bigInt(-3n, 3n), fc.bigInt(-(2n ** 21n), 2n ** 21n)), { minLength: 1 });
  check(
    300,
    fc.property(operands(integerTypes), offsets, (a, steps) => {
      const items = steps.map((step) => literal(BigInt.asIntN(64, a.n + step), BIGINT));
      const { result } = run([a], true, (binder, [column]) => binder.call('in', [column, ...items]));
      assert.equal(result, steps.includes(0n));
    }),
  );
});

test('rounding agrees with BigInt in every form', () => {
  const roundings = { round: 'halfUp', bround: 'halfEven', ceil: 'ceiling', floor: 'floor' };
  const [names, scales] = [fc.constantFrom(...Object.keys(roundings)), fc.integer({ min: -20, max: 20 })];
  check(
    700,
    fc.property(names, operands(fc.oneof(integerTypes, decimalTypes)), scales, (name, a, scale) => {
      const { result, type } = run([a], true, (binder, [column]) => binder.call(name, [column, literal(scale, INT)]));
      const rounded = rescale(a.n, scaleOf(a.type), scale, roundings[name]);
      assert.equal(result, expectedFit(rescale(rounded, scale, scaleOf(type)), type, true));
    }),
  );
});

const shortDoubles = fc.tuple(fc.integer(), fc.nat(9)).map(([digits, scale]) => digits / 10 ** scale);

test('inline casts give what the general casts give', () => {
  const spellings = fc.oneof(
    shortDoubles.map(String),
    fc.string({ unit: fc.constantFrom(...'0159-+. e'), maxLength: 22 }),
  );
  const sources = fc.oneof(
    operands(fc.oneof(integerTypes, decimalTypes)),
    fc.record({ type: fc.constant(DOUBLE), n: fc.oneof(fc.double(), shortDoubles) }),
    fc.record({ type: fc.constant(STRING), n: spellings }),
  );
  const targets = fc.oneof(integerTypes, decimalTypes, fc.constantFrom(DOUBLE, FLOAT));
  check(
    3000,
    fc.property(sources, targets, fc.boolean(), fc.boolean(), (source, to, ansi, lenient) => {
      const cast = ({ settings }, [column]) => explicitCast(column, to, settings, lenient);
      const datum = typeof source.n === 'bigint' ? datumFor(source.n, source.type) : source.n;
      const expected = outcome(() => caster(source.type, to, { ansi, timeZone: 'UTC' }, lenient)(datum));
      assert.equal(run([source], ansi, cast).result, expected);
    }),
  );
});

test('rounding a double rounds the digits that it prints with', () => {
  check(
    3000,
    fc.property(shortDoubles, fc.nat(8), fc.constantFrom('halfUp', 'halfEven'), (value, scale, rounding) => {
      const exact = exactOfDouble(value);
      const expected = decimalToDouble(rescale(exact.unscaled, exact.scale, scale, rounding), scale);
      assert.equal(roundDouble(value, scale, rounding), expected);
    }),
  );
});

test('numbers survive their text', () => {
  check(
    2000,
    fc.property(fc.double(), (value) => Object.is(parseDouble(formatDouble(value)), value)),
  );
  check(
    2000,
    fc.property(fc.float(), (value) => Object.is(Math.fround(parseDouble(formatFloat(value))), value)),
  );
  check(
    500,
    fc.property(operands(decimalTypes), ({ n, type }) => parseDecimal(formatDecimal(n, type.scale), type) === n),
  );
});

test('doubles and floats print as in Java 17', () => {
  const doubles = '0.001 1.0E-4 9999999.0 1.0E7 4.9E-324 1.9999999999999998E23 9.999999999999999E22 -0.0';
  const large = '4.6116860184273879E18 2.82879384806159008E17 9.223372036854776E18 1.7976931348623157E308 1.0E300';
  for (const text of `${doubles} ${large}`.split(' ')) assert.equal(formatDouble(Number(text)), text);
  const floats = '0.1 0.5 1.4E-45 2.0E-44 1.17549435E-38 2.14748365E9 1.23456788E10 1.00000003E16 3.4028235E38';
  for (const text of floats.split(' ')) assert.equal(formatFloat(Math.fround(Number(text))), text);
});

test('the random generator jumps to where stepping would take it', () => {
  check(
    20,
    fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.nat(20_000), (seed, steps) => {
      const [stepping, jumping] = [new XorShiftRandom(seed), new XorShiftRandom(seed)];
      for (let i = 0; i < steps; i++) stepping.nextBits(32);
      jumping.seek(steps);
      assert.equal(jumping.nextDouble(), stepping.nextDouble());
    }),
  );
});
