import { bind, js } from '../../emit/code.ts';
import { datumOf, type Value } from '../../emit/value.ts';
import { nonFoldableArgument } from '../../errors/conditions/calls.ts';
import { type Call, type Expr, type Literal, literal } from '../../plan/expr.ts';
import type { Rounding } from '../../runtime/numbers/decimal.ts';
import { scaleOf } from '../../runtime/numbers/decimal.ts';
import { doubleToLong } from '../../runtime/numbers/mixed.ts';
import { ROUNDERS, roundDouble } from '../../runtime/numbers/rounding.ts';
import { boundedDecimal, decimalFor } from '../../types/coercion.ts';
import {
  BIGINT,
  type DataType,
  DOUBLE,
  decimalType,
  INT,
  isFloating,
  isIntegral,
  isNumeric,
  MAX_PRECISION,
  type NumericType,
} from '../../types/data-type.ts';
import { decimalOverflow, integerOverflow } from '../core/emit-arithmetic.ts';
import { changeScale, exactOf, fit } from '../core/exact.ts';
import { capitalized } from '../labels.ts';
import { defineScalar, type EmitSite, type Emitted, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, exactly, NUMERIC, typeClass } from '../type-classes.ts';

/** Rounding an exact number further left than this gives the same result. */
const LEFTMOST_SCALE = -MAX_PRECISION - 1;

const DECIMAL_OR_CAST = typeClass('numeric', isNumeric, decimalType(MAX_PRECISION, 18));
const INTEGER = typeClass('integral', isIntegral);

/** Without a second argument, the scale is 0. */
function scaleIn(args: readonly Expr[]): number {
  return Number((args[1] as Literal | undefined)?.value ?? 0);
}

/** A decimal gets room for one more whole digit: 9.9 rounds to 10. */
function roundedType(args: readonly Expr[]): DataType {
  const [{ type }, scale] = [args[0], scaleIn(args)];
  if (type.kind !== 'decimal') return type;
  const whole = type.precision - type.scale + 1;
  if (scale < 0) return boundedDecimal(Math.max(whole, 1 - scale), 0);
  return boundedDecimal(whole + Math.min(type.scale, scale), Math.min(type.scale, scale));
}

function emitExact(rounding: Rounding, value: Value, { call, block }: EmitSite): Value {
  const { type, settings } = call;
  const from = scaleOf(value.type);
  const to = Math.max(LEFTMOST_SCALE, Math.min(from, scaleIn(call.args)));
  const rounded = changeScale(exactOf(value), from, to, rounding, block);
  const result = changeScale(rounded, to, scaleOf(type), rounding, block);
  if (type.kind === 'decimal') return fit(result, type, decimalOverflow(result, type, 'WITHOUT_SUGGESTION'), block);
  return fit(result, type, settings.ansi ? integerOverflow('rounding', type) : 'wrap', block);
}

function emitFloating(rounding: Rounding, value: Value, { args, type }: Call): Emitted {
  const rounded = js`${roundDouble}(${datumOf(value)}, ${bind(scaleIn(args), 'scale')}, ${bind(rounding, 'rounding')})`;
  return type.kind === 'float' ? js`Math.fround(${rounded})` : rounded;
}

function toNearest(rounding: 'halfUp' | 'halfEven'): ScalarOverload {
  return overload({
    args: [NUMERIC, INT],
    defaults: [literal(0, INT)],
    constants: [1],
    returns: roundedType,
    emit: ([value], site) =>
      isFloating(value.type) ? emitFloating(rounding, value, site.call) : emitExact(rounding, value, site),
  });
}

function inOneDirection(rounding: 'ceiling' | 'floor'): ScalarOverload[] {
  const emit = ([value]: readonly Value[], site: EmitSite): Value => emitExact(rounding, value, site);
  return [
    overload({
      args: [DOUBLE],
      returns: BIGINT,
      emit: ([value]) => ({ form: 'mixed', code: js`${doubleToLong}(${ROUNDERS[rounding]}(${datumOf(value)}))` }),
    }),
    overload({ args: [INTEGER], rewrite: ([value], binder) => binder.cast(value, BIGINT) }),
    overload({
      args: [exactly('decimal')],
      returns: (args) => (scaleOf(args[0].type) === 0 ? args[0].type : roundedType(args)),
      emit,
    }),
    overload({ args: [DECIMAL_OR_CAST, ANY], coerce: decimalAndScale, returns: roundedType, emit }),
  ];
}

function decimalAndScale([value, scale]: readonly Expr[], binder: Binder): readonly Expr[] {
  const digits = scale.type.kind === 'int' ? binder.constant(scale) : undefined;
  if (typeof digits !== 'number') throw nonFoldableArgument(binder.calledAs, 'scale');
  return [binder.cast(value, decimalFor(value.type as NumericType)), literal(digits, INT)];
}

function directedLabel(name: string): (args: readonly string[], calledAs: string) => string {
  return (args, calledAs) => capitalized(args.length === 1 ? name : '')(args, calledAs);
}

const parameters = ['value', 'scale'];

export const rounding = [
  defineScalar({
    name: 'round',
    parameters,
    summary: 'Rounds to `scale` digits after the point, or before it if negative. A half goes away from zero.',
    examples: [
      { sql: 'SELECT round(-1.245, 2)', result: '-1.25' },
      { sql: 'SELECT round(1850, -2)', result: '1900' },
      { sql: 'SELECT round(1.005D, 2)', result: '1.01' },
    ],
    overloads: [toNearest('halfUp')],
  }),
  defineScalar({
    name: 'bround',
    parameters,
    summary: 'As `round`, but a half goes to the even digit.',
    examples: [{ sql: 'SELECT bround(1.245, 2)', result: '1.24' }],
    overloads: [toNearest('halfEven')],
  }),
  defineScalar({
    name: 'ceil',
    aliases: ['ceiling'],
    parameters,
    summary: 'Rounds up, to a whole number or to `scale` digits after the point.',
    examples: [
      { sql: 'SELECT ceil(-4.7D)', result: '-4' },
      { sql: 'SELECT ceil(4.701, 1)', result: '4.8' },
    ],
    display: directedLabel('ceil'),
    overloads: inOneDirection('ceiling'),
  }),
  defineScalar({
    name: 'floor',
    parameters,
    summary: 'Rounds down, to a whole number or to `scale` digits after the point.',
    examples: [
      { sql: 'SELECT floor(-4.2)', result: '-5' },
      { sql: 'SELECT floor(1999, -3)', result: '1000' },
    ],
    display: directedLabel('floor'),
    overloads: inOneDirection('floor'),
  }),
];
