import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { DataType } from '../../types/data-type.ts';
import { keepingDataFrames, resolveCached } from '../data-frames/cached.ts';
import { resolveLocalRows } from '../data-frames/local-rows.ts';
import { resolveDropNa, resolveFillNa, resolveReplace } from '../data-frames/missing-values.ts';
import { seeingPartitions } from '../data-frames/partitions.ts';
import { resolveHint, resolveRepartition, withRangePartitions } from '../data-frames/repartition.ts';
import { resolveSqlQuery } from '../data-frames/sql-query.ts';
import { resolveSummary } from '../data-frames/summary.ts';
import { resolveToSchema } from '../data-frames/to-schema.ts';
import { resolveTranspose } from '../data-frames/transpose.ts';
import { type Environment, inPostgresDialect, positioned } from '../environment.ts';
import { distinctOn } from '../postgres/distinct-on.ts';
import { ONE_ROW, type Resolved } from '../resolved.ts';
import { resolveAggregate, resolveHaving } from './aggregate.ts';
import { resolveDrop, resolveRenames, resolveSubqueryAlias, resolveWithColumns, withNames } from './column-changes.ts';
import { defineCommonTables } from './common-tables.ts';
import { resolveDeduplicate } from './deduplicate.ts';
import { resolveFilter, resolveSort } from './filter-and-sort.ts';
import { resolveJoin } from './joins.ts';
import { resolveLimit } from './limits.ts';
import { resolvePivot } from './pivot.ts';
import { resolveProject } from './project.ts';
import { resolveSample } from './sample.ts';
import { resolveSetOperation } from './set-operations.ts';
import { resolveLateralView, resolveTableFunction } from './table-functions.ts';
import { resolveTable, scanOf } from './tables.ts';
import { expandTimeWindows } from './time-windows.ts';
import { resolveUnpivot } from './unpivot.ts';
import { resolveValues } from './values.ts';

/** `expected` are the types that parameters in the relation's columns take if they have none. */
export function resolveRelation(node: Relation, env: Environment, expected?: readonly DataType[]): Resolved {
  const { statement } = env;
  const { depth, current } = statement;
  statement.depth++;
  statement.current = ++statement.count;
  try {
    const cached = node.planId === undefined ? undefined : env.context.findCached?.(node);
    const resolved = cached
      ? resolveCached(cached, env)
      : resolveNode(node, node.postgres ? inPostgresDialect(env) : env, expected);
    if (node.planId !== undefined) {
      statement.dataFrames.set(node.planId, [...(statement.dataFrames.get(node.planId) ?? []), { resolved, depth }]);
    }
    return resolved;
  } catch (thrown) {
    throw positioned(thrown, node.position);
  } finally {
    statement.depth = depth;
    statement.current = current;
  }
}

function resolveNode(node: Relation, env: Environment, expected?: readonly DataType[]): Resolved {
  switch (node.kind) {
    case 'table':
      return resolveTable(node, env);
    case 'read':
      return scanOf(env.context.openFiles(node), []);
    case 'localRows':
      return resolveLocalRows(node, env);
    case 'localArrow':
      if (!env.context.openArrow) throw unsupportedFeature('An Arrow table in this place');
      return scanOf(env.context.openArrow(node), []);
    case 'checkpointed':
      if (!env.context.openCheckpoint) throw unsupportedFeature('A checkpoint in this place');
      return resolveCached(env.context.openCheckpoint(node), env);
    case 'oneRow':
      return ONE_ROW;
    case 'values':
      return resolveValues(node, env, expected);
    case 'tableFunction':
      return withRangePartitions(node, resolveTableFunction(node, env), env);
    case 'sql':
      return resolveSqlQuery(node, env);
    case 'join':
      return resolveJoin(node, env);
    case 'setOperation':
      return resolveSetOperation(node, env);
    case 'with':
      return resolveRelation(node.input, defineCommonTables(node, env), expected);
    case 'having':
      return resolveHaving(node, env);
    case 'project':
    case 'aggregate': {
      const query = expandTimeWindows(node);
      return resolveUnary(query, ...seeingPartitions(query, resolveRelation(query.input, env), env), expected);
    }
    default:
      return resolveUnary(node, ...seeingPartitions(node, resolveRelation(node.input, env), env), expected);
  }
}

function resolveUnary(
  node: Exclude<Extract<Relation, { input: Relation }>, { kind: 'with' | 'having' }>,
  input: Resolved,
  env: Environment,
  expected?: readonly DataType[],
): Resolved {
  switch (node.kind) {
    case 'project':
      return resolveProject(node, input, env, expected);
    case 'filter':
      return resolveFilter(node.condition, input, env);
    case 'aggregate':
      return resolveAggregate(node, input, env);
    case 'sort':
      return resolveSort(node, input, env);
    case 'limit':
    case 'offset':
    case 'tail':
      return resolveLimit(node, input, env);
    case 'sample':
      return resolveSample(node, input, env);
    case 'deduplicate': {
      if (node.on) return distinctOn(node.on, input, env);
      const result = resolveDeduplicate(node, input, env);
      return node.columns ? keepingDataFrames(input, result, env) : result;
    }
    case 'subqueryAlias':
      return resolveSubqueryAlias({ ...node, columns: env.dialect.aliasedNames?.(node, input) ?? node.columns }, input);
    case 'toDF':
      return withNames(input, node.names, []);
    case 'withColumns':
      return resolveWithColumns(node, input, env);
    case 'renameColumns':
      return resolveRenames(node, input, env);
    case 'drop':
      return resolveDrop(node, input, env);
    case 'lateralView':
      return resolveLateralView(node, input, env);
    case 'pivot':
      return resolvePivot(node, input, env);
    case 'unpivot':
      return resolveUnpivot(node, input, env);
    case 'hint':
      return resolveHint(node, input, env);
    case 'repartition':
      return resolveRepartition(node, input, env);
    case 'fillNa':
      return resolveFillNa(node, input, env);
    case 'dropNa':
      return resolveDropNa(node, input, env);
    case 'replace':
      return resolveReplace(node, input, env);
    case 'summary':
      return resolveSummary(node, input, env);
    case 'toSchema':
      return resolveToSchema(node, input, env);
    case 'transpose':
      return resolveTranspose(node, input, env);
    case 'pipeBoundary':
      return { ...input, beneath: undefined };
  }
}
