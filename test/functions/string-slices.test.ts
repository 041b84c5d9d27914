// The code that works on UTF-8 slices, against plain references over arrays of code points.
import assert from 'node:assert/strict';
import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import fc from 'fast-check';
import { compile } from '../../src/codegen/compile.ts';
import { Row } from '../../src/codegen/row.ts';
import { Block } from '../../src/emit/block.ts';
import { bind, js } from '../../src/emit/code.ts';
import { constantValue, datumOrNull, typed } from '../../src/emit/value.ts';
import { SqlError } from '../../src/errors/sql-error.ts';
import { createBinder } from '../../src/functions/binder.ts';
import { literal, newColumn } from '../../src/plan/expr.ts';
import { firstMatch } from '../../src/runtime/regex/matching.ts';
import { translateRegex } from '../../src/runtime/regex/translate.ts';
import { Needle } from '../../src/runtime/strings/needle.ts';
import { BIGINT, INT, STRING } from '../../src/types/data-type.ts';

const check = (numRuns, property) => fc.assert(property, { seed: 11, numRuns });
const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });

const text = fc.oneof(textOf('ab Z', 12), textOf(['a', 'b', ' ', 'é', 'ß', '€', '😀'], 12));
const longText = fc.oneof(
  text,
  fc.string({ maxLength: 40, size: 'max' }),
  text.map((s) => s.repeat(3)),
);
const part = textOf(['a', 'b', 'a', 'b', ' ', 'é', '😀'], 3);
const count = fc.oneof({ weight: 6, arbitrary: fc.integer({ min: -8, max: 8 }) }, fc.constantFrom(-(2 ** 31), 2 ** 30));
const likePattern = textOf(['a', 'b', '%', '%', '%', '_', 'é', ' '], 6);

const TYPES = { string: STRING, number: INT, bigint: BIGINT };

/** A slice lies between other bytes, which would match if the code strayed outside it. */
function held(datum, form) {
  if (form === 'datum' || typeof datum !== 'string') return constantValue(datum, TYPES[typeof datum]);
  const bytes = Buffer.from(`ab${datum}ab`);
  const slice = { bytes: bind(bytes), start: js`2`, end: bind(bytes.length - 2), ascii: isAscii(bytes) };
  return typed({ form: 'utf8', ...slice }, STRING);
}

function run(name, datums, forms) {
  const [row, block] = [new Row(), new Block()];
  const args = datums.map((datum, i) => {
    if (forms[i] === 'literal') return literal(datum, TYPES[typeof datum]);
    const column = newColumn('input', TYPES[typeof datum], false);
    row.define(column, () => held(datum, forms[i]));
    return column;
  });
  const value = row.value(createBinder({ settings: { ansi: true, timeZone: 'UTC' } }).call(name, args), block);
  block.add(js`return ${datumOrNull(value)}`);
  const result = compile([], block).run();
  if (value.form === 'utf8' && value.ascii) assert.ok(isAscii(Buffer.from(result)));
  return result;
}

function substring(string, position, length) {
  const all = [...string];
  const from = position > 0 ? position - 1 : position < 0 ? all.length + position : 0;
  return all.slice(Math.max(from, 0), Math.max(from + length, 0)).join('');
}

function locate(needle, string, from) {
  if (from < 1 || needle === '') return from < 1 ? 0 : 1;
  return [...string].findIndex((_, i, all) => i >= from - 1 && all.slice(i).join('').startsWith(needle)) + 1;
}

function substringIndex(string, delimiter, n) {
  if (delimiter === '' || n === 0) return '';
  const places = Array.from({ length: string.length }, (_, i) => i).filter((i) => string.startsWith(delimiter, i));
  if (Math.abs(n) > places.length) return string;
  return n > 0 ? string.slice(0, places[n - 1]) : string.slice(places.at(n) + delimiter.length);
}

const padded = fc.oneof(fc.integer({ min: -2, max: 15 }), fc.nat(200));
const filling = (string, length, pad) => substring(pad.repeat(200), 1, length - [...string].length);

const REFERENCES = {
  length: [[text], (s) => [...s].length],
  substring: [[text, count, count], substring],
  left: [[text, count], (s, n) => substring(s, 1, n)],
  right: [[text, count], (s, n) => (n > 0 ? [...s].slice(-n).join('') : '')],
  overlay: [
    [text, part, fc.integer({ min: -3, max: 9 }), fc.nat(4)],
    (s, by, at, n) => substring(s, 1, at - 1) + by + substring(s, at + n, Infinity),
  ],
  split_part: [
    [text, part, count.filter((n) => n !== 0)],
    (s, d, n) => (d ? s.split(d) : [s]).at(n > 0 ? n - 1 : n) ?? '',
  ],
  substring_index: [[text, part, count], substringIndex],
  contains: [[text, part], (s, p) => s.includes(p)],
  startswith: [[text, part], (s, p) => s.startsWith(p)],
  endswith: [[text, part], (s, p) => s.endsWith(p)],
  instr: [[text, part], (s, p) => locate(p, s, 1)],
  locate: [[part, text, count], locate],
  replace: [[text, part, part], (s, p, by) => (p ? s.replaceAll(p, by) : s)],
  upper: [[longText], (s) => s.toUpperCase()],
  lower: [[longText], (s) => s.toLowerCase()],
  initcap: [[textOf('aB é-{', 9)], (s) => s.toLowerCase().replace(/(?<=^| )./g, (letter) => letter.toUpperCase())],
  repeat: [[part, fc.integer({ min: -1, max: 60 })], (s, n) => s.repeat(Math.max(n, 0))],
  lpad: [[text, padded, part], (s, n, pad) => filling(s, n, pad) + substring(s, 1, n)],
  rpad: [[text, padded, part], (s, n, pad) => substring(s, 1, n) + filling(s, n, pad)],
  ascii: [[text], (s) => s.codePointAt(0) ?? 0],
  md5: [[fc.string({ maxLength: 300, size: 'max' })], (s) => createHash('md5').update(s).digest('hex')],
  translate: [
    [text, part, part],
    (s, from, to) => [...s].map((c) => (from.includes(c) ? ([...to][[...from].indexOf(c)] ?? '') : c)).join(''),
  ],
  split: [[text, part.filter((s) => s !== '')], (s, separator) => s.split(separator)],
  reverse: [[longText], (s) => [...s].reverse().join('')],
  concat: [[text, text.map((s) => s.repeat(20)), part], (...all) => all.join('')],
  concat_ws: [[part, text, text], (separator, ...all) => all.join(separator)],
  trim: [[part, text], (set, s) => s.replace(new RegExp(`^[${set}]+|[${set}]+$`, 'gu'), '')],
  ltrim: [[part, text], (set, s) => s.replace(new RegExp(`^[${set}]+`, 'u'), '')],
  rtrim: [[text], (s) => s.trimEnd()],
  like: [[text, likePattern], (s, p) => new RegExp(`^${p.replaceAll('%', '.*').replaceAll('_', '.')}$`, 'u').test(s)],
};

const forms = fc.array(fc.constantFrom('literal', 'slice', 'datum'), { minLength: 4, maxLength: 4 });

for (const [name, [args, reference]] of Object.entries(REFERENCES)) {
  test(`${name} gives the reference's answer in every form`, () => {
    const agrees = (datums, chosen) => assert.deepEqual(run(name, datums, chosen), reference(...datums));
    check(name === 'like' ? 1000 : 200, fc.property(fc.tuple(...args), forms, agrees));
  });
}

test('a safe integer hashes as the same BIGINT does inside an array', () => {
  const binder = createBinder({ settings: { ansi: true, timeZone: 'UTC' } });
  const agrees = (name, n) => {
    const [row, block] = [new Row(), new Block()];
    const boxed = binder.call(name, [binder.call('array', [literal(BigInt(n), BIGINT)])]);
    block.add(js`return ${datumOrNull(row.value(boxed, block))}`);
    assert.equal(run(name, [BigInt(n)], ['datum']), compile([], block).run());
  };
  check(200, fc.property(fc.constantFrom('hash', 'xxhash64'), fc.maxSafeInteger(), agrees));
});

test('a needle is found in slices of shared bytes, in any order', () => {
  const agrees = (needle, places, width, stride) => {
    const bytes = Buffer.from(new SharedArrayBuffer(20_000)).fill('ab ba');
    for (const place of places) bytes.write(needle, place);
    const indexed = Needle.indexed(Buffer.from(needle));
    for (let i = 0, start = 0; i < 1000; i++, start = (start + stride * width) % 18_000) {
      const index = bytes.subarray(start, start + width).indexOf(needle);
      assert.equal(indexed.find(bytes, start, start + width), index < 0 ? -1 : start + index);
    }
  };
  const needles = textOf('abz', 20).map((start) => `${start}z`);
  const widths = fc.constantFrom(7, 40, 300, 1500);
  check(100, fc.property(needles, fc.array(fc.nat(19_000)), widths, fc.constantFrom(1, 1, 3, 211), agrees));
});

test('a needle sees what is written into a scratch buffer between searches', () => {
  const [needle, scratch] = [Needle.indexed(Buffer.from('tea')), Buffer.alloc(4096, '.')];
  for (let i = 0; i < 300; i++) assert.equal(needle.find(scratch, 0, 20), -1);
  scratch.write('tea', 30);
  assert.equal(needle.find(scratch, 25, 40), 30);
});

test('any text is either a regular expression that runs or a clear error', () => {
  const pieces = [...'ab.*+?|^$()[]{}-&,12 #é😀', '(?', '(?i)', '(?x)', '(?<', '(?>', '&&', '[^', '=', '!', ':', '>'];
  const escapes = [...'\\dWbQE1pRkxu0c'].map((letter) => `\\${letter}`);
  const isSound = (pattern) => {
    try {
      firstMatch(translateRegex(pattern, 'rlike'), 'ab é😀');
    } catch (error) {
      assert.ok(error instanceof SqlError, error);
    }
  };
  check(5000, fc.property(textOf([...pieces, ...escapes], 8), isSound));
});
