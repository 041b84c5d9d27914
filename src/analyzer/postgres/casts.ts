// Casts to and from the reg types need the catalog, so they call functions that the session supplies.

import { convert, relabel } from '../../functions/postgres/conversion.ts';
import { assign, extended } from '../../plan/build.ts';
import { lambdaOver } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { Cast } from '../../plan/unresolved/expression.ts';
import { arrayType, containsType, type DataType, STRING } from '../../types/data-type.ts';
import { isObjectReference, postgresTypeName, REGTYPE } from '../../types/postgres-types.ts';
import type { Environment } from '../environment.ts';
import { resolveCast } from '../expressions/casts.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { emptyScope, type Scope, type Term } from '../expressions/scope.ts';
import type { Resolved } from '../resolved.ts';
import { callWith } from './names.ts';

export function resolvePostgresCast(node: Cast, scope: Scope): Term {
  if (node.try) return resolveCast(node, scope);
  const { expr, label, name } = resolveExpression(node.value, scope, isObjectReference(node.type) ? STRING : node.type);
  return { expr: castExpr(expr, node.type, scope), label, name };
}

export function castExpr(expr: Expr, to: DataType, scope: Scope): Expr {
  const { binder } = scope.env;
  if (expr.type.kind === 'string' && isObjectReference(to))
    return relabel(catalogCall(`${to.postgres}in`, expr, scope), to);
  if (
    to.kind === 'array' &&
    isObjectReference(to.element) &&
    containsType(expr.type, ({ kind }) => kind === 'string')
  ) {
    const each = lambdaOver(STRING, (name) => castExpr(name, to.element, scope));
    return binder.call('transform', [convert(expr, arrayType(STRING), binder), each]);
  }
  const isToText = (to.kind === 'array' ? to.element : to).kind === 'string';
  return convert(isToText ? asObjectName(expr, scope) : expr, to, binder);
}

/** `pg_typeof(value)`. */
export function typeOf({ type }: Expr, scope: Scope): Expr {
  const name = type.kind === 'void' ? 'unknown' : postgresTypeName(type).replace(/^char/, '"char"');
  return castExpr(literal(name, STRING), REGTYPE, scope);
}

/** A query's result shows each value of a reg type as its object's name. */
export function withObjectNames(result: Resolved, env: Environment): Resolved {
  const scope = emptyScope(env);
  const assignments = result.columns.map(({ column }) => {
    const named = asObjectName(column, scope);
    return named === column ? undefined : assign(column.name, named);
  });
  const columns = result.columns.map((named, i) => ({ ...named, column: assignments[i]?.column ?? named.column }));
  const added = assignments.filter((assignment) => assignment !== undefined);
  return added.length === 0 ? result : { plan: extended(result.plan, added), columns, hidden: [] };
}

/** A value of a reg type, or an array of them, as text. Anything else stays as it is. */
export function asObjectName(expr: Expr, scope: Scope): Expr {
  const { type } = expr;
  if (isObjectReference(type)) {
    return relabel(catalogCall(`${type.postgres}out`, expr, scope), { ...STRING, postgres: type.postgres });
  }
  if (type.kind !== 'array' || !isObjectReference(type.element)) return expr;
  return scope.env.binder.call('transform', [
    expr,
    lambdaOver(type.element, (element) => asObjectName(element, scope)),
  ]);
}

function catalogCall(name: string, expr: Expr, scope: Scope): Expr {
  return callWith({ name: ['pg_catalog', name] }, [{ expr, label: () => name }], scope).expr;
}
