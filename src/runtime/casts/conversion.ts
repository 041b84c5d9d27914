import { castInvalidInput, castOverflow, numericValueOutOfRange } from '../../errors/conditions/calls.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import type { CastMode } from '../../types/castability.ts';
import { type DataType, typeName } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { castPrinter } from '../text/datum-text.ts';
import { sqlLiteral } from '../text/literal-text.ts';

/** Converts a datum that is not NULL. */
export type Caster = (datum: Datum) => Datum;

export type Conversion = Readonly<{ from: DataType; to: DataType; mode: CastMode; timeZone: string }>;

const QUOTED_LENGTH = 200;

export function invalidInput(datum: Datum, { from, to, timeZone }: Conversion): SqlError {
  const value = sqlLiteral(datum, from, timeZone);
  const shown = value.length > QUOTED_LENGTH ? `${value.slice(0, QUOTED_LENGTH)}…` : value;
  return castInvalidInput(shown, typeName(from), typeName(to));
}

export function overflow(datum: Datum, { from, to, timeZone }: Conversion): SqlError {
  const value = castPrinter(from, { ansi: true, timeZone })(datum);
  return to.kind === 'decimal'
    ? numericValueOutOfRange.variant('WITH_SUGGESTION', value, typeName(to))
    : castOverflow(value, typeName(from), typeName(to));
}

/** In ANSI mode, turns the NULL that `convert` gives for a value that it cannot convert into an error. */
export function failing<Source extends Datum>(
  conversion: Conversion,
  error: (datum: Datum, conversion: Conversion) => SqlError,
  convert: (datum: Source) => Datum,
): Caster {
  if (conversion.mode !== 'ansi') return convert as Caster;
  return (datum) => {
    const result = convert(datum as Source);
    if (result === null) throw error(datum, conversion);
    return result;
  };
}

/** For the casts of intervals, which fail with ANSI mode off as well. */
export function strictly(conversion: Conversion): Conversion {
  return conversion.mode === 'legacy' ? { ...conversion, mode: 'ansi' } : conversion;
}
