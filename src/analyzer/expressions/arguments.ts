import { invalidLambdaCall } from '../../errors/conditions/binding.ts';
import type { Argument } from '../../functions/binder.ts';
import type { FunctionDefinition } from '../../functions/registry.ts';
import { type Lambda, newColumn } from '../../plan/expr.ts';
import type { Expression, Lambda as WrittenLambda } from '../../plan/unresolved/expression.ts';
import { type DataType, isNumeric } from '../../types/data-type.ts';
import type { CallSite } from '../dialect.ts';
import { resolveExpression } from './expression.ts';
import { isUntypedParameter } from './parameters.ts';
import type { Scope, Term } from './scope.ts';
import { expandStar, isStar } from './stars.ts';

/** An argument of a call. A lambda has no `term`, and its label is known only once the call is bound. */
export type WrittenArgument = Readonly<{ value: Argument; label(): string; term?: Term; parameterName?: string }>;

const LAMBDA_VARIABLE = 'namedlambdavariable()';
const ARITHMETIC: ReadonlySet<string> = new Set(['+', '-', '*', '/', '%']);

export function resolveArguments(nodes: readonly Expression[], site: CallSite, scope: Scope): WrittenArgument[] {
  // A parameter of no type waits for the other arguments, from which it may take one.
  const typed = nodes.map((node) => (isUntypedParameter(node, scope.env) ? undefined : resolveArgument(node, scope)));
  const byPosition = typed.map((args) => args?.[0]?.term?.expr.type);
  const known = byPosition.filter((type) => type !== undefined);
  const { parameterType } = scope.env.dialect;
  return typed.flatMap((args, i) => {
    if (args) return args;
    const expected = parameterType
      ? parameterType(site, i, byPosition)
      : typeForParameter(site.definition, i, nodes.length, known);
    return [argumentOf(resolveExpression(nodes[i], scope, expected))];
  });
}

function resolveArgument(node: Expression, scope: Scope): WrittenArgument[] {
  if (isStar(node)) return expandStar(node, scope).map(argumentOf);
  if (node.kind === 'lambda') return [pendingLambda(node, scope)];
  if (node.kind !== 'namedArgument') return [argumentOf(resolveExpression(node, scope))];
  return resolveArgument(node.value, scope).map((argument) => ({ ...argument, parameterName: node.name }));
}

function argumentOf(term: Term): WrittenArgument {
  return { value: term.expr, label: term.label, term };
}

/** The type that the function declares at that position, or else that of the other arguments. */
function typeForParameter(
  { name, overloads }: FunctionDefinition,
  position: number,
  count: number,
  others: readonly DataType[],
): DataType | undefined {
  const neighbour = (name === 'case' || name === 'if' ? others.toReversed() : others).find(
    ({ kind }) => kind !== 'void',
  );
  if (ARITHMETIC.has(name) && neighbour && isNumeric(neighbour)) return neighbour;
  const overload = overloads.find(({ args, rest }) => rest || args.length >= count);
  const declared = overload?.args[position] ?? overload?.rest;
  if (declared?.kind === 'class') return declared.fallbacks[0] ?? elementOf(neighbour, name);
  return declared?.kind === 'lambda' ? undefined : declared;
}

function elementOf(type: DataType | undefined, name: string): DataType | undefined {
  return type?.kind === 'array' && name.startsWith('array_') ? type.element : type;
}

function pendingLambda(node: WrittenLambda, scope: Scope): WrittenArgument {
  const names = node.parameters.map(scope.env.fold);
  if (new Set(names).size < names.length) {
    throw invalidLambdaCall
      .variant('DUPLICATE_ARG_NAMES', 'two of its parameters have the same name')
      .at(node.position);
  }
  let body: Term | undefined;
  const resolve = (types: readonly DataType[]): Lambda => {
    const parameters = node.parameters.map((name, i) => newColumn(name, types[i], true));
    const lambdaParameters = new Map(scope.lambdaParameters);
    for (const [i, expr] of parameters.entries()) {
      lambdaParameters.set(names[i], { expr, name: expr.name, label: () => LAMBDA_VARIABLE });
    }
    body = resolveExpression(node.body, { ...scope, lambdaParameters });
    return { kind: 'lambda', parameters, body: body.expr, type: body.expr.type, nullable: body.expr.nullable };
  };
  return {
    value: { kind: 'pendingLambda', parameterCount: names.length, resolve },
    label: () => `lambdafunction(${[body?.label(), ...names.map(() => LAMBDA_VARIABLE)].join(', ')})`,
  };
}
