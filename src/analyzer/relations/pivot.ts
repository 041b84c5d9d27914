import {
  incomparablePivotColumn,
  nonLiteralPivotValue,
  pivotNeedsAggregate,
  pivotValueTypeMismatch,
} from '../../errors/conditions/queries.ts';
import { assign } from '../../plan/build.ts';
import { allOf, conjuncts, predicate } from '../../plan/calls.ts';
import { type Expr, type Literal, literal } from '../../plan/expr.ts';
import { holds, transformUp } from '../../plan/expr-tree.ts';
import type { Assignment, Plan } from '../../plan/logical.ts';
import { freeColumnsOf } from '../../plan/plan-tree.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Pivot } from '../../plan/unresolved/relation.ts';
import { castPrinter } from '../../runtime/text/datum-text.ts';
import { canCast } from '../../types/castability.ts';
import { type DataType, isNumeric, isOrderable, typeName } from '../../types/data-type.ts';
import { withNullableParts } from '../../types/nullable.ts';
import { callsOnNumbers, pivotValuesIn } from '../data-frames/grouping.ts';
import type { Environment } from '../environment.ts';
import { columnTerm } from '../expressions/columns.ts';
import { resolveExpression, resolveList } from '../expressions/expression.ts';
import { structOf } from '../expressions/extraction.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { exprsOf, labelsOf, outputName, type Scope, scopeOf, type Term } from '../expressions/scope.ts';
import { ONE_ROW, type Resolved, resolvedOf } from '../resolved.ts';
import { Grouping } from './grouping.ts';

/** The rows that are spread into columns: each has keys, a pivot value, and feeds the aggregates. */
type Source = Readonly<{ plan: Plan; keys: readonly Expr[]; pivot: Expr; aggregates: readonly Expr[] }>;

export function resolvePivot(node: Pivot, input: Resolved, env: Environment): Resolved {
  const scope = scopeOf(input, env);
  const pivot = resolvePivotColumn(node.columns, scope);
  const written = [...node.aggregates, ...callsOnNumbers(node.ofEachNumber, input)];
  const aggregates = written.map((aggregate) => resolvePivotAggregate(aggregate, scope));
  const values =
    node.values?.map((value) => resolvePivotValue(value, pivot.type, scope)) ??
    pivotValuesIn(input.plan, pivot, node, env).map((value) => ({ name: nameOf(value, env), value }));
  const keys = node.groupBy ? resolveList(node.groupBy, scope) : unusedColumns(input, [pivot, ...exprsOf(aggregates)]);
  for (const key of keys) requireRowWise(key.expr, 'GROUP BY');

  const rows: Source = { plan: input.plan, keys: exprsOf(keys), pivot, aggregates: exprsOf(aggregates) };
  const isPlain = aggregates.every(({ expr }) => isNumeric(expr.type) || expr.type.kind === 'boolean');
  const source = isPlain ? aggregatedFirst(rows, env) : rows;
  const grouping = groupingOf(source.plan, source.keys, env);
  const assignments: Assignment[] = keys.map((key, i) => assign(outputName(key), grouping.lift(source.keys[i])));
  for (const { name, value } of values) {
    const matches = predicate('<=>', source.pivot, value);
    for (const [i, aggregate] of source.aggregates.entries()) {
      const fullName = aggregates.length === 1 ? name : `${name}_${outputName(aggregates[i])}`;
      assignments.push(assign(fullName, grouping.lift(withFilter(aggregate, matches))));
    }
  }
  return resolvedOf({ kind: 'project', input: grouping.build(), assignments });
}

/**
 * Aggregates by the keys and the pivot value, which leaves few rows to spread. As in Spark, which does this for
 * numbers and booleans, a combination with no rows is then NULL even for `count`.
 */
function aggregatedFirst({ plan, keys, pivot, aggregates }: Source, env: Environment): Source {
  const grouping = groupingOf(plan, [...keys, pivot], env);
  const lifted = {
    keys: keys.map((key) => grouping.lift(key)),
    pivot: grouping.lift(pivot),
    aggregates: aggregates.map((aggregate) => env.binder.call('max', [grouping.lift(aggregate)])),
  };
  return { ...lifted, plan: grouping.build() };
}

function groupingOf(plan: Plan, keys: readonly Expr[], env: Environment): Grouping {
  const grouping = new Grouping({ ...ONE_ROW, plan }, env, false);
  for (const key of keys) grouping.addKey(key);
  return grouping;
}

function withFilter(expr: Expr, condition: Expr): Expr {
  return transformUp(expr, (node) =>
    node.kind === 'aggregate' ? { ...node, filter: allOf([condition, ...conjuncts(node.filter)]) } : node,
  );
}

function resolvePivotColumn(columns: readonly Expression[], scope: Scope): Expr {
  const terms = resolveList(columns, scope);
  const members = terms.map((term) => ({ name: outputName(term), expr: term.expr }));
  const pivot = terms.length === 1 ? terms[0].expr : structOf(members, scope.env);
  if (!isOrderable(pivot.type)) throw incomparablePivotColumn(labelsOf(terms).join(', '));
  return scope.env.binder.cast(requireRowWise(pivot, 'The column of PIVOT'), withNullableParts(pivot.type));
}

function resolvePivotAggregate(node: Expression, scope: Scope): Term {
  const term = resolveExpression(node, scope);
  if (!holds(term.expr, 'aggregate')) throw pivotNeedsAggregate(term.label()).at(node.position);
  if (holds(term.expr, 'window') || holds(term.expr, 'generator')) requireRowWise(term.expr, 'PIVOT');
  return term;
}

function resolvePivotValue(node: Expression, type: DataType, scope: Scope): { name: string; value: Literal } {
  const { binder } = scope.env;
  const { expr, label, name } = resolveExpression(node, scope, type);
  const written = binder.constant(expr);
  if (written === undefined) throw nonLiteralPivotValue(label()).at(node.position);
  if (!canCast(expr.type, type, 'legacy')) throw pivotValueTypeMismatch(label(), typeName(type)).at(node.position);
  return {
    name: name ?? nameOf(literal(written, expr.type), scope.env),
    value: literal(binder.constant(binder.cast(expr, type)) ?? null, type),
  };
}

function nameOf({ value, type }: Literal, { binding }: Environment): string {
  return value === null ? 'null' : castPrinter(type, binding.settings)(value);
}

/** The input's columns that none of the expressions reads. */
export function unusedColumns(input: Resolved, exprs: readonly Expr[]): Term[] {
  const used = freeColumnsOf(exprs);
  return input.columns.filter(({ column }) => !used.has(column.id)).map((named) => columnTerm(named));
}
