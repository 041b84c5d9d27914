// The main thread serves every client, so it evaluates only what is certain to be quick and small.
import { createContext, Script } from 'node:vm';
import { limitExceeded } from '../errors/conditions/general.ts';
import type { Expr } from '../plan/expr.ts';
import { isNested } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import { evaluate } from './evaluate.ts';

/** In the units of `sizeOf`. */
export const SMALL_SIZE = 2 ** 16;
const TIME_LIMIT_MS = 150;

/** Calls whose time and result grow no faster than their arguments. Any call on numbers and dates alone is one too. */
const LINEAR_CALLS: ReadonlySet<string> = new Set(
  `= <=> < <= > >= in isnull isnotnull case if coalesce nullif greatest least cast try_cast array map struct
  named_struct concat upper lower length substring substr left right trim ltrim rtrim size element_at
  to_date to_timestamp date_trunc trunc extract date_part`.split(/\s+/),
);

/** One for each value, character and byte. It stops counting once it is past `limit`. */
export function sizeOf(datum: Datum, limit: number): number {
  if (typeof datum === 'string' || datum instanceof Uint8Array) return 1 + datum.length;
  if (datum === null || typeof datum !== 'object') return 1;
  let size = 1;
  for (const part of Array.isArray(datum) ? datum : Object.values(datum)) {
    size += sizeOf(part, limit - size);
    if (size > limit) break;
  }
  return size;
}

function hasFixedWidth({ type }: Expr): boolean {
  return type.kind !== 'string' && type.kind !== 'binary' && !isNested(type);
}

export function isCheap(root: Expr): boolean {
  let room = SMALL_SIZE;
  const fits = (expr: Expr): boolean => {
    room -= expr.kind === 'literal' ? sizeOf(expr.value, room) : 1;
    if (room < 0 || expr.kind !== 'call') return room >= 0 && expr.kind === 'literal';
    const isLinear = LINEAR_CALLS.has(expr.name) || (hasFixedWidth(expr) && expr.args.every(hasFixedWidth));
    return isLinear && !expr.script && expr.args.every(fits);
  };
  return root.kind === 'literal' || fits(root);
}

let timed: Readonly<{ script: Script; scope: { action?(): Datum } }> | undefined;

/** For a caller that cannot wait for a worker. Only a script can be stopped from outside, so one makes the call. */
export function evaluateBriefly(expr: Expr): Datum {
  if (isCheap(expr)) return evaluate(expr);
  timed ??= { script: new Script('action()'), scope: createContext() };
  timed.scope.action = () => evaluate(expr);
  try {
    return timed.script.runInContext(timed.scope, { timeout: TIME_LIMIT_MS, displayErrors: false });
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw thrown;
    throw limitExceeded('The time to compute a constant outside a query', `${TIME_LIMIT_MS} ms`);
  } finally {
    timed.scope.action = undefined;
  }
}
