import type { Block } from '../../emit/block.ts';
import { unlessNull } from '../../emit/branches.ts';
import { bind, type Code, js, NEVER, or } from '../../emit/code.ts';
import { constantValue, datumOf, type Narrow, nullValue, utf8Of, type Value } from '../../emit/value.ts';
import type { Expr } from '../../plan/expr.ts';
import { ByteSet } from '../../runtime/byte-set.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import { sameShape } from '../../types/castability.ts';
import { BOOLEAN, type DataType, isNested } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { anyNullable, coerce, requireOrderable } from '../coerce.ts';
import { defineScalar, type EmitSite, type LazyValue, overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { bytesOf, compare, isSlice } from './compare.ts';
import { booleanValue, emitConnective } from './logic.ts';

/** Up to this many constants are compared one by one. */
const FEW = 4;

/** A table with a byte for each integer of the list's range may be this long. */
const TABLE_LIMIT = 1 << 20;

export const inList = defineScalar({
  name: 'in',
  parameters: ['value', 'item'],
  summary: 'Whether the value equals an item of `value IN (item, …)`; NULL if it equals none and a NULL takes part.',
  examples: [
    { sql: "SELECT 'b' IN ('a', 'b', 'c')", result: 'true' },
    { sql: 'SELECT 4 IN (1, 2, NULL)', result: 'NULL' },
  ],
  display: (args) => `(${args[0]} IN (${args.slice(1).join(', ')}))`,
  overloads: [
    overload({
      args: [ANY],
      rest: ANY,
      coerce(args: readonly Expr[], binder: Binder): readonly Expr[] {
        const coerced = args.every(({ type }) => sameShape(type, args[0].type)) ? args : coerce(args, binder);
        requireOrderable(coerced[0].type, binder);
        return coerced;
      },
      returns: BOOLEAN,
      nulls: 'handle',
      nullable: anyNullable,
      emitLazy: emitIn,
    }),
  ],
});

function emitIn(args: readonly LazyValue[], { call, block }: EmitSite): Value {
  if (args.length === 1) return booleanValue(NEVER, block);
  const value = args[0](block);
  const constants: Datum[] = [];
  const terms: LazyValue[] = [(inner) => booleanValue(emitMembership(value, constants, inner), inner)];
  let holdsNull = false;
  call.args.forEach((item, i) => {
    if (i === 0) return;
    if (item.kind !== 'literal') terms.push((inner) => emitEquality(value, args[i](inner), inner));
    else if (item.value === null) holdsNull = true;
    else constants.push(item.value);
  });
  if (holdsNull) terms.push(() => nullValue(BOOLEAN));
  return unlessNull(block, value.isNull, BOOLEAN, (present) =>
    terms.length === 1 ? terms[0](present) : emitConnective('or', terms, present),
  );
}

function emitEquality(value: Value, item: Value, block: Block): Value {
  return unlessNull(block, item.isNull, BOOLEAN, (inner) => booleanValue(compare('=', value, item, inner), inner));
}

function emitMembership(value: Value, constants: readonly Datum[], block: Block): Code {
  const { type } = value;
  if (constants.length <= FEW) {
    const held = isSlice(value) ? { ...value, ...utf8Of(value, block) } : value;
    return or(
      ...constants.map((constant) => compare('=', held, { ...constantValue(constant, type), constant }, block)),
    );
  }
  if (value.form === 'narrow') return narrowMembership(value, constants.map(Number));
  if (isSlice(value) || type.kind === 'binary') {
    const { bytes, start, end } = utf8Of(value, block);
    return js`${bind(new ByteSet(constants.map(bytesOf)), 'items')}.has(${bytes}, ${start}, ${end})`;
  }
  if (isNested(type)) return js`${sortedSearch(constants, type)}(${datumOf(value)})`;
  return js`${bind(new Set(constants), 'items')}.has(${datumOf(value)})`;
}

function narrowMembership({ code, min, max }: Narrow, numbers: readonly number[]): Code {
  const items = numbers.filter((item) => item >= min && item <= max);
  if (items.length === 0) return NEVER;
  const spansColumn = max - min < TABLE_LIMIT / 16;
  const first = spansColumn ? min : items.reduce((least, item) => Math.min(least, item));
  const last = spansColumn ? max : items.reduce((most, item) => Math.max(most, item));
  if (last - first >= TABLE_LIMIT) return js`${bind(new Set(items), 'items')}.has(${code})`;
  const table = new Uint8Array(last - first + 1);
  for (const item of items) table[item - first] = 1;
  const start = bind(first, 'first');
  const listed = js`${bind(table, 'listed')}[${code} - ${start}] === 1`;
  return spansColumn ? listed : js`${code} >= ${start} && ${code} <= ${bind(last, 'last')} && ${listed}`;
}

function sortedSearch(constants: readonly Datum[], type: DataType): (datum: Datum) => boolean {
  const order = comparatorFor(type);
  const sorted = constants.toSorted(order);
  return function isListed(datum: Datum): boolean {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const side = order(datum, sorted[middle]);
      if (side === 0) return true;
      if (side < 0) high = middle;
      else low = middle + 1;
    }
    return false;
  };
}
