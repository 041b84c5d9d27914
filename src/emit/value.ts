import { decodeUtf8, Utf8Scratch } from '../runtime/utf8.ts';
import type { DictionaryId } from '../storage/vector.ts';
import type { DataType } from '../types/data-type.ts';
import { type Bounds, type Datum, isLongBacked, isSafe, typeBounds } from '../types/datum.ts';
import type { Block } from './block.ts';
import { ALWAYS, bind, type Code, js, NEVER } from './code.ts';

/** A stored array's elements, from index `start` up to `end`. */
export type Elements = Readonly<{ start: Code; end: Code; at(index: Code, block: Block): Value }>;

/** `code` is the type's datum. The other members reach the same value without making that, where they come for free. */
export type General = Readonly<{
  form: 'general';
  code: Code;
  /** A 64-bit integer's two signed halves. */
  words?: Readonly<{ low: Code; high: Code }>;
  elements?: Elements;
  /** Reads one field of a stored struct, which is NULL where `absent` holds. */
  field?(ordinal: number, block: Block, absent: Code): Value;
}>;

/** An integer, unscaled decimal, date, timestamp or interval as a plain number: never -0, and within safe bounds. */
export type Narrow = Readonly<{ form: 'narrow'; code: Code }> & Bounds;

/** A long-backed value that is a number or a bigint, decided row by row. */
export type Mixed = Readonly<{ form: 'mixed'; code: Code }>;

/** A string or binary as a slice of a `Buffer`. With `ascii`, a byte is a character. */
export type Utf8 = Readonly<{ form: 'utf8'; bytes: Code; start: Code; end: Code; ascii: boolean }>;

/** Distinct strings. Entry `i` is `bytes[offsets[i]..offsets[i + 1])`. Two with one `id` are the same. */
export type Dictionary = Readonly<{
  id: DictionaryId;
  size: number;
  offsets: Int32Array;
  bytes: Buffer;
  ascii: boolean;
}>;

/** A string as its index in a dictionary. */
export type Coded = Readonly<{ form: 'coded'; code: Code; dictionary: Dictionary }>;

/** How generated code holds a value that is not NULL. */
export type Form = General | Narrow | Mixed | Utf8 | Coded;

/** A SQL value in generated code. While `isNull` holds, the rest means nothing. It is `NEVER` if it cannot hold. */
export type Value = Form & Readonly<{ type: DataType; isNull: Code }>;

/** A small dictionary's entries are decoded once each. V8 turns an array with larger gaps into a hash table. */
const MAX_KEPT_TEXTS = 1024;

export function general(code: Code): General {
  return { form: 'general', code };
}

export function narrow(code: Code, { min, max }: Bounds): Narrow {
  return { form: 'narrow', code, min, max };
}

/** Completes a form. Types whose datum is a plain integer are always narrow, within the type's bounds at worst. */
export function typed(form: Form, type: DataType, isNull: Code = NEVER): Value {
  const bounds = form.form === 'general' && !isLongBacked(type) ? typeBounds(type) : undefined;
  return { ...(bounds && form.form === 'general' ? narrow(form.code, bounds) : form), type, isNull };
}

/** The same value, where it is known not to be NULL. */
export function asPresent(value: Value): Value {
  return value.isNull === NEVER ? value : { ...value, isNull: NEVER };
}

export function nullValue(type: DataType): Value {
  return typed(typeBounds(type) ? narrow(js`0`, { min: 0, max: 0 }) : general(placeholderFor(type)), type, ALWAYS);
}

/** A harmless datum for a NULL's variable, of the JavaScript type that the variable otherwise has. */
export function placeholderFor(type: DataType): Code {
  if (isLongBacked(type)) return js`0n`;
  if (type.kind === 'boolean') return NEVER;
  if (type.kind === 'string') return js`''`;
  return typeBounds(type) || type.kind === 'double' || type.kind === 'float' ? js`0` : js`null`;
}

/** A constant, bound as an argument, in the fastest form that holds it. */
export function constantValue(datum: Datum, type: DataType): Value {
  if (datum === null) return nullValue(type);
  if (typeof datum === 'boolean') return typed(general(datum ? ALWAYS : NEVER), type);
  const bounds = typeBounds(type) && { min: Number(datum), max: Number(datum) };
  return typed(bounds && isSafe(bounds) ? narrow(bind(bounds.min), bounds) : general(bind(datum)), type);
}

/** The datum of a value that is not NULL. */
export function datumOf(value: Value): Code {
  switch (value.form) {
    case 'general':
      return value.code;
    case 'narrow':
    case 'mixed':
      return isLongBacked(value.type) ? js`BigInt(${value.code})` : value.code;
    case 'utf8':
    case 'coded': {
      const { bytes, start, end } = value.form === 'utf8' ? value : entryOf(value);
      if (value.type.kind === 'binary') return js`Buffer.from(${bytes}.subarray(${start}, ${end}))`;
      const text = js`${decodeUtf8}(${bytes}, ${start}, ${end})`;
      const isKept = value.form === 'coded' && value.dictionary.size <= MAX_KEPT_TEXTS;
      return isKept ? js`(${bind([], 'texts')}[${value.code}] ??= ${text})` : text;
    }
  }
}

/** The elements of an array that is not NULL, if they can be read where they are stored. */
export function elementsOf(array: Value): Elements | undefined {
  return array.form === 'general' ? array.elements : undefined;
}

export function datumOrNull(value: Value): Code {
  if (value.isNull === ALWAYS) return js`null`;
  return value.isNull === NEVER ? datumOf(value) : js`(${value.isNull} ? null : ${datumOf(value)})`;
}

/** Takes code that gives a datum or `null`. */
export function fromDatumOrNull(code: Code, type: DataType, block: Block): Value {
  const datum = block.constant('datum', code);
  const isNull = block.constant('isNull', js`${datum} === null`);
  return typed(general(block.constant('value', js`${datum} ?? ${placeholderFor(type)}`)), type, isNull);
}

/** A string or binary that is not NULL, as bytes. They hold until this code runs again for another row. */
export function utf8Of(value: Value, block: Block): Utf8 {
  if (value.form === 'utf8') return value;
  if (value.form === 'coded') {
    const entry = entryOf(value);
    return { ...entry, start: block.constant('start', entry.start), end: block.constant('end', entry.end) };
  }
  const scratch = bind(new Utf8Scratch(), 'scratch');
  const end = block.constant('end', js`${scratch}.hold(${value.code})`);
  return { form: 'utf8', bytes: block.constant('bytes', js`${scratch}.bytes`), start: js`0`, end, ascii: false };
}

export function entryOf({ code, dictionary }: Coded): Utf8 {
  const offsets = bind(dictionary.offsets, 'entryOffsets');
  const bytes = bind(dictionary.bytes, 'entries');
  return {
    form: 'utf8',
    bytes,
    start: js`${offsets}[${code}]`,
    end: js`${offsets}[${code} + 1]`,
    ascii: dictionary.ascii,
  };
}
