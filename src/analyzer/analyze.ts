import { nonFoldableArgument } from '../errors/conditions/calls.ts';
import { type Literal, literal } from '../plan/expr.ts';
import type { Plan } from '../plan/logical.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import type { Relation } from '../plan/unresolved/relation.ts';
import { type DataType, type Field, field } from '../types/data-type.ts';
import type { AnalysisContext, ParameterKey } from './context.ts';
import { createEnvironment } from './environment.ts';
import { resolveExpression } from './expressions/expression.ts';
import { emptyScope } from './expressions/scope.ts';
import { resolveRelation } from './relations/relation.ts';
import { exactPlan } from './resolved.ts';

export interface AnalyzedQuery {
  /** Its output is `fields`, in order. */
  readonly plan: Plan;
  readonly fields: readonly Field[];
  readonly parameterTypes: ReadonlyMap<ParameterKey, DataType>;
}

/**
 * Resolves a query's names and types in one pass, inputs first.
 * `expectedTypes` are those of the columns that it is written to: parameters of no declared type take them.
 */
export function analyze(query: Relation, context: AnalysisContext, expectedTypes?: readonly DataType[]): AnalyzedQuery {
  const env = createEnvironment(context);
  const resolved = resolveRelation(query, env, expectedTypes);
  return {
    plan: exactPlan(resolved),
    fields: resolved.columns.map(({ column }) => field(column.name, column.type, column.nullable)),
    parameterTypes: env.statement.parameterTypes,
  };
}

/** The value of an expression that reads no table, such as a DEFAULT or an option. */
export function analyzeConstant(expression: Expression, context: AnalysisContext): Literal {
  const env = createEnvironment(context);
  const { expr, label } = resolveExpression(expression, emptyScope(env));
  const value = env.binder.constant(expr);
  if (value === undefined) throw nonFoldableArgument(label(), 'value').at(expression.position);
  return literal(value, expr.type);
}
