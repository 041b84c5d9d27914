import type { DataType } from '../types/data-type.ts';
import { typeBounds } from '../types/datum.ts';
import type { Block } from './block.ts';
import { ALWAYS, type Code, js, NEVER } from './code.ts';
import { datumOf, entryOf, type Form, general, narrow, nullValue, placeholderFor, typed, type Value } from './value.ts';

/** The value that one path through the code has reached by the end of `block`. */
export type Branch = Readonly<{ block: Block; value: Value }>;

/**
 * Joins the values of several paths into one, in the fastest form that holds them all. Its variables are declared in
 * `declarations`, a placeholder before the paths. With `exhaustive` false, taking none of the paths gives NULL.
 */
export function mergeBranches(
  declarations: Block,
  type: DataType,
  branches: readonly Branch[],
  exhaustive: boolean,
): Value {
  const live = branches.filter(({ value }) => value.isNull !== ALWAYS);
  if (live.length === 0) return nullValue(type);
  const nullable = !exhaustive || branches.some(({ value }) => value.isNull !== NEVER);
  const isNull = nullable ? declarations.variable('isNull', ALWAYS) : NEVER;
  const values = live.map(({ value }) => value);
  const merged = declareCommonForm(declarations, type, values);
  for (const { block, value } of live) {
    const target = value.isNull === NEVER ? block : block.when(js`!(${value.isNull})`);
    if (nullable) target.add(js`${isNull} = false`);
    assign(target, merged, value);
  }
  return typed(merged, type, isNull);
}

/** Runs `compute` only where `isNull` does not hold; elsewhere the result is NULL. */
export function unlessNull(block: Block, isNull: Code, type: DataType, compute: (block: Block) => Value): Value {
  if (isNull === NEVER) return compute(block);
  if (isNull === ALWAYS) return nullValue(type);
  const declarations = block.placeholder();
  const present = block.when(js`!(${isNull})`);
  return mergeBranches(declarations, type, [{ block: present, value: compute(present) }], false);
}

function declareCommonForm(block: Block, type: DataType, values: readonly Value[]): Form {
  const [first] = values;
  if (values.every((value) => value.form === 'narrow')) {
    const min = values.reduce((least, value) => Math.min(least, value.min), Infinity);
    const max = values.reduce((most, value) => Math.max(most, value.max), -Infinity);
    return narrow(block.variable('value', js`0`), { min, max });
  }
  if (typeBounds(type) && values.every(({ form }) => form === 'narrow' || form === 'mixed')) {
    return { form: 'mixed', code: block.variable('value', js`0`) };
  }
  if (first.form === 'coded') {
    const { dictionary } = first;
    if (values.every((value) => value.form === 'coded' && value.dictionary.id === dictionary.id)) {
      return { form: 'coded', code: block.variable('code', js`0`), dictionary };
    }
  }
  if (values.every((value) => value.form === 'utf8' || value.form === 'coded')) {
    const ascii = values.every((value) => (value.form === 'utf8' ? value.ascii : value.dictionary.ascii));
    const [start, end] = [block.variable('start', js`0`), block.variable('end', js`0`)];
    return { form: 'utf8', bytes: block.variable('bytes', js`null`), start, end, ascii };
  }
  const datum = general(block.variable('value', placeholderFor(type)));
  if (!values.every((value) => value.form === 'general' && value.words)) return datum;
  return { ...datum, words: { low: block.variable('low', js`0`), high: block.variable('high', js`0`) } };
}

function assign(block: Block, target: Form, value: Value): void {
  if (target.form !== 'utf8') {
    const keepsForm = target.form !== 'general' && value.form !== 'utf8';
    block.add(js`${target.code} = ${keepsForm ? value.code : datumOf(value)}`);
    if (target.form === 'general' && target.words && value.form === 'general' && value.words)
      block.add(js`${target.words.low} = ${value.words.low}; ${target.words.high} = ${value.words.high}`);
  } else if (value.form === 'utf8' || value.form === 'coded') {
    const { bytes, start, end } = value.form === 'utf8' ? value : entryOf(value);
    block.add(js`${target.bytes} = ${bytes}; ${target.start} = ${start}; ${target.end} = ${end}`);
  }
}
