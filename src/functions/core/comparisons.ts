import { unlessNull } from '../../emit/branches.ts';
import { and, or } from '../../emit/code.ts';
import type { Value } from '../../emit/value.ts';
import { isCall } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { identicalTypes, sameShape } from '../../types/castability.ts';
import { comparisonType } from '../../types/coercion.ts';
import { BOOLEAN, isNumeric } from '../../types/data-type.ts';
import { anyNullable, requireOrderable } from '../coerce.ts';
import { infix, infixOrCall } from '../labels.ts';
import { defineScalar, type EmitSite, type LazyValue, overload, type ScalarFunction } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { compare, type Operand, operandOf, presentAndEqual, type Relation } from './compare.ts';
import { booleanValue, emitConnective } from './logic.ts';
import { asDecimal, operandMismatch } from './operands.ts';

/** Casts the two sides of `<` and the like to the type in which they are compared. */
function comparable(args: readonly Expr[], binder: Binder): readonly Expr[] {
  const mixesDecimals = args.some(({ type }) => type.kind === 'decimal');
  const [a, b] = mixesDecimals ? args.map((arg) => asDecimal(arg, binder)) : args;
  // Structs compare by position, whatever their fields are called.
  const type = comparisonType(a.type, b.type, binder.settings.ansi) ?? (sameShape(a.type, b.type) ? a.type : undefined);
  if (!type) throw operandMismatch(args, binder);
  requireOrderable(type, binder);
  return args.map((arg) => (sameShape(arg.type, type) ? arg : binder.cast(arg, type)));
}

/** With ANSI mode off, a boolean equals the number 0 or 1. */
export function equatable(args: readonly Expr[], binder: Binder): readonly Expr[] {
  const number = args.find(({ type }) => isNumeric(type));
  const promotes = number && !binder.settings.ansi && args.some(({ type }) => type.kind === 'boolean');
  return comparable(promotes ? args.map((arg) => binder.cast(arg, number.type)) : args, binder);
}

export function operandsOf(values: readonly Value[], { call }: EmitSite): Operand[] {
  return values.map((value, i) => operandOf(value, call.args[i]));
}

function comparison(name: '=' | '<' | '<=' | '>' | '>=', meaning: string, sql: string): ScalarFunction {
  const relation = name.replace('>', '<') as Relation;
  return defineScalar({
    name,
    aliases: name === '=' ? ['=='] : [],
    parameters: ['left', 'right'],
    summary: `Whether \`left\` ${meaning} \`right\`; NULL if either is NULL.`,
    examples: [{ sql, result: 'true' }],
    display: infix(name),
    overloads: [
      overload({
        args: [ANY, ANY],
        coerce: name === '=' ? equatable : comparable,
        returns: BOOLEAN,
        emit(values: readonly Value[], site: EmitSite): Value {
          const [a, b] = relation === name ? operandsOf(values, site) : operandsOf(values, site).reverse();
          return booleanValue(compare(relation, a, b, site.block), site.block);
        },
      }),
    ],
  });
}

/** The optimizer understands two comparisons best, but only a column or a constant is safe to repeat. */
function rewriteBetween([value, low, high]: readonly Expr[], binder: Binder): Expr {
  const [[fromBelow, lower], [fromAbove, upper]] = [low, high].map((limit) => comparable([value, limit], binder));
  if (isRepeatable(value) || !identicalTypes(fromBelow.type, fromAbove.type)) {
    return binder.call('and', [binder.call('>=', [value, low]), binder.call('<=', [value, high])]);
  }
  return binder.call('in_range', [fromBelow, lower, upper]);
}

function isRepeatable(expr: Expr): boolean {
  return isCall(expr, 'cast') ? isRepeatable(expr.args[0]) : expr.kind === 'column' || expr.kind === 'literal';
}

function emitInRange([lazyValue, ...limits]: readonly LazyValue[], { call, block }: EmitSite): Value {
  const value = lazyValue(block);
  const terms = limits.map(
    (lazyLimit, i): LazyValue =>
      (outer) => {
        const limit = operandOf(lazyLimit(outer), call.args[i + 1]);
        const [a, b] = i === 0 ? [limit, value] : [value, limit];
        return unlessNull(outer, or(a.isNull, b.isNull), BOOLEAN, (inner) =>
          booleanValue(compare('<=', a, b, inner), inner),
        );
      },
  );
  return emitConnective('and', terms, block);
}

export const comparisons = [
  comparison('=', 'equals', 'SELECT 2 = 2.0'),
  comparison('<', 'is less than', "SELECT 'Zebra' < 'ant'"),
  comparison('<=', 'is at most', 'SELECT array(1, 2) <= array(1, 3)'),
  comparison('>', 'is greater than', "SELECT double('NaN') > 1e300"),
  comparison('>=', 'is at least', "SELECT DATE '2024-03-01' >= '2024-02-29'"),
  defineScalar({
    name: '!=',
    aliases: ['<>'],
    parameters: ['left', 'right'],
    summary: 'Whether `left` differs from `right`; NULL if either is NULL.',
    examples: [{ sql: "SELECT 'a' != 'A'", result: 'true' }],
    display: ([left, right]) => `(NOT (${left} = ${right}))`,
    overloads: [
      overload({ args: [ANY, ANY], rewrite: (args, binder) => binder.call('not', [binder.call('=', args)]) }),
    ],
  }),
  defineScalar({
    name: '<=>',
    aliases: ['equal_null'],
    parameters: ['left', 'right'],
    summary: 'Equality that is never NULL: two NULLs are equal, and a NULL differs from every value.',
    examples: [
      { sql: 'SELECT equal_null(NULL, NULL)', result: 'true' },
      { sql: 'SELECT 7 <=> NULL', result: 'false' },
    ],
    display: infixOrCall('<=>'),
    overloads: [
      overload({
        args: [ANY, ANY],
        coerce: equatable,
        returns: BOOLEAN,
        nulls: 'handle',
        nullable: false,
        emit(values: readonly Value[], site: EmitSite): Value {
          const [a, b] = operandsOf(values, site);
          return booleanValue(or(presentAndEqual(a, b, site.block), and(a.isNull, b.isNull)), site.block);
        },
      }),
    ],
  }),
  defineScalar({
    name: 'between',
    parameters: ['value', 'low', 'high'],
    summary: 'Whether the value lies from `low` to `high`, both included. Written `value BETWEEN low AND high`.',
    examples: [
      { sql: 'SELECT 5 BETWEEN 1 AND 5', result: 'true' },
      { sql: 'SELECT 3 + 4 BETWEEN 1 AND 5', result: 'false' },
    ],
    overloads: [overload({ args: [ANY, ANY, ANY], rewrite: rewriteBetween })],
  }),
  defineScalar({
    name: 'in_range',
    internal: true,
    parameters: ['value', 'low', 'high'],
    summary: 'BETWEEN over arguments of one type, which evaluates the value once.',
    examples: [],
    sparkSql: ([value, low, high], _, spark) => spark.inAnyMode(`${value} BETWEEN ${low} AND ${high}`),
    overloads: [
      overload({
        args: [ANY, ANY, ANY],
        returns: BOOLEAN,
        nulls: 'handle',
        nullable: anyNullable,
        emitLazy: emitInRange,
      }),
    ],
  }),
];
