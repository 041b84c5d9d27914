import { misplacedStar } from '../../errors/conditions/names.ts';
import { pipeLacksAggregate } from '../../errors/conditions/queries.ts';
import type { Expr } from '../../plan/expr.ts';
import { holds, someExpr } from '../../plan/expr-tree.ts';
import type { Plan } from '../../plan/logical.ts';
import { collectFreeColumns, freeColumnsOf } from '../../plan/plan-tree.ts';
import type { Attribute, Expression } from '../../plan/unresolved/expression.ts';
import type { Aggregate, Having } from '../../plan/unresolved/relation.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import { callsOnNumbers } from '../data-frames/grouping.ts';
import { seeingPartitions } from '../data-frames/partitions.ts';
import { type Environment, positioned } from '../environment.ts';
import { columnTerm, findColumn } from '../expressions/columns.ts';
import { parsed, resolveExpression } from '../expressions/expression.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { type Scope, scopeOf } from '../expressions/scope.ts';
import { isStar } from '../expressions/stars.ts';
import { asCondition } from '../expressions/unknown-membership.ts';
import { type Namespace, type Resolved, withNullableColumns } from '../resolved.ts';
import { resolveFilter } from './filter-and-sort.ts';
import { defineKeys, defineKeysAfter, itemAt, ordinalOf } from './group-by.ts';
import { Grouping } from './grouping.ts';
import { extendWithItems, liftSelection, planSelection, type Selection } from './project.ts';
import { resolveRelation } from './relation.ts';
import { type SelectItem, SelectList } from './select-list.ts';
import { expandTimeWindows } from './time-windows.ts';

export function resolveHaving({ input, condition }: Having, env: Environment): Resolved {
  if (input.kind !== 'aggregate') return resolveFilter(condition, resolveRelation(input, env), env);
  const aggregate = expandTimeWindows(input);
  return resolveAggregate(
    aggregate,
    ...seeingPartitions(aggregate, resolveRelation(aggregate.input, env), env),
    condition,
  );
}

/** HAVING is resolved with its aggregate, since it filters before the select list's windows see the rows. */
export function resolveAggregate(node: Aggregate, source: Resolved, env: Environment, having?: Expression): Resolved {
  const hasSets = node.groupBy.some(({ kind }) => kind === 'groupingSets');
  const input = hasSets ? withNullableColumns(source) : source;
  const grouping = new Grouping(input, env, hasSets);
  const rowScope = scopeOf(input, env);
  const list = new SelectList({ ...rowScope, grouping });
  if (node.keysFirst) selectKeys(node, list, grouping, rowScope);
  for (const expression of [...node.expressions, ...callsOnNumbers(node.ofEachNumber, input)]) {
    if (node.pipe && isStar(expression)) throw misplacedStar().at(expression.position);
    list.add(expression);
    const item = list.items.at(-1);
    if (node.pipe && item && !holds(item.expr, 'aggregate')) {
      throw pipeLacksAggregate(item.column.name).at(expression.position);
    }
  }
  if (!node.keysFirst) defineKeysAfter(list.items, node, grouping, rowScope);

  const selection = liftSelection(list, grouping);
  const condition = having && resolveCondition(having, visibleToHaving(selection), grouping, rowScope);
  const groups = condition ? filterGroups(grouping.build(), condition, selection.items) : grouping.build();
  return {
    plan: planSelection(selection, groups, []),
    columns: selection.items,
    hidden: [],
    beneath: { input, grouping },
  };
}

/** Leaves out what windows and generators compute after the filter, and whatever may read that. */
function visibleToHaving({ items }: Selection): Namespace {
  const isLate = (item: SelectItem): boolean => item.isGenerated || holds(item.expr, 'window');
  return {
    columns: items.some(isLate) ? items.filter((item) => !isLate(item) && item.depth === 0) : items,
    hidden: [],
  };
}

/** Puts the keys at the head of the select list. In a pipe, a position counts the input's columns. */
function selectKeys(node: Aggregate, list: SelectList, grouping: Grouping, scope: Scope): void {
  const listed = new Set<number>();
  defineKeys(node.groupBy, grouping, (written) => {
    const key = parsed(written, scope.env);
    const position = node.pipe ? ordinalOf(key, 'spark.sql.groupByOrdinal', scope.env) : undefined;
    const term =
      position === undefined ? resolveExpression(key, scope) : columnTerm(itemAt(scope.input.columns, position));
    const index = grouping.addKey(term.expr);
    if (!grouping.id || !listed.has(index)) list.addTerm(term);
    listed.add(index);
    return term.expr;
  });
}

/**
 * A name in HAVING is the input's column wherever that is a key or is aggregated, and otherwise the select list's.
 * So the condition is first read over the input, and read again if some names turn out to be neither.
 */
function resolveCondition(having: Expression, output: Namespace, grouping: Grouping, { input, env }: Scope): Expr {
  const readings = new Map<Attribute, Expr>();
  const selected = new Set<Attribute>();
  const find: Scope['find'] = (attribute, within) => {
    const term = selected.has(attribute) ? undefined : findColumn(attribute, input, env);
    if (within === 'aggregate') return term;
    if (term) readings.set(attribute, term.expr);
    return term ?? findColumn(attribute, output, env);
  };
  const read = (): Expr => resolveExpression(having, { env, input: output, find, grouping }, BOOLEAN).expr;
  try {
    const strays = new Set<Expr>();
    let condition = grouping.lift(read(), (column) => strays.add(column));
    if (strays.size > 0) {
      for (const [attribute, expr] of readings) if (someExpr(expr, (node) => strays.has(node))) selected.add(attribute);
      condition = grouping.lift(read());
    }
    return env.binder.cast(requireRowWise(asCondition(condition), 'HAVING'), BOOLEAN);
  } catch (thrown) {
    throw positioned(thrown, having.position);
  }
}

/** Computes the items that the condition reads, and those that they read, before the filter. */
function filterGroups(groups: Plan, condition: Expr, items: readonly SelectItem[]): Plan {
  const needed = freeColumnsOf([condition]);
  const early: SelectItem[] = [];
  for (const item of items.toReversed()) {
    if (!needed.delete(item.column.id)) continue;
    early.push(item);
    collectFreeColumns(item.expr, needed);
  }
  return { kind: 'filter', input: extendWithItems(groups, early), condition };
}
