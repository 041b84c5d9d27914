import type { CallSettings } from '../../plan/expr.ts';
import { castModeOf, sameShape } from '../../types/castability.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { castPrinter } from '../text/datum-text.ts';
import type { Caster } from './conversion.ts';
import { fromDate, fromInterval, fromTimestamp } from './from-datetime.ts';
import { fromExact, fromFloating } from './from-number.ts';
import { fromString } from './from-string.ts';

export type { Caster };

/** CAST, or with `lenient` TRY_CAST, for datums that are not NULL. The types must pass `canCast`. */
export function caster(from: DataType, to: DataType, settings: CallSettings, lenient = false): Caster {
  if (from.kind === 'void' || sameShape(from, to)) return (datum) => datum;
  if (to.kind === 'string') return castPrinter(from, lenient ? { ...settings, ansi: true } : settings);
  const member = (memberFrom: DataType, memberTo: DataType): Caster => {
    const convert = caster(memberFrom, memberTo, settings, lenient);
    return (datum) => (datum === null ? null : convert(datum));
  };
  if (from.kind === 'array' && to.kind === 'array') {
    const element = member(from.element, to.element);
    return (datum) => (datum as Datum[]).map(element);
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const [key, value] = [member(from.key, to.key), member(from.value, to.value)];
    return (datum) => {
      const keys = (datum as MapDatum).keys.map(key);
      return keys.includes(null) ? null : { keys, values: (datum as MapDatum).values.map(value) };
    };
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const fields = from.fields.map(({ type }, i) => member(type, to.fields[i].type));
    return (datum) => (datum as Datum[]).map((value, i) => fields[i](value));
  }
  const conversion = { from, to, mode: castModeOf(settings.ansi, lenient), timeZone: settings.timeZone };
  switch (from.kind) {
    case 'string':
      return fromString(conversion);
    case 'float':
    case 'double':
      return fromFloating(conversion);
    case 'date':
      return fromDate(conversion);
    case 'timestamp':
    case 'timestamp_ntz':
      return fromTimestamp(conversion);
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return fromInterval(from, conversion);
    default:
      return fromExact(conversion);
  }
}
