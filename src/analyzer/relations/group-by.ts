import { unsupportedFeature } from '../../errors/conditions/general.ts';
import {
  groupByAggregate,
  groupByPositionAggregate,
  groupByPositionOutOfRange,
  starWithGroupByPosition,
  unresolvedGroupByAll,
  unsupportedGenerator,
} from '../../errors/conditions/queries.ts';
import type { Expr } from '../../plan/expr.ts';
import { childrenOf, columnsRead, holds, someExpr } from '../../plan/expr-tree.ts';
import { outerColumnsOf } from '../../plan/plan-tree.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Aggregate } from '../../plan/unresolved/relation.ts';
import { type Environment, isEnabled, positioned } from '../environment.ts';
import { columnsNamed } from '../expressions/columns.ts';
import { parsed, resolveExpression } from '../expressions/expression.ts';
import { isGroupingMarker } from '../expressions/grouping-functions.ts';
import { requireRowWise } from '../expressions/placement.ts';
import type { Scope, Term } from '../expressions/scope.ts';
import { isStar } from '../expressions/stars.ts';
import { columnsOf, type Namespace } from '../resolved.ts';
import type { Grouping } from './grouping.ts';
import { combineSets, spellOut } from './grouping-sets.ts';
import type { SelectItem } from './select-list.ts';

/** Gives the grouping its keys and sets. `resolveKey` returns the key that is written. */
export function defineKeys(
  groupBy: Aggregate['groupBy'],
  grouping: Grouping,
  resolveKey: (key: Expression) => Expr,
): void {
  const add = (key: Expression): number => {
    try {
      return grouping.addKey(checkKey(resolveKey(key)));
    } catch (thrown) {
      throw positioned(thrown, key.position);
    }
  };
  const alternatives = groupBy.map((item) => {
    if (item.kind !== 'groupingSets') return [[add(item)]];
    item.declared?.forEach(add);
    return spellOut(
      item.form,
      item.sets.map((set) => set.map(add)),
    );
  });
  if (grouping.id) grouping.useSets(combineSets(alternatives).map((set) => new Set(set)));
}

/** The keys of a query whose select list they can point at: by position, by alias, or with ALL. */
export function defineKeysAfter(items: readonly SelectItem[], node: Aggregate, grouping: Grouping, scope: Scope): void {
  const { env } = scope;
  if (
    node.groupBy.length === 1 &&
    isAll(node.groupBy[0], { columns: [...scope.input.columns, ...items], hidden: [] }, env)
  ) {
    for (const key of inferKeys(items, scope)) grouping.addKey(checkKey(key));
    return;
  }
  const findAlias = (name: readonly string[]): Term | undefined => {
    if (name.length > 1 || !isEnabled(env.context, 'spark.sql.groupByAliases', true)) return undefined;
    const item = columnsNamed(name[0], items, env).find(({ isGenerated }) => !isGenerated);
    return item && { expr: keyOf(item), label: () => name[0] };
  };
  const withAliases: Scope = { ...scope, find: (name, within) => scope.find(name, within) ?? findAlias(name.name) };
  defineKeys(node.groupBy, grouping, (written) => {
    const key = parsed(written, env);
    const position = ordinalOf(key, 'spark.sql.groupByOrdinal', env);
    if (position !== undefined) {
      if (node.expressions.some(isStar)) throw starWithGroupByPosition();
      const item = itemAt(items, position);
      if (holds(item.expr, 'aggregate')) throw groupByPositionAggregate(position);
      return keyOf(item);
    }
    return resolveExpression(key, withAliases).expr;
  });
}

/** The position that an INT literal stands for, unless `setting` turns that off. */
export function ordinalOf(node: Expression, setting: string, env: Environment): number | undefined {
  const isInteger = node.kind === 'literal' && node.type.kind === 'int' && node.text !== null;
  return isInteger && isEnabled(env.context, setting, true) ? Number(node.text) : undefined;
}

export function itemAt<Item>(items: readonly Item[], position: number): Item {
  if (position < 1 || position > items.length) throw groupByPositionOutOfRange(position, items.length);
  return items[position - 1];
}

/** Whether the key is the word ALL, and no column has that name. */
export function isAll(key: Aggregate['groupBy'][number], input: Namespace, env: Environment): boolean {
  const isWord = key.kind === 'attribute' && key.name.length === 1 && key.name[0].toLowerCase() === 'all';
  return isWord && columnsNamed(key.name[0], input.columns, env).length === 0;
}

function checkKey(key: Expr): Expr {
  if (holds(key, 'aggregate') || someExpr(key, isGroupingMarker)) throw groupByAggregate();
  return requireRowWise(key, 'GROUP BY');
}

function keyOf({ expr, depth, column, isGenerated }: SelectItem): Expr {
  if (isGenerated) throw unsupportedGenerator.variant('OUTSIDE_SELECT', 'it is in GROUP BY');
  if (depth === 0) return expr;
  const feature = `Grouping by \`${column.name}\`, which reads another alias of the select list,`;
  throw unsupportedFeature.variant('LATERAL_COLUMN_ALIAS_IN_GROUP_BY', feature);
}

function isAggregation(expr: Expr): boolean {
  return (expr.kind === 'window' ? expr.function : expr).kind === 'aggregate';
}

/** GROUP BY ALL groups by the items that hold no aggregate function. */
function inferKeys(items: readonly SelectItem[], { input }: Scope): Expr[] {
  const keys = items.filter(({ expr }) => !someExpr(expr, isAggregation));
  const inputColumns = columnsRead(columnsOf(input));
  const readsRow = (expr: Expr): boolean => {
    if (expr.kind === 'column') return inputColumns.has(expr.id);
    if (expr.kind === 'subquery' && outerColumnsOf(expr.plan).size > 0) return true;
    return expr.kind !== 'aggregate' && childrenOf(expr).some(readsRow);
  };
  if (keys.length === 0 && items.some(({ expr }) => readsRow(expr))) throw unresolvedGroupByAll();
  return keys.map(keyOf);
}
