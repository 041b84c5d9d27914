import { ALWAYS, and, js, NEVER, not, or } from '../../emit/code.ts';
import { datumOf, type Value } from '../../emit/value.ts';
import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { BOOLEAN, DOUBLE, INT, typeName, VOID } from '../../types/data-type.ts';
import { anyNullable, coerce, typeOfFirst } from '../coerce.ts';
import { defineScalar, type EmitSite, type LazyValue, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder, Parameter } from '../signature.ts';
import { ANY, exactly, exactlyOrNull } from '../type-classes.ts';
import { type Choice, emitFirstChoice } from './choose.ts';
import { operandOf, presentAndEqual } from './compare.ts';
import { equatable, operandsOf } from './comparisons.ts';
import { booleanValue, isTrue } from './logic.ts';

const NULL = literal(null, VOID);
const ZERO = literal(0, INT);

function isCondition(args: readonly unknown[], position: number): boolean {
  return position % 2 === 0 && position < args.length - 1;
}

function resultsOf(args: readonly Expr[]): Expr[] {
  return args.filter((_, i) => !isCondition(args, i));
}

function coerceCase(written: readonly Expr[], binder: Binder): readonly Expr[] {
  const args = written.length % 2 === 0 ? [...written, NULL] : written;
  const results = coerce(resultsOf(args), binder);
  return args.map((arg, i) => {
    if (!isCondition(args, i)) return results[Math.floor(i / 2)];
    if (arg.type.kind === 'boolean' || arg.type.kind === 'void') return binder.cast(arg, BOOLEAN);
    const problem = `a condition must be boolean, but is ${typeName(arg.type)}`;
    throw datatypeMismatch.variant('UNEXPECTED_INPUT_TYPE', binder.calledAs, problem);
  });
}

function emitCase(args: readonly LazyValue[], { call, block }: EmitSite): Value {
  const choices: Choice[] = [];
  for (let i = 0; i < args.length; i += 2) {
    const position = Math.min(i + 1, args.length - 1);
    choices.push((outer) => ({
      when: position === i ? ALWAYS : isTrue(args[i](outer)),
      result: (chosen) => operandOf(args[position](chosen), call.args[position]),
    }));
  }
  return emitFirstChoice(choices, call.type, block);
}

function caseLabel(args: readonly string[]): string {
  const keyword = (i: number): string => (isCondition(args, i) ? 'WHEN' : i % 2 === 1 ? 'THEN' : 'ELSE');
  return `CASE ${args.map((arg, i) => `${keyword(i)} ${arg}`).join(' ')} END`;
}

function emitCoalesce(args: readonly LazyValue[], { call, block }: EmitSite): Value {
  const choices = args.map(
    (arg, i): Choice =>
      (outer) => {
        const value = operandOf(arg(outer), call.args[i]);
        if (i === args.length - 1) return { when: ALWAYS, result: () => value };
        return { when: not(value.isNull), result: () => ({ ...value, isNull: NEVER }) };
      },
  );
  return emitFirstChoice(choices, call.type, block);
}

function emitNanvl([first, fallback]: readonly LazyValue[], { call, block }: EmitSite): Value {
  const value = first(block);
  const keeps = or(value.isNull, js`${datumOf(value)} === ${datumOf(value)}`);
  const choices: Choice[] = [() => ({ when: keeps, result: () => value }), () => ({ when: ALWAYS, result: fallback })];
  return emitFirstChoice(choices, call.type, block);
}

function nanvlOverload(value: Parameter, fallback: Parameter): ScalarOverload {
  const args = [value, fallback];
  return overload({ args, coerce, returns: typeOfFirst, nulls: 'handle', nullable: anyNullable, emitLazy: emitNanvl });
}

function rewriteNullIf([value, other]: readonly Expr[], binder: Binder): Expr {
  const compared = equatable([value, other], binder);
  if (compared[0] === value) return binder.call('null_if_equal', compared);
  return binder.call('case', [binder.call('=', compared), NULL, value]);
}

export const conditionals = [
  defineScalar({
    name: 'case',
    aliases: ['when'],
    parameters: ['condition', 'result'],
    summary: 'The result of the first condition that is true, or else the ELSE result, which is NULL unless given.',
    examples: [
      { sql: "SELECT CASE WHEN 1 > 2 THEN 'first' WHEN 2 > 1 THEN 'second' END", result: 'second' },
      { sql: 'SELECT CASE 3 WHEN 1 THEN 10 ELSE 0.5 END', result: '0.5' },
    ],
    display: caseLabel,
    overloads: [
      overload({
        args: [ANY, ANY],
        rest: ANY,
        coerce: coerceCase,
        returns: (args) => args[1].type,
        nulls: 'handle',
        nullable: (args) => anyNullable(resultsOf(args)),
        emitLazy: emitCase,
      }),
    ],
  }),
  defineScalar({
    name: 'if',
    parameters: ['condition', 'whenTrue', 'otherwise'],
    summary: '`whenTrue` if the condition is true, and `otherwise` if it is false or NULL.',
    examples: [{ sql: "SELECT if(2 > 3, 'yes', 'no')", result: 'no' }],
    display: (args) => `(IF(${args.join(', ')}))`,
    overloads: [overload({ args: [ANY, ANY, ANY], rewrite: (args, binder) => binder.call('case', args) })],
  }),
  defineScalar({
    name: 'coalesce',
    parameters: ['value'],
    summary: 'The first argument that is not NULL. Later ones are not evaluated.',
    examples: [{ sql: 'SELECT coalesce(NULL, 4, 5)', result: '4' }],
    overloads: [
      overload({
        args: [ANY],
        rest: ANY,
        coerce,
        returns: typeOfFirst,
        nulls: 'handle',
        nullable: (args) => args.every((arg) => arg.nullable),
        emitLazy: emitCoalesce,
      }),
    ],
  }),
  defineScalar({
    name: 'nvl',
    aliases: ['ifnull'],
    parameters: ['value', 'fallback'],
    summary: 'The value, or `fallback` if it is NULL.',
    examples: [{ sql: "SELECT nvl(NULL, 'none')", result: 'none' }],
    overloads: [overload({ args: [ANY, ANY], rewrite: (args, binder) => binder.call('coalesce', args) })],
  }),
  defineScalar({
    name: 'nvl2',
    parameters: ['value', 'whenPresent', 'whenNull'],
    summary: '`whenPresent` if the value is not NULL, and otherwise `whenNull`.',
    examples: [{ sql: "SELECT nvl2(0, 'set', 'unset')", result: 'set' }],
    overloads: [
      overload({
        args: [ANY, ANY, ANY],
        rewrite: ([value, ...results], binder) => binder.call('case', [binder.call('isnotnull', [value]), ...results]),
      }),
    ],
  }),
  defineScalar({
    name: 'zeroifnull',
    parameters: ['value'],
    summary: 'The value, or 0 if it is NULL.',
    examples: [{ sql: 'SELECT zeroifnull(CAST(NULL AS DOUBLE))', result: '0.0' }],
    overloads: [overload({ args: [ANY], rewrite: ([value], binder) => binder.call('coalesce', [value, ZERO]) })],
  }),
  defineScalar({
    name: 'nullif',
    parameters: ['value', 'other'],
    summary: 'NULL if the value equals `other`, and otherwise the value.',
    examples: [
      { sql: "SELECT nullif('n/a', 'n/a')", result: 'NULL' },
      { sql: 'SELECT nullif(3, 3.5)', result: '3' },
    ],
    overloads: [overload({ args: [ANY, ANY], rewrite: rewriteNullIf })],
  }),
  defineScalar({
    name: 'nullifzero',
    parameters: ['value'],
    summary: 'NULL if the value is 0, and otherwise the value.',
    examples: [{ sql: 'SELECT nullifzero(0.0)', result: 'NULL' }],
    overloads: [overload({ args: [ANY], rewrite: ([value], binder) => rewriteNullIf([value, ZERO], binder) })],
  }),
  defineScalar({
    name: 'null_if_equal',
    internal: true,
    parameters: ['value', 'other'],
    summary: '`nullif` over arguments of one type, which evaluates the value once.',
    examples: [],
    sparkSql: ([value, other], _, spark) => spark.inAnyMode(`nullif(${value}, ${other})`),
    overloads: [
      overload({
        args: [ANY, ANY],
        returns: typeOfFirst,
        nulls: 'handle',
        emit(values: readonly Value[], site: EmitSite): Value {
          const [a, b] = operandsOf(values, site);
          return {
            ...values[0],
            isNull: site.block.constant('isNull', or(a.isNull, presentAndEqual(a, b, site.block))),
          };
        },
      }),
    ],
  }),
  defineScalar({
    name: 'isnan',
    parameters: ['value'],
    summary: 'Whether the value is NaN. False for NULL.',
    examples: [{ sql: 'SELECT isnan(sqrt(-4))', result: 'true' }],
    overloads: [
      overload({
        args: [DOUBLE],
        returns: BOOLEAN,
        nulls: 'handle',
        nullable: false,
        emit: ([value], { block }) => booleanValue(and(not(value.isNull), js`Number.isNaN(${datumOf(value)})`), block),
      }),
    ],
  }),
  defineScalar({
    name: 'nanvl',
    parameters: ['value', 'fallback'],
    summary: 'The value, or `fallback` if it is NaN.',
    examples: [{ sql: 'SELECT nanvl(sqrt(-4), 0)', result: '0.0' }],
    overloads: [nanvlOverload(exactly('float'), exactlyOrNull('float')), nanvlOverload(DOUBLE, DOUBLE)],
  }),
];
