import { isAscii } from 'node:buffer';
import type { Block } from '../../emit/block.ts';
import { ALWAYS, bind, type Code, js, NEVER } from '../../emit/code.ts';
import { datumOf, type Utf8, utf8Of, type Value } from '../../emit/value.ts';
import type { Expr } from '../../plan/expr.ts';
import { comparatorFor, compareStrings } from '../../runtime/ordering.ts';
import { asBuffer, compareBytes, equalBytes, stringToBytes } from '../../runtime/utf8.ts';
import { isFloating } from '../../types/data-type.ts';
import { type Bounds, type Datum, typeBounds } from '../../types/datum.ts';
import { bigintOf, type Exact, exactOf } from './exact.ts';

/** A value, with its datum if that is known while the code is written. */
export type Operand = Value & Readonly<{ constant?: Datum }>;

export type Relation = '=' | '<' | '<=';

const OPERATORS: Readonly<Record<Relation, Code>> = { '=': js`===`, '<': js`<`, '<=': js`<=` };

export function operandOf(value: Value, expr: Expr): Operand {
  return expr.kind === 'literal' && expr.value !== null ? { ...value, constant: expr.value } : value;
}

export function isSlice({ form }: Value): boolean {
  return form === 'utf8' || form === 'coded';
}

export function bytesOf(datum: Datum): Buffer {
  return typeof datum === 'string' ? stringToBytes(datum) : asBuffer(datum as Uint8Array);
}

/** A constant string or binary as a slice, encoded once. */
export function constantSlice(datum: Datum): Utf8 {
  const bytes = bytesOf(datum);
  const ascii = isAscii(bytes);
  return { form: 'utf8', bytes: bind(bytes, 'text'), start: js`0`, end: bind(bytes.length, 'length'), ascii };
}

/** The condition that two values of one type, neither of them NULL, stand in the relation. */
export function compare(relation: Relation, a: Operand, b: Operand, block: Block): Code {
  const { type } = a;
  const operator = OPERATORS[relation];
  if (typeBounds(type)) return compareIntegers(relation, exactOf(a), exactOf(b));
  if (isFloating(type)) return compareFloating(relation, a, b);
  if (isSlice(a) || isSlice(b)) return compareSlices(relation, a, b, block);
  const [x, y] = [datumOf(a), datumOf(b)];
  if (type.kind === 'boolean' || (type.kind === 'string' && relation === '=')) return js`${x} ${operator} ${y}`;
  return js`${type.kind === 'string' ? compareStrings : comparatorFor(type)}(${x}, ${y}) ${operator} 0`;
}

function compareIntegers(relation: Relation, a: Exact, b: Exact): Code {
  if (a.form === 'narrow' && b.form === 'narrow') {
    return decidedByBounds(relation, a, b) ?? js`${a.code} ${OPERATORS[relation]} ${b.code}`;
  }
  // JavaScript compares a bigint with a number exactly, so only a constant is worth converting.
  const isBigint = (side: Exact): boolean =>
    side.form === 'general' || (side.form === 'narrow' && side.min === side.max);
  if (isBigint(a) && isBigint(b)) return js`${bigintOf(a)} ${OPERATORS[relation]} ${bigintOf(b)}`;
  return js`${a.code} ${relation === '=' ? js`==` : OPERATORS[relation]} ${b.code}`;
}

function decidedByBounds(relation: Relation, a: Bounds, b: Bounds): Code | undefined {
  if (a.min > b.max || (relation === '<' && a.min === b.max)) return NEVER;
  if (a.max < b.min) return relation === '=' ? NEVER : ALWAYS;
  return relation === '<=' && a.max === b.min ? ALWAYS : undefined;
}

/** NaN equals itself and is the greatest. A constant on either side makes the test for it needless. */
function compareFloating(relation: Relation, a: Operand, b: Operand): Code {
  const [x, y] = [datumOf(a), datumOf(b)];
  const isNumber = ({ constant }: Operand): boolean => typeof constant === 'number' && !Number.isNaN(constant);
  if (isNumber(b) || (relation === '=' && isNumber(a))) return js`${x} ${OPERATORS[relation]} ${y}`;
  if (relation === '=') return js`(${x} === ${y} || (${x} !== ${x} && ${y} !== ${y}))`;
  if (relation === '<=') return isNumber(a) ? js`!(${x} > ${y})` : js`(${x} <= ${y} || ${y} !== ${y})`;
  return isNumber(a) ? js`!(${x} >= ${y})` : js`(!(${x} >= ${y}) && ${x} === ${x})`;
}

function compareSlices(relation: Relation, a: Operand, b: Operand, block: Block): Code {
  if (relation === '=' && a.form === 'coded' && b.form === 'coded' && a.dictionary.id === b.dictionary.id) {
    return js`${a.code} === ${b.code}`;
  }
  const [x, y] = [a, b].map((side) =>
    side.constant === undefined ? utf8Of(side, block) : constantSlice(side.constant),
  );
  const slices = js`${x.bytes}, ${x.start}, ${x.end}, ${y.bytes}, ${y.start}, ${y.end}`;
  return relation === '=' ? js`${equalBytes}(${slices})` : js`${compareBytes}(${slices}) ${OPERATORS[relation]} 0`;
}

/** Whether neither value is NULL and they are equal. */
export function presentAndEqual(a: Operand, b: Operand, block: Block): Code {
  if (a.isNull === ALWAYS || b.isNull === ALWAYS) return NEVER;
  const nulls = [a.isNull, b.isNull].filter((isNull) => isNull !== NEVER);
  if (nulls.length === 0) return block.constant('equal', compare('=', a, b, block));
  const equal = block.variable('equal', NEVER);
  const present = block.when(nulls.length === 1 ? js`!(${nulls[0]})` : js`!(${nulls[0]} || ${nulls[1]})`);
  present.add(js`${equal} = ${compare('=', a, b, present)}`);
  return equal;
}
