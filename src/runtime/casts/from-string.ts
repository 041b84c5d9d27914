import { numericOutOfSupportedRange } from '../../errors/conditions/arithmetic.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import { type IntegralType, isAnsiInterval, isIntegral, MAX_PRECISION } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { intervalParser, parseCalendarInterval } from '../datetime/interval-parse.ts';
import { parseDate, parseTimestamp, parseTimestampNtz, trimBlanks } from '../datetime/text.ts';
import { zoneOf } from '../datetime/zone.ts';
import { digitCount, parseDecimal, parseExact } from '../numbers/decimal.ts';
import { parseFloat32 } from '../numbers/float32.ts';
import { parseDouble } from '../numbers/floating.ts';
import { checkedInteger } from '../numbers/integers.ts';
import { orElse } from '../or-else.ts';
import { stringToBytes } from '../utf8.ts';
import { type Caster, type Conversion, failing, invalidInput, overflow } from './conversion.ts';

const INTEGER = /^([+-]?)(\d+)$/;
const INTEGER_WITH_FRACTION = /^([+-]?)(?=[\d.])(\d*)(?:\.\d*)?$/;
const BOOLEANS = new Map([
  ...['t', 'true', 'y', 'yes', '1'].map((word) => [word, true] as const),
  ...['f', 'false', 'n', 'no', '0'].map((word) => [word, false] as const),
]);

export function fromString(conversion: Conversion): Caster {
  const { to, mode } = conversion;
  if (isAnsiInterval(to)) return (mode === 'try' ? orElse(intervalParser(to), null) : intervalParser(to)) as Caster;
  if (to.kind === 'calendarInterval') return parseCalendarInterval as Caster;
  return failing(conversion, to.kind === 'decimal' ? decimalFault : invalidInput, parserFor(conversion));
}

function parserFor({ to, mode, timeZone }: Conversion): (text: string) => Datum {
  if (isIntegral(to)) return (text) => parseInteger(text, mode === 'legacy' ? INTEGER_WITH_FRACTION : INTEGER, to);
  switch (to.kind) {
    case 'boolean':
      return (text) => BOOLEANS.get(trimBlanks(text).toLowerCase()) ?? null;
    case 'double':
      return parseDouble;
    case 'float':
      return parseFloat32;
    case 'decimal':
      return (text) => parseDecimal(text, to);
    case 'date':
      return parseDate;
    case 'timestamp': {
      const zone = zoneOf(timeZone);
      return (text) => parseTimestamp(text, zone);
    }
    case 'timestamp_ntz':
      return (text) => parseTimestampNtz(text);
    default:
      return stringToBytes;
  }
}

function parseInteger(text: string, shape: RegExp, type: IntegralType): Datum {
  const match = shape.exec(trimBlanks(text));
  return match && checkedInteger(BigInt(`${match[1]}0${match[2]}`), type);
}

function decimalFault(text: Datum, conversion: Conversion): SqlError {
  const exact = parseExact(text as string);
  if (!exact) return invalidInput(text, conversion);
  const tooLong = digitCount(exact.unscaled) - exact.scale > MAX_PRECISION;
  return tooLong ? numericOutOfSupportedRange(text as string) : overflow(text, conversion);
}
