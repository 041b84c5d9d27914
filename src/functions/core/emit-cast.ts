import type { Block } from '../../emit/block.ts';
import { bind, type Code, js, NEVER } from '../../emit/code.ts';
import { datumOf, general, narrow, typed, utf8Of, type Value } from '../../emit/value.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import type { Caster } from '../../runtime/casts/caster.ts';
import { type Conversion, overflow } from '../../runtime/casts/conversion.ts';
import { isoDateAt, isoTimestampAt } from '../../runtime/datetime/iso-bytes.ts';
import { UTC, zoneOf } from '../../runtime/datetime/zone.ts';
import { numberOfLong } from '../../runtime/long-words.ts';
import { decimalToDouble, EXACT_POWERS, scaleOf } from '../../runtime/numbers/decimal.ts';
import { decimalToFloat } from '../../runtime/numbers/float32.ts';
import { plainNumberAt } from '../../runtime/numbers/integers.ts';
import { nearestUnscaled } from '../../runtime/numbers/rounding.ts';
import { ByteWriter } from '../../runtime/text/byte-writer.ts';
import { writeSparkDate, writeSparkTimestamp } from '../../runtime/text/datetime-text.ts';
import { writeDecimal } from '../../runtime/text/number-text.ts';
import { castMayGiveNull, isDatetime, sameShape } from '../../types/castability.ts';
import { type DataType, isFloating, isIntegral } from '../../types/data-type.ts';
import { type Datum, isSafe, typeBounds } from '../../types/datum.ts';
import { emitDatetimeCast } from '../datetime/emit-cast.ts';
import { isSlice } from './compare.ts';
import { assumeFits, changeScale, type Exact, exactOf, fit } from './exact.ts';

/** Room for any number or timestamp. */
const TEXT_BYTES = 48;

/** Inline code for the casts that have a fast form; undefined for the others. `convert` is the general form. */
export function emitCast(value: Value, conversion: Conversion, convert: Caster, block: Block): Value | undefined {
  const { from, to } = conversion;
  if (sameShape(from, to)) return typed(value, to);
  if (from.kind === 'boolean' && isExact(to)) {
    const bit = narrow(block.constant('bit', js`${datumOf(value)} ? 1 : 0`), { min: 0, max: 1 });
    return exactToExact(bit, value, conversion, block);
  }
  if (isExact(from)) return emitFromExact(value, conversion, block);
  if (isFloating(from)) {
    const number = datumOf(value);
    if (isFloating(to)) return floating(number, to, block);
    if (!isExact(to)) return undefined;
    const guess = isIntegral(to) ? js`Math.trunc(${number}) + 0` : js`${nearestUnscaled}(${number}, ${scaleOf(to)})`;
    return withFallback(guess, value, conversion, convert, block);
  }
  if (isDatetime(from)) {
    if (to.kind === 'string') return datetimeText(value, conversion, block);
    const form = emitDatetimeCast(value, to, conversion.timeZone, block);
    return form && typed(form, to);
  }
  if (!isSlice(value)) return undefined;
  if (to.kind === 'string' || to.kind === 'binary') return typed(utf8Of(value, block), to);
  const read = plainReader(conversion);
  if (!read) return undefined;
  const { bytes, start, end } = utf8Of(value, block);
  return withFallback(read(js`${bytes}, ${start}, ${end}`), value, conversion, convert, block);
}

/** The code that reads a type's usual spelling from a slice, and gives NaN for any other. */
function plainReader({ to, timeZone }: Conversion): ((slice: Code) => Code) | undefined {
  if (isIntegral(to)) return (slice) => js`${plainNumberAt}(${slice}, false)`;
  if (to.kind === 'double') return (slice) => js`${plainNumberAt}(${slice}, true)`;
  if (to.kind === 'decimal') return (slice) => js`${nearestUnscaled}(${plainNumberAt}(${slice}, true), ${to.scale})`;
  if (to.kind === 'date') return (slice) => js`${isoDateAt}(${slice})`;
  if (to.kind === 'timestamp') return (slice) => js`${isoTimestampAt}(${slice}, ${bind(zoneOf(timeZone), 'zone')})`;
  return undefined;
}

function isExact(type: DataType): boolean {
  return isIntegral(type) || type.kind === 'decimal';
}

function floating(code: Code, type: DataType, block: Block): Value {
  return typed(general(block.constant('number', type.kind === 'float' ? js`Math.fround(${code})` : code)), type);
}

/** The ASCII text that `write` puts in a `ByteWriter`, as bytes. */
function writtenText(write: (out: Code) => Code, type: DataType, block: Block): Value {
  const out = bind(new ByteWriter(TEXT_BYTES), 'out');
  block.add(js`${out}.length = 0`);
  block.add(write(out));
  const [bytes, end] = [block.constant('bytes', js`${out}.buffer`), block.constant('end', js`${out}.length`)];
  return typed({ form: 'utf8', bytes, start: js`0`, end, ascii: true }, type);
}

function datetimeText(value: Value, { from, to, timeZone }: Conversion, block: Block): Value {
  const { code } = exactOf(value);
  if (from.kind === 'date') return writtenText((out) => js`${writeSparkDate}(${out}, ${code})`, to, block);
  const zone = bind(from.kind === 'timestamp' ? zoneOf(timeZone) : UTC, 'zone');
  return writtenText((out) => js`${writeSparkTimestamp}(${out}, ${code}, ${zone})`, to, block);
}

function emitFromExact(value: Value, conversion: Conversion, block: Block): Value | undefined {
  const { from, to } = conversion;
  const [exact, scale] = [exactOf(value), scaleOf(from)];
  if (isExact(to)) return exactToExact(exact, value, conversion, block);
  if (to.kind === 'boolean') return typed(general(block.constant('holds', js`Boolean(${exact.code})`)), to);
  if (to.kind === 'string' && scale <= 6) {
    return writtenText((out) => js`${writeDecimal}(${out}, ${exact.code}, ${scale})`, to, block);
  }
  if (!isFloating(to)) return undefined;
  if (to.kind === 'float' && (exact.form !== 'narrow' || scale > 0)) {
    return floating(js`${decimalToFloat}(${exact.code}, ${scale})`, to, block);
  }
  if (exact.form === 'general' && from.kind === 'bigint')
    return floating(js`${numberOfLong}(${exact.code})`, to, block);
  if (exact.form !== 'narrow' || scale >= EXACT_POWERS.length) {
    return floating(js`${decimalToDouble}(${exact.code}, ${scale})`, to, block);
  }
  return floating(scale === 0 ? exact.code : js`${exact.code} / ${EXACT_POWERS[scale]}`, to, block);
}

function exactToExact(exact: Exact, source: Value, conversion: Conversion, block: Block): Value {
  const { from, to, mode } = conversion;
  const result = changeScale(exact, scaleOf(from), scaleOf(to), isIntegral(to) ? 'towardZero' : 'halfUp', block);
  const widens = to.kind === 'decimal' && !castMayGiveNull(from, to);
  if (widens) return assumeFits(result, to, block);
  if (mode !== 'ansi') return fit(result, to, mode === 'legacy' && isIntegral(to) ? 'wrap' : 'null', block);
  const castOverflow = (datum: Datum): SqlError => overflow(datum, conversion);
  return fit(result, to, js`${castOverflow}(${datumOf(source)})`, block);
}

/** Takes the number that `guess` gives if the type holds it. For NaN and the rest, it asks `convert`. */
function withFallback(guess: Code, source: Value, { to, mode }: Conversion, convert: Caster, block: Block): Value {
  const range = typeBounds(to);
  const isPlain = !range || isSafe(range);
  const result = block.variable('number', guess);
  const isNull = mode === 'ansi' && to.kind !== 'decimal' ? NEVER : block.variable('isNull', NEVER);
  const [min, max] = range && isPlain ? [range.min, range.max] : [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];
  const slow = block.when(js`!(${result} >= ${min} && ${result} <= ${max})`);
  const datum = slow.constant('datum', js`${bind(convert, 'cast')}(${datumOf(source)})`);
  if (isNull !== NEVER) slow.add(js`${isNull} = ${datum} === null`);
  slow.add(js`${result} = ${isPlain ? js`Number(${datum})` : js`${datum} ?? 0`}`);
  if (!range) return typed(general(result), to, isNull);
  return typed(isPlain ? narrow(result, range) : { form: 'mixed', code: result }, to, isNull);
}
