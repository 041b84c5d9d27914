import { notAConstantString } from '../../errors/conditions/session.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { SqlQuery } from '../../plan/unresolved/relation.ts';
import { parseQuery } from '../../sql/parser.ts';
import type { ParameterKey } from '../context.ts';
import { type Environment, inOtherText } from '../environment.ts';
import { resolveConstant } from '../expressions/expression.ts';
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
