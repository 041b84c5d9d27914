import { invalidTypedLiteral } from '../../errors/conditions/datetime.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import type { Literal as WrittenLiteral } from '../../plan/unresolved/expression.ts';
import { datetimeLiteral } from '../../runtime/datetime/literals.ts';
import { zoneOf } from '../../runtime/datetime/zone.ts';
import { parseDecimal } from '../../runtime/numbers/decimal.ts';
import { parseFloat32 } from '../../runtime/numbers/float32.ts';
import { literalLabel, sqlTypeName } from '../../runtime/text/literal-text.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import type { Environment } from '../environment.ts';
import type { Term } from './scope.ts';

export function resolveLiteral({ type, text }: WrittenLiteral, env: Environment): Term {
  if (text === null) return literalTerm(literal(null, type), env);
  const value = readDatum(text, type, env);
  if (value === null) throw invalidTypedLiteral(sqlTypeName(type), text);
  return literalTerm(literal(value, type), env);
}

export function literalTerm(expr: Literal, env: Environment): Term {
  return { expr, label: () => literalLabel(expr.value, expr.type, env.binding.settings.timeZone) };
}

/** Null if the text is no value of the type. */
function readDatum(text: string, type: DataType, { binding }: Environment): Datum {
  switch (type.kind) {
    case 'string':
      return text;
    case 'boolean':
      return text === 'true';
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'yearMonthInterval':
      return Number(text) | 0;
    case 'bigint':
    case 'dayTimeInterval':
      return BigInt(text);
    case 'float':
      return parseFloat32(text);
    case 'double':
      return Number(text);
    case 'decimal':
      return parseDecimal(text, type);
    case 'binary':
      return new Uint8Array(Buffer.from(text, 'hex'));
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimeLiteral(type.kind, text, zoneOf(binding.settings.timeZone), binding.session).value;
    case 'calendarInterval': {
      const [months, days, micros] = text.split(' ');
      return { months: Number(months), days: Number(days), micros: BigInt(micros) };
    }
    default:
      return null;
  }
}
