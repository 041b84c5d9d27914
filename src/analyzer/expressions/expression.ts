import { invalidLambdaCall } from '../../errors/conditions/binding.ts';
import { nonFoldableArgument } from '../../errors/conditions/calls.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { misplacedStar, multiAliasWithoutGenerator } from '../../errors/conditions/names.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import { planningStep } from '../../plan/planning-limit.ts';
import type { Alias, Expression, UpdateField } from '../../plan/unresolved/expression.ts';
import { quoteIfNeeded } from '../../runtime/text/literal-text.ts';
import { parseExpression } from '../../sql/parser.ts';
import { type DataType, INT } from '../../types/data-type.ts';
import { type Environment, inOtherText, positioned } from '../environment.ts';
import { resolvePostgresCast } from '../postgres/casts.ts';
import { resolveQuantified } from '../postgres/operators.ts';
import { resolveAttribute } from './attributes.ts';
import { resolveCall } from './calls.ts';
import { resolveCast } from './casts.ts';
import { extract, extractField, updateField } from './extraction.ts';
import { resolveLiteral } from './literals.ts';
import { resolveParameter } from './parameters.ts';
import { emptyScope, type Scope, type Term } from './scope.ts';
import { expandStar, isStar, resolveColumnAt } from './stars.ts';
import { resolveSubquery } from './subqueries.ts';
import { resolveWindow } from './windows.ts';

/**
 * Aggregate, window and generator calls stay where they were written; the clause moves them into nodes of their own,
 * or refuses them. `expected` is the type that a parameter takes here if it has none.
 */
export function resolveExpression(node: Expression, scope: Scope, expected?: DataType): Term {
  planningStep();
  const { env } = scope;
  try {
    switch (node.kind) {
      case 'literal':
        return resolveLiteral(node, env);
      case 'attribute':
        return resolveAttribute(node, scope);
      case 'columnAt':
        return resolveColumnAt(node, scope);
      case 'parameter':
        return resolveParameter(node, env, expected);
      case 'call':
        return resolveCall(node, scope);
      case 'cast':
        return (node.postgresType ? resolvePostgresCast : (env.dialect.resolveCast ?? resolveCast))(node, scope);
      case 'alias':
        return aliased(resolveExpression(node.value, scope, expected), node);
      case 'subscript': {
        if (env.dialect.resolveSubscript) return env.dialect.resolveSubscript(node, scope);
        const base = resolveExpression(node.base, scope);
        const { type } = base.expr;
        return extract(base, resolveExpression(node.index, scope, type.kind === 'map' ? type.key : INT), env);
      }
      case 'field':
        if (node.base.kind === 'attribute' && node.base.planId === undefined) {
          return resolveAttribute({ ...node.base, name: [...node.base.name, node.name] }, scope);
        }
        return extractField(resolveExpression(node.base, scope), node.name, env);
      case 'updateField':
        return resolveUpdateField(node, scope);
      case 'window':
        return resolveWindow(node, scope);
      case 'subquery':
        return resolveSubquery(node, scope);
      case 'sqlExpression':
        return inOtherText(() => resolveExpression(parsed(node, env), scope, expected));
      case 'star':
      case 'columnPattern':
        throw misplacedStar();
      case 'lambda':
        throw invalidLambdaCall.variant('NON_HIGHER_ORDER_FUNCTION', 'it is not the argument of a function');
      case 'namedArgument':
        throw unsupportedFeature('A named argument in this place');
      case 'quantified':
        return resolveQuantified(node, scope);
    }
  } catch (thrown) {
    throw positioned(thrown, node.position);
  }
}

/** Resolves a list in which a star stands for its columns. */
export function resolveList(nodes: readonly Expression[], scope: Scope): Term[] {
  return nodes.flatMap((node) => (isStar(node) ? expandStar(node, scope) : [resolveExpression(node, scope)]));
}

export function resolveConstant(expression: Expression, env: Environment): Literal {
  const { expr, label } = resolveExpression(expression, emptyScope(env));
  const value = env.binder.constant(expr);
  if (value === undefined) throw nonFoldableArgument(label(), 'value').at(expression.position);
  return literal(value, expr.type);
}

/** Reads a DataFrame's SQL text, for a clause that must see whether it is a star or an alias. */
export function parsed(node: Expression, { context }: Environment): Expression {
  if (node.kind !== 'sqlExpression') return node;
  return inOtherText(() => parseExpression(node.text, context.settings.syntax));
}

export function aliased({ expr, label }: Term, { names }: Alias): Term {
  if (names.length !== 1) throw multiAliasWithoutGenerator(label());
  return { expr, name: names[0], label: () => `${label()} AS ${quoteIfNeeded(names[0])}` };
}

function resolveUpdateField(node: UpdateField, scope: Scope): Term {
  const base = resolveExpression(node.base, scope);
  const value = node.value && resolveExpression(node.value, scope);
  return {
    expr: updateField(base, node.path, value?.expr, scope.env),
    label: () => `update_fields(${base.label()}, ${value ? `WithField(${value.label()})` : 'dropfield()'})`,
  };
}
