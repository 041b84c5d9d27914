// PostgreSQL's decimal arithmetic on a Spark cluster.
import { wholeDigits } from '../../runtime/numbers/decimal.ts';
import { type DecimalType, decimalType, MAX_PRECISION } from '../../types/data-type.ts';
import type { Documented } from '../signature.ts';

type Operator = '+' | '-' | '*' | '/';

/**
 * Where a result's type would pass 38 digits, Spark keeps fewer decimals than this dialect does. So the operands are cast
 * to types that leave room for them. The one rounding is then the same, and a value that does not fit is an error.
 */
export function decimalsInSpark(operator: Operator): Documented['sparkSql'] {
  return ([left, right], { args, type }, spark) => {
    const [a, b] = args.map((arg) => arg.type);
    if (type.kind !== 'decimal' || a.kind !== 'decimal' || b.kind !== 'decimal') return false;
    const [first, second] = operandDigits(operator, a, b, MAX_PRECISION - type.scale);
    if (first < 0 || second < 0) return false;
    const sized = (sql: string, whole: number, scale: number): string =>
      `CAST(${sql} AS ${spark.type(decimalType(Math.min(MAX_PRECISION, whole + scale) || 1, scale))})`;
    return `CAST(${sized(left, first, a.scale)} ${operator} ${sized(right, second, b.scale)} AS ${spark.type(type)})`;
  };
}

/** The whole digits for each operand, so that Spark's result has at most `room` of them, and a quotient exactly that. */
function operandDigits(operator: Operator, a: DecimalType, b: DecimalType, room: number): [number, number] {
  if (operator === '/') return [room - b.scale, MAX_PRECISION];
  const [first, second, spare] = [wholeDigits(a), wholeDigits(b), room - 1];
  if (operator !== '*') return [Math.min(first, spare), Math.min(second, spare)];
  const share = Math.min(first, Math.max(spare - second, Math.ceil(spare / 2)));
  return [share, Math.min(second, spare - share)];
}
