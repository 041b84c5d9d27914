import { type Code, joinCode, js, NEVER } from '../../emit/code.ts';
import { narrow, typed, type Value } from '../../emit/value.ts';
import type { Call, Expr } from '../../plan/expr.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import { commonTypeKeepingStrings } from '../../types/coercion.ts';
import type { Datum } from '../../types/datum.ts';
import { requireCommonType, requireOrderable, typeOfFirst } from '../coerce.ts';
import { defineScalar, type EmitSite, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';

/** `direction` is 1 for the greatest and -1 for the least. */
function extreme(direction: 1 | -1): ScalarOverload {
  return overload({
    args: [ANY, ANY],
    rest: ANY,
    coerce(args: readonly Expr[], binder: Binder): readonly Expr[] {
      const type = requireCommonType(args, binder, commonTypeKeepingStrings);
      requireOrderable(type, binder);
      return args.map((arg) => binder.cast(arg, type));
    },
    returns: typeOfFirst,
    nulls: 'handle',
    nullable: (args) => args.every((arg) => arg.nullable),
    emit: (args, site) => emitNarrowExtreme(direction, args, site),
    prepare({ type }: Call): (...args: Datum[]) => Datum {
      const order = comparatorFor(type);
      return (...args) => {
        let best: Datum = null;
        for (const arg of args) if (arg !== null && (best === null || order(arg, best) * direction > 0)) best = arg;
        return best;
      };
    },
  });
}

function emitNarrowExtreme(direction: 1 | -1, args: readonly Value[], { call, block }: EmitSite): Value | undefined {
  if (!args.every((arg) => arg.form === 'narrow')) return undefined;
  const min = args.reduce((least, arg) => Math.min(least, arg.min), Infinity);
  const max = args.reduce((most, arg) => Math.max(most, arg.max), -Infinity);
  const loser = js`${direction > 0 ? min : max}`;
  const candidates = args.map(
    ({ isNull, code }): Code => (isNull === NEVER ? code : js`${isNull} ? ${loser} : ${code}`),
  );
  const code = block.constant('extreme', js`${direction > 0 ? js`Math.max` : js`Math.min`}(${joinCode(candidates)})`);
  const nulls = args.map(({ isNull }) => isNull);
  const isNull = nulls.includes(NEVER) ? NEVER : block.constant('isNull', joinCode(nulls, js` && `));
  return typed(narrow(code, { min, max }), call.type, isNull);
}

export const extremes = [
  defineScalar({
    name: 'greatest',
    parameters: ['first', 'second'],
    summary: 'The greatest of two or more values, skipping NULLs.',
    examples: [
      { sql: 'SELECT greatest(3, NULL, 8, -2)', result: '8' },
      { sql: "SELECT greatest('fig', 'plum')", result: 'plum' },
    ],
    overloads: [extreme(1)],
  }),
  defineScalar({
    name: 'least',
    parameters: ['first', 'second'],
    summary: 'The least of two or more values, skipping NULLs.',
    examples: [{ sql: 'SELECT least(3, NULL, 0.5)', result: '0.5' }],
    overloads: [extreme(-1)],
  }),
];
