import type { Literal } from '../plan/expr.ts';
import type { Plan } from '../plan/logical.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import type { Relation } from '../plan/unresolved/relation.ts';
import { type DataType, type Field, field } from '../types/data-type.ts';
import type { AnalysisContext, ParameterKey } from './context.ts';
import { type Partitioned, partitionsOf } from './data-frames/partitions.ts';
import { createEnvironment } from './environment.ts';
import { resolveConstant } from './expressions/expression.ts';
import { withObjectNames } from './postgres/casts.ts';
import { resolveRelation } from './relations/relation.ts';
import { exactPlan, qualify } from './resolved.ts';

export interface AnalyzedQuery {
  /** Its output is `fields`, in order. */
  readonly plan: Plan;
  readonly fields: readonly Field[];
  readonly parameterTypes: ReadonlyMap<ParameterKey, DataType>;
  /** The plan with each row's partition as a further column, if it has been given partitions. */
  partitions(): Partitioned | undefined;
}

/**
 * Resolves a query's names and types in one pass, inputs first.
 * `expectedTypes` are those of the columns that it is written to: parameters of no declared type take them.
 */
export function analyze(query: Relation, context: AnalysisContext, expectedTypes?: readonly DataType[]): AnalyzedQuery {
  const env = createEnvironment(context);
  const resolved = withObjectNames(resolveRelation(query, env, expectedTypes), env);
  return {
    plan: exactPlan(resolved),
    fields: resolved.columns.map(({ column }) => field(column.name, column.type, column.nullable)),
    parameterTypes: env.statement.parameterTypes,
    partitions() {
      const found = partitionsOf(resolved.plan, env);
      const columns = [...resolved.columns, ...qualify(found ? [found.column] : [])];
      return found && { ...found, plan: exactPlan({ plan: found.plan, columns, hidden: [] }) };
    },
  };
}

/** The value of an expression that reads no table, such as a DEFAULT or an option. */
export function analyzeConstant(expression: Expression, context: AnalysisContext): Literal {
  return resolveConstant(expression, createEnvironment(context));
}
