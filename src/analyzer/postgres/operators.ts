// Subscripts, ANY and ALL, and ARRAY(query).

import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { invalidSubquery } from '../../errors/conditions/queries.ts';
import { bindCall } from '../../functions/binder.ts';
import { convert, isUntyped } from '../../functions/postgres/conversion.ts';
import { type FunctionDefinition, findFunction } from '../../functions/registry.ts';
import { assign } from '../../plan/build.ts';
import { lambdaOver } from '../../plan/calls.ts';
import { type AggregateCall, type Expr, literal, type SortKey } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Quantified, Subscript } from '../../plan/unresolved/expression.ts';
import { arrayType, type DataType, INT, STRING, TIMESTAMP_NTZ, typeName } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { BARE_NUMERIC, isJson, isObjectReference, OID } from '../../types/postgres-types.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { extract } from '../expressions/extraction.ts';
import { isUntypedParameter } from '../expressions/parameters.ts';
import type { Scope, Term } from '../expressions/scope.ts';
import type { Resolved } from '../resolved.ts';
import { callWith } from './names.ts';

export function resolvePostgresSubscript(node: Subscript, scope: Scope): Term {
  const { env } = scope;
  const base = resolveExpression(node.base, scope);
  const { type } = base.expr;
  const index = resolveExpression(node.index, scope, type.kind === 'map' ? type.key : INT);
  if (type.kind === 'array')
    return {
      ...base,
      name: undefined,
      qualifier: undefined,
      expr: env.binder.call('pg_catalog.array_element', [base.expr, index.expr]),
    };
  return isJson(type) ? callWith({ name: ['->'], syntax: true }, [base, index], scope) : extract(base, index, env);
}

/** An interval is sorted by its length. */
export function sortableValue(value: Expr, { binder }: Environment): Expr {
  return value.type.kind === 'calendarInterval' ? binder.call('pg_catalog.interval_span', [value]) : value;
}

export function rangeKey(key: Expr, offset: Expr, { binder }: Environment): Expr {
  return key.type.kind === 'date' && offset.type.kind === 'calendarInterval' ? binder.cast(key, TIMESTAMP_NTZ) : key;
}

export function resolveQuantified(node: Quantified, scope: Scope): Term {
  const { binder } = scope.env;
  const { value, array } = quantifiedSides(node, scope);
  if (array.type.kind !== 'array') {
    const problem = `it needs an array or a query, not ${typeName(array.type)}`;
    throw datatypeMismatch.variant('UNEXPECTED_INPUT_TYPE', node.quantifier.toUpperCase(), problem);
  }
  const { element } = array.type;
  const label = (): string => `(${value.label()} ${node.operator} ${node.quantifier.toUpperCase()})`;
  const test = (operator: string, others: readonly Expr[]): Expr =>
    callWith({ name: [operator], syntax: true }, [value, ...others.map((expr) => ({ expr, label }))], scope).expr;
  // A list of constants can be hashed, and can skip chunks.
  const items =
    node.operator === '=' && node.quantifier === 'any' ? (binder.constant(array) as Datum[] | undefined) : undefined;
  if (items?.length)
    return {
      expr: test(
        'in',
        items.map((item) => literal(item, element.kind === 'string' ? STRING : element)),
      ),
      label,
    };
  const passes = lambdaOver(element, (item) => test(node.operator, [item]));
  return { expr: binder.call(node.quantifier === 'any' ? 'exists' : 'forall', [array, passes]), label };
}

/** Either side takes its type from the other if it has none. */
function quantifiedSides(node: Quantified, scope: Scope): Readonly<{ value: Term; array: Expr }> {
  const { env } = scope;
  const typed = isUntypedParameter(node.value, env) ? undefined : resolveExpression(node.value, scope);
  const wanted = arrayType(elementBeside(typed?.expr.type));
  const { expr } = resolveExpression(node.array, scope, wanted);
  const array = isUntyped(expr) || expr.type.kind === 'void' ? convert(expr, wanted, env.binder) : expr;
  const element = array.type.kind === 'array' ? array.type.element : undefined;
  return { value: typed ?? resolveExpression(node.value, scope, element), array };
}

function elementBeside(type: DataType | undefined): DataType {
  if (!type || type.kind === 'void' || (type.kind === 'string' && type.declared)) return STRING;
  return type.kind === 'decimal' ? BARE_NUMERIC : isObjectReference(type) ? OID : type;
}

/** `ARRAY(query)`: the query's one column, in the order of its ORDER BY. */
export function arrayOfRows({ plan, columns }: Resolved, env: Environment): Expr {
  if (columns.length !== 1)
    throw invalidSubquery.variant('SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN', columns.length);
  const request = { calledAs: 'array_agg', args: [columns[0].column], orderBy: orderOf(plan) };
  const call = bindCall(findFunction('pg_catalog.array_agg') as FunctionDefinition, request, env.binding).expr;
  const aggregates = [assign('array', call as AggregateCall)];
  const collected: Plan = { kind: 'aggregate', input: plan.kind === 'sort' ? plan.input : plan, keys: [], aggregates };
  const rows: Expr = { kind: 'subquery', test: 'scalar', plan: collected, args: [], type: call.type, nullable: true };
  return env.binder.call('coalesce', [rows, literal([], call.type)]);
}

function orderOf(plan: Plan): readonly SortKey[] {
  return plan.kind === 'sort' ? plan.keys : plan.kind === 'limit' ? orderOf(plan.input) : [];
}
