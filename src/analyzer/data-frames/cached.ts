// A cached DataFrame is read from its rows without being analyzed again, so its files are not even opened.
import type { Column } from '../../plan/expr.ts';
import type { Plan, TableHandle } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { AnalysisContext } from '../context.ts';
import { createEnvironment, type DataFrameUse, type Environment } from '../environment.ts';
import { resolveRelation } from '../relations/relation.ts';
import { scanOf } from '../relations/tables.ts';
import { exactPlan, type NamedColumn, type Namespace, qualify, type Resolved } from '../resolved.ts';
import { partitionsOf, withPartitions } from './partitions.ts';

/** What a relation's columns can be called. */
export interface CachedNames extends Namespace {
  /** The ids that the stored columns have in these names. */
  readonly ids: readonly number[];
  /** The DataFrames inside the relation, by plan id. */
  readonly dataFrames: ReadonlyMap<number, readonly DataFrameUse[]>;
  /** Set if the last stored column is the partition's number. */
  readonly partitions?: Readonly<{ count: number | undefined }>;
}

/** `planIds` leads from the ids in the cached relation to those in the one that is being analyzed. */
export type CachedRelation = Readonly<{ table: TableHandle; names: CachedNames; planIds: ReadonlyMap<number, number> }>;

/** The plan gives the columns to store. */
export function analyzeForCache(
  query: Relation,
  context: AnalysisContext,
): Readonly<{ plan: Plan; names: CachedNames }> {
  const env = createEnvironment(context);
  const { plan, columns, hidden } = resolveRelation(query, env);
  const partitions = partitionsOf(plan, env);
  const all = [...columns, ...hidden, ...qualify(partitions ? [partitions.column] : [])];
  const stored = [...new Map(all.map((named) => [named.column.id, named])).values()];
  const { dataFrames } = env.statement;
  if (query.planId !== undefined) dataFrames.delete(query.planId);
  return {
    plan: exactPlan({ plan: partitions?.plan ?? plan, columns: stored, hidden: [] }),
    names: {
      columns,
      hidden,
      ids: stored.map(({ column }) => column.id),
      dataFrames,
      partitions: partitions && { count: partitions.count },
    },
  };
}

export function resolveCached({ table, names, planIds }: CachedRelation, env: Environment): Resolved {
  const { plan } = scanOf(table, []);
  const output = outputOf(plan);
  const successors = new Map(names.ids.map((id, i) => [id, output[i]]));
  const { dataFrames, depth: base } = env.statement;
  for (const [cachedId, planId] of planIds) {
    const uses = (names.dataFrames.get(cachedId) ?? []).map(({ resolved, depth }) => ({
      resolved: succeeded(resolved, successors),
      depth: base - 1 + depth,
    }));
    dataFrames.set(planId, [...(dataFrames.get(planId) ?? []), ...uses]);
  }
  const partitioned = names.partitions && withPartitions(plan, output[output.length - 1], names.partitions.count, env);
  return { plan: partitioned?.plan ?? plan, ...succeeded(names, successors) };
}

/** For a relation that keeps its input's columns under new ids: `df.col('a')` goes on meaning that column. */
export function keepingDataFrames(input: Namespace, result: Resolved, { statement }: Environment): Resolved {
  const successors = new Map(input.columns.map(({ column }, i) => [column.id, result.columns[i].column]));
  for (const [planId, uses] of statement.dataFrames) {
    statement.dataFrames.set(
      planId,
      uses.map((use) => ({ ...use, resolved: succeeded(use.resolved, successors) })),
    );
  }
  return result;
}

function succeeded({ columns, hidden }: Namespace, successors: ReadonlyMap<number, Column>): Namespace {
  const follow = (named: NamedColumn): NamedColumn => {
    const successor = successors.get(named.column.id);
    return successor ? { ...named, column: { ...named.column, id: successor.id } } : named;
  };
  return { columns: columns.map(follow), hidden: hidden.map(follow) };
}
