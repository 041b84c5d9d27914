import { BOOLEAN, type DataType } from '../types/data-type.ts';
import { type Call, type CallSettings, type Expr, type Lambda, literal, newColumn } from './expr.ts';

/**
 * The calls that the optimizer and the executor know by name. Each has a single overload, so that they can build one
 * without the binder, from arguments that already have matching types.
 */
export type CoreCall =
  /** Two or more booleans. */
  | 'and'
  | 'or'
  | 'not'
  | 'isnull'
  | 'isnotnull'
  /** Two arguments of one type. `a != b` is `not(a = b)`. */
  | '='
  | '<=>'
  | '<'
  | '<='
  | '>'
  | '>='
  /** The value, then the list. */
  | 'in'
  /** Condition, result, condition, result, and so on; the last argument is the ELSE result. */
  | 'case'
  | 'coalesce'
  /** One argument; the call's type is the target. */
  | 'cast'
  | 'try_cast';

export const TRUE = literal(true, BOOLEAN);
export const FALSE = literal(false, BOOLEAN);

/** For a call that the engine makes itself, and whose result depends on no setting. */
export const NEUTRAL_SETTINGS: CallSettings = { ansi: true, timeZone: 'UTC' };

export function coreCall(name: CoreCall, args: readonly Expr[], type: DataType, nullable: boolean): Call {
  return { kind: 'call', name, overload: 0, args, type, nullable, settings: NEUTRAL_SETTINGS };
}

export function isCall<Name extends CoreCall>(expr: Expr, name: Name): expr is Call & { name: Name } {
  return expr.kind === 'call' && expr.name === name;
}

export function predicate(name: Exclude<CoreCall, 'case' | 'coalesce' | 'cast' | 'try_cast'>, ...args: Expr[]): Call {
  const neverNull = name === 'isnull' || name === 'isnotnull' || name === '<=>';
  return coreCall(name, args, BOOLEAN, !neverNull && args.some((arg) => arg.nullable));
}

export function ifElse(condition: Expr, whenTrue: Expr, otherwise: Expr): Call {
  return coreCall('case', [condition, whenTrue, otherwise], whenTrue.type, whenTrue.nullable || otherwise.nullable);
}

export function conjuncts(condition: Expr | null): Expr[] {
  if (!condition) return [];
  return isCall(condition, 'and') ? condition.args.flatMap(conjuncts) : [condition];
}

export function disjuncts(condition: Expr): Expr[] {
  return isCall(condition, 'or') ? condition.args.flatMap(disjuncts) : [condition];
}

export function allOf(conditions: readonly Expr[]): Expr {
  return conditions.length > 1 ? connect('and', conditions) : (conditions[0] ?? TRUE);
}

export function anyOf(conditions: readonly Expr[]): Expr {
  return conditions.length > 1 ? connect('or', conditions) : (conditions[0] ?? FALSE);
}

function connect(name: 'and' | 'or', conditions: readonly Expr[]): Call {
  const nullable = conditions.some((condition) => condition.nullable);
  return coreCall(name, conditions, BOOLEAN, nullable);
}

export function lambdaOver(type: DataType, body: (element: Expr) => Expr, nullable = true): Lambda {
  const element = newColumn('element', type, nullable);
  const result = body(element);
  return { kind: 'lambda', parameters: [element], body: result, type: result.type, nullable: result.nullable };
}
