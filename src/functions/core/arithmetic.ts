import type { Expr } from '../../plan/expr.ts';
import { BIGINT, type DataType, DOUBLE, isFloating } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import {
  temporalAdd,
  temporalDivide,
  temporalIntegralDivide,
  temporalMultiply,
  temporalSubtract,
  temporalTryAdd,
  temporalTryDivide,
  temporalTryMultiply,
  temporalTrySubtract,
} from '../datetime/operators.ts';
import { infix, infixOrCall } from '../labels.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { emitArithmetic } from './emit-arithmetic.ts';
import { numericOperands, OPERAND, operandMismatch } from './operands.ts';
import {
  ADDITION,
  DIVISION,
  INTEGRAL_DIVISION,
  MULTIPLICATION,
  type Operation,
  POSITIVE_REMAINDER,
  REMAINDER,
  SUBTRACTION,
} from './operations.ts';

const parameters = ['left', 'right'];

function numeric(operation: Operation, lenient = false): ScalarOverload {
  return overload({
    args: [OPERAND, OPERAND],
    coerce: (args, binder) => coerceOperands(operation, lenient, args, binder),
    returns: (args, binder) => resultType(operation, args, binder),
    nullable: (args, ansi) =>
      lenient || anyNullable(args) || operation.byZero !== undefined || (!ansi && args[0].type.kind === 'decimal'),
    emit: (args, site) => emitArithmetic(operation, lenient, args, site),
  });
}

function coerceOperands(
  operation: Operation,
  lenient: boolean,
  args: readonly Expr[],
  binder: Binder,
): readonly Expr[] {
  const isIntegralDivision = operation === INTEGRAL_DIVISION;
  const operands = numericOperands(args, binder, isIntegralDivision ? BIGINT : DOUBLE, lenient);
  const { type } = operands[0];
  const staysDecimal = type.kind === 'decimal' && (isIntegralDivision || args[0].type.kind !== 'void');
  if (staysDecimal || (operation !== DIVISION && !isIntegralDivision)) return operands;
  if (isIntegralDivision && isFloating(type)) throw operandMismatch(args, binder);
  const target = isIntegralDivision ? BIGINT : DOUBLE;
  // From the written operand where possible: going through FLOAT would round an integer.
  return operands.map((operand, i) => binder.cast(args[i].type.kind === 'string' ? operand : args[i], target));
}

function resultType(operation: Operation, [{ type: a }, { type: b }]: readonly Expr[], { settings }: Binder): DataType {
  if (operation === INTEGRAL_DIVISION) return BIGINT;
  return a.kind === 'decimal' && b.kind === 'decimal' ? operation.decimalType(a, b, settings.decimalsKeepScale) : a;
}

function signOrInfix(sign: string): (args: readonly string[]) => string {
  return (args) => (args.length === 1 ? `(${sign} ${args[0]})` : infix(sign)(args));
}

function unary(name: 'positive' | 'negative'): ScalarOverload {
  return overload({ args: [ANY], rewrite: (args, binder) => binder.call(name, args) });
}

export const arithmetic = [
  defineScalar({
    name: '+',
    parameters,
    summary: 'Adds numbers or intervals, or moves a date or timestamp forward.',
    examples: [
      { sql: 'SELECT 1.25 + 3', result: '4.25' },
      { sql: "SELECT DATE '2024-02-28' + 2", result: '2024-03-01' },
    ],
    display: signOrInfix('+'),
    overloads: [...temporalAdd, numeric(ADDITION), unary('positive')],
  }),
  defineScalar({
    name: '-',
    parameters,
    summary: 'Subtracts numbers, intervals, dates or timestamps. With one operand, changes its sign.',
    examples: [{ sql: 'SELECT 10 - 0.01', result: '9.99' }],
    display: signOrInfix('-'),
    overloads: [...temporalSubtract, numeric(SUBTRACTION), unary('negative')],
  }),
  defineScalar({
    name: '*',
    parameters,
    summary: 'Multiplies two numbers, or an interval by a number.',
    examples: [{ sql: 'SELECT 3000000000 * 3000000000', result: '9000000000000000000' }],
    display: infix('*'),
    overloads: [...temporalMultiply, numeric(MULTIPLICATION)],
  }),
  defineScalar({
    name: '/',
    parameters,
    summary: 'Divides a number or an interval. Decimals give a decimal, and other numbers a DOUBLE.',
    examples: [
      { sql: 'SELECT 7 / 2', result: '3.5' },
      { sql: 'SELECT 2.0 / 3.0', result: '0.666667' },
    ],
    display: infix('/'),
    overloads: [...temporalDivide, numeric(DIVISION)],
  }),
  defineScalar({
    name: 'div',
    parameters,
    summary: 'Divides integers, decimals or intervals, and drops the fraction. The result is a BIGINT.',
    examples: [{ sql: 'SELECT -7 div 2', result: '-3' }],
    display: infix('div'),
    overloads: [...temporalIntegralDivide, numeric(INTEGRAL_DIVISION)],
  }),
  defineScalar({
    name: '%',
    aliases: ['mod'],
    parameters,
    summary: 'The remainder of a division. It has the sign of `left`.',
    examples: [
      { sql: 'SELECT -7 % 3', result: '-1' },
      { sql: 'SELECT mod(5.5, 2)', result: '1.5' },
    ],
    display: infixOrCall('%'),
    overloads: [numeric(REMAINDER)],
  }),
  defineScalar({
    name: 'pmod',
    parameters,
    summary: 'The remainder of a division, never negative when `right` is positive.',
    examples: [{ sql: 'SELECT pmod(-1, 7)', result: '6' }],
    overloads: [numeric(POSITIVE_REMAINDER)],
  }),
  defineScalar({
    name: 'try_add',
    parameters,
    summary: 'As `+`, but gives NULL on overflow.',
    examples: [{ sql: 'SELECT try_add(100Y, 100Y)', result: 'NULL' }],
    overloads: [...temporalTryAdd, numeric(ADDITION, true)],
  }),
  defineScalar({
    name: 'try_subtract',
    parameters,
    summary: 'As `-`, but gives NULL on overflow.',
    examples: [{ sql: 'SELECT try_subtract(-9223372036854775807, 2)', result: 'NULL' }],
    overloads: [...temporalTrySubtract, numeric(SUBTRACTION, true)],
  }),
  defineScalar({
    name: 'try_multiply',
    parameters,
    summary: 'As `*`, but gives NULL on overflow.',
    examples: [{ sql: 'SELECT try_multiply(65536, 65536)', result: 'NULL' }],
    overloads: [...temporalTryMultiply, numeric(MULTIPLICATION, true)],
  }),
  defineScalar({
    name: 'try_divide',
    parameters,
    summary: 'As `/`, but gives NULL on overflow or a zero divisor.',
    examples: [{ sql: 'SELECT try_divide(9, 0)', result: 'NULL' }],
    overloads: [...temporalTryDivide, numeric(DIVISION, true)],
  }),
  defineScalar({
    name: 'try_mod',
    parameters,
    summary: 'As `%`, but gives NULL for a zero divisor.',
    examples: [{ sql: 'SELECT try_mod(9, 0)', result: 'NULL' }],
    overloads: [numeric(REMAINDER, true)],
  }),
];
