import { nonFoldableArgument } from '../../errors/conditions/calls.ts';
import { notAConstantString } from '../../errors/conditions/session.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { SqlQuery } from '../../plan/unresolved/relation.ts';
import { parseQuery } from '../../sql/parser.ts';
import type { ParameterKey } from '../context.ts';
import { type Environment, inOtherText } from '../environment.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { emptyScope } from '../expressions/scope.ts';
import { resolveRelation } from '../relations/relation.ts';
import type { Resolved } from '../resolved.ts';

export function resolveSqlQuery({ text, args = [], namedArgs = [] }: SqlQuery, outer: Environment): Resolved {
  const given: (readonly [ParameterKey, Expression])[] = [...args.entries(), ...namedArgs];
  const env = { ...outer, parameters: new Map(given.map(([key, value]) => [key, resolveConstant(value, outer)])) };
  const constantText = (expression: Expression): string => {
    const { value } = resolveConstant(expression, env);
    if (typeof value !== 'string') throw notAConstantString();
    return value;
  };
  return inOtherText(() => resolveRelation(parseQuery(text, { ...env.context.settings.syntax, constantText }), env));
}

export function resolveConstant(expression: Expression, env: Environment): Literal {
  const { expr, label } = resolveExpression(expression, emptyScope(env));
  const value = env.binder.constant(expr);
  if (value === undefined) throw nonFoldableArgument(label(), 'value').at(expression.position);
  return literal(value, expr.type);
}
