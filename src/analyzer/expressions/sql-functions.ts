// A function written in SQL is put in the place of its call, with the arguments in the place of its parameters.

import { requiredParameterNotFound } from '../../errors/conditions/binding.ts';
import { datatypeMismatch, wrongNumArgs } from '../../errors/conditions/calls.ts';
import { limitExceeded, unsupportedFeature } from '../../errors/conditions/general.ts';
import { notAScalarFunction } from '../../errors/conditions/names.ts';
import { placeArguments } from '../../functions/binder.ts';
import { isVolatile } from '../../functions/registry.ts';
import { holds } from '../../plan/expr-tree.ts';
import type { Call, Expression } from '../../plan/unresolved/expression.ts';
import { canStoreAssign } from '../../types/castability.ts';
import { canImplicitlyCast } from '../../types/coercion.ts';
import { typeName } from '../../types/data-type.ts';
import type { SqlFunction } from '../context.ts';
import { createEnvironment, type Environment, inOtherText } from '../environment.ts';
import { calledName } from './calls.ts';
import { resolveExpression } from './expression.ts';
import { emptyScope, labelsOf, type Scope, type Term } from './scope.ts';

const MAX_NESTING = 100;

export function inlineScalarFunction(node: Call, definition: SqlFunction, scope: Scope): Term {
  const { body, returns } = definition;
  if (definition.returnsTable) throw notAScalarFunction(node.name.join('.'));
  const env = bodyEnvironment(node, definition, scope);
  const value: Expression = 'value' in body ? body.value : { kind: 'subquery', test: 'scalar', query: body.query };
  const { expr } = inOtherText(() => resolveExpression(value, emptyScope(env)));
  const args = [...(env.arguments?.values() ?? [])];
  if (holds(expr, 'subquery') && args.some((arg) => holds(arg.expr, 'aggregate') || holds(arg.expr, 'window'))) {
    throw unsupportedFeature('An aggregate or window function as an argument of a SQL function that runs a query');
  }
  return {
    expr: returns ? env.binder.cast(expr, returns) : expr,
    label: () => `${node.name.join('.')}(${labelsOf(args).join(', ')})`,
  };
}

/** The environment of a function's body in one call of it. */
export function bodyEnvironment(node: Call, { parameters, context }: SqlFunction, scope: Scope): Environment {
  const routine = calledName(node);
  const { statement, expanding } = scope.env;
  if (expanding.length > MAX_NESTING) throw limitExceeded('The nesting of SQL functions', MAX_NESTING);
  if (node.args.length > parameters.length) {
    throw wrongNumArgs.variant('WITHOUT_SUGGESTION', routine, String(parameters.length), node.args.length);
  }
  const env = createEnvironment(context, statement, [...expanding, routine]);
  const written = node.args.map((arg) => (arg.kind === 'namedArgument' ? arg : { name: undefined, value: arg }));
  const places = placeArguments(
    routine,
    parameters.map(({ name }) => name),
    written.map(({ name }) => name),
  );
  const args = parameters.map(({ name, type, default: text }, i): [string, Term] => {
    const place = places[i];
    if (place === undefined && text === undefined) throw requiredParameterNotFound(routine, name);
    const { expr, label } =
      place === undefined
        ? resolveExpression({ kind: 'sqlExpression', text: text as string }, emptyScope(env))
        : resolveExpression(written[place].value, scope, type);
    if (isVolatile(expr)) throw unsupportedFeature('A nondeterministic argument of a SQL function');
    if (!canStoreAssign(expr.type, type) && !canImplicitlyCast(expr.type, type, true)) {
      const problem = `${name} must be ${typeName(type)}, but is ${typeName(expr.type)}`;
      throw datatypeMismatch.variant('UNEXPECTED_INPUT_TYPE', routine, problem);
    }
    return [env.fold(name), { expr: env.binder.cast(expr, type), label, name }];
  });
  return { ...env, arguments: new Map(args) };
}
