import { type Code, js } from '../../emit/code.ts';
import { datumOf, narrow, type Value } from '../../emit/value.ts';
import type { Expr } from '../../plan/expr.ts';
import { INT, isIntegral } from '../../types/data-type.ts';
import { type Bounds, fitsInt32 } from '../../types/datum.ts';
import { nullAsInt, typeOfFirst } from '../coerce.ts';
import { assumeFits, exactConstant, exactOf, subtract } from '../core/exact.ts';
import { numericOperands, OPERAND, operandMismatch } from '../core/operands.ts';
import { infix } from '../labels.ts';
import { defineScalar, type Emitted, overload, type ScalarFunction } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { INTEGRAL_OR_NULL } from '../type-classes.ts';

function integralOperands(args: readonly Expr[], binder: Binder): readonly Expr[] {
  const operands = numericOperands(args, binder, INT);
  if (!isIntegral(operands[0].type)) throw operandMismatch(args, binder);
  return operands;
}

/** The bounds of the result, if the operator on 32 bits gives it. */
function wordBounds(a: Bounds, b: Bounds, masks: boolean): Bounds | undefined {
  const mask = masks && [a, b].find((side) => side.min >= 0 && fitsInt32(side));
  if (mask) return { min: 0, max: mask.max };
  if (!fitsInt32(a) || !fitsInt32(b)) return undefined;
  const limit = 2 ** (32 - Math.clz32(Math.max(a.max, b.max, ~a.min, ~b.min)));
  return { min: a.min >= 0 && b.min >= 0 ? 0 : -limit, max: limit - 1 };
}

function emitOperator(operator: Code, masks: boolean, [a, b]: readonly Value[]): Emitted {
  if (a.form === 'narrow' && b.form === 'narrow') {
    const bounds = wordBounds(a, b, masks);
    if (bounds) return narrow(js`${a.code} ${operator} ${b.code}`, bounds);
  }
  return js`${datumOf(a)} ${operator} ${datumOf(b)}`;
}

function binary(name: string, operator: Code, where: string, result: string): ScalarFunction {
  return defineScalar({
    name,
    parameters: ['left', 'right'],
    summary: `The bits that are set in ${where}.`,
    examples: [{ sql: `SELECT 12 ${name} 10`, result }],
    display: infix(name),
    overloads: [
      overload({
        args: [OPERAND, OPERAND],
        coerce: integralOperands,
        returns: typeOfFirst,
        emit: (args) => emitOperator(operator, name === '&', args),
      }),
    ],
  });
}

export const operators = [
  binary('&', js`&`, 'both integers', '8'),
  binary('|', js`|`, 'either integer', '14'),
  binary('^', js`^`, 'just one of two integers', '6'),
  defineScalar({
    name: '~',
    parameters: ['value'],
    summary: 'An integer with every bit flipped.',
    examples: [{ sql: 'SELECT ~41', result: '-42' }],
    display: ([value]) => `~${value}`,
    overloads: [
      overload({
        args: [INTEGRAL_OR_NULL],
        coerce: nullAsInt,
        returns: typeOfFirst,
        emit: ([value], { call, block }) =>
          assumeFits(subtract(exactConstant(-1n), exactOf(value), block), call.type, block),
      }),
    ],
  }),
];
