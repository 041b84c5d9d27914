import { unsupportedCallSyntax } from '../../errors/conditions/binding.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { unresolvedRoutine } from '../../errors/conditions/names.ts';
import { windowNeedsOver } from '../../errors/conditions/queries.ts';
import { bindCall } from '../../functions/binder.ts';
import { type FunctionDefinition, findFunction, functionNames } from '../../functions/registry.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Call, Expression } from '../../plan/unresolved/expression.ts';
import { BOOLEAN, INT } from '../../types/data-type.ts';
import type { SqlFunction } from '../context.ts';
import type { Environment } from '../environment.ts';
import { typeOf } from '../postgres/casts.ts';
import { escapeStringsAsBytes } from '../postgres/escape-strings.ts';
import { findPostgresFunction, isPostgresOnly } from '../postgres/names.ts';
import { resolveSetCall } from '../postgres/set-functions.ts';
import { checkAggregateParts, checkFilter, placeAggregate } from './aggregates.ts';
import { resolveArguments } from './arguments.ts';
import { padComparison } from './char-padding.ts';
import { resolveExpression, resolveList } from './expression.ts';
import { isGroupingFunction, resolveGroupingFunction } from './grouping-functions.ts';
import { refuseGenerators } from './placement.ts';
import { exprsOf, labelsOf, type Scope, type Term } from './scope.ts';
import { scriptDefinition } from './scripts.ts';
import { resolveSortOrder } from './sort-keys.ts';
import { inlineScalarFunction } from './sql-functions.ts';
import { resolveStruct } from './structs.ts';
import { flipIfNegation } from './unknown-membership.ts';

/** A bound call, and the resolved parts that it was made from. */
export type ResolvedCall = Term & Readonly<{ parts: readonly Expr[] }>;

export function resolveCall(node: Call, scope: Scope): Term {
  const expansion = scope.env.dialect.expandCall?.(node);
  if (expansion) return resolveExpression(expansion, scope);
  const name = calledName(node);
  if (name === 'struct' || (name === 'row' && node.syntax)) return resolveStruct(node.args, name, scope);
  if (isGroupingFunction(name)) return resolveGroupingFunction(name, resolveList(node.args, scope), scope);
  if (name === 'pg_typeof' && node.args.length === 1) {
    const { expr, label } = resolveExpression(node.args[0], scope);
    return { expr: typeOf(expr, scope), label: () => `${name}(${label()})` };
  }
  const definition = requireFunction(node, scope.env);
  switch (definition.kind) {
    case 'sql':
      if (node.distinct || node.filter || node.orderBy)
        throw unsupportedCallSyntax(name, 'the clauses of an aggregate');
      return inlineScalarFunction(node, definition, scope);
    case 'scalar': {
      if (definition.returnsSet) return resolveSetCall(node, definition, scope);
      const call = bindWritten(node, definition, scope);
      const { partitionId } = scope.env;
      return partitionId && definition.name === 'spark_partition_id' ? { expr: partitionId, label: call.label } : call;
    }
    case 'generator':
      return bindWritten(node, definition, { ...scope, within: 'generator' });
    case 'analytic':
      bindWritten(node, definition, scope);
      throw windowNeedsOver(name);
    case 'aggregate': {
      const earlierReads = scope.env.outer?.reads.length ?? 0;
      const call = bindWritten(node, definition, { ...scope, within: 'aggregate' });
      checkAggregateParts(name, call.parts, scope);
      return placeAggregate(call, earlierReads, scope);
    }
  }
}

export function lookUpFunction(node: Call, env: Environment): FunctionDefinition | SqlFunction | undefined {
  if (node.javascript) {
    const host = env.context.scriptHost?.(true);
    if (!host) throw unsupportedFeature('A function in JavaScript here');
    return scriptDefinition(node.name.join('.'), node.javascript, host);
  }
  const own = node.syntax ? undefined : env.context.findFunction?.(node.name, env.dialect.name);
  if (own) return own;
  if (env.dialect.findFunction) return env.dialect.findFunction(node);
  if (isPostgresOnly(node)) return findPostgresFunction(node);
  if (node.syntax) return findFunction(calledName(node));
  const builtIn = findFunction(calledName(node));
  return builtIn?.internal ? undefined : builtIn;
}

export function requireFunction(node: Call, env: Environment): FunctionDefinition | SqlFunction {
  const definition = lookUpFunction(node, env);
  if (definition) return definition;
  if (node.syntax) throw unsupportedFeature(`The operator ${node.name[0]}`);
  throw unresolvedRoutine(node.name.join('.'), functionNames());
}

export function calledName({ name, syntax, javascript }: Call): string {
  // A function that travels with its call must not be taken for a built-in one of its name.
  if (javascript) return `js:${name.join('.')}`;
  const written = name[name.length - 1].toLowerCase();
  return syntax && written === '||' ? 'concat' : written;
}

/** Resolves the parts of a call and hands them to the binder, wherever the call may stand. */
export function bindWritten(node: Call, definition: FunctionDefinition, scope: Scope): ResolvedCall {
  const calledAs = calledName(node);
  const site = { name: node.syntax ? node.name[0] : calledAs, definition };
  const { dialect } = scope.env;
  const args = resolveArguments(writtenArguments(node, calledAs), site, scope);
  const filter = node.filter && resolveExpression(node.filter, scope, BOOLEAN);
  const orderBy = (node.orderBy ?? []).map((order) => resolveSortOrder(order, scope));
  if (filter && definition.kind === 'aggregate') checkFilter(filter.expr);
  const names = args.some((arg) => arg.parameterName) ? args.map((arg) => arg.parameterName) : undefined;
  const exprs = exprsOf(args.flatMap(({ term }) => term ?? []));
  for (const arg of exprs) if (arg.kind === 'generator') refuseGenerators(arg);
  const typed =
    exprs.length === args.length && !names
      ? (dialect.typedArguments?.(site, exprs, scope) ?? escapeStringsAsBytes(site, node.args, exprs, scope))
      : undefined;
  const values = typed ?? padComparison(definition.name, exprs, scope.env) ?? args.map((arg) => arg.value);
  const { distinct, ignoreNulls } = node;
  const bound = bindCall(
    definition,
    {
      calledAs,
      args: values,
      names,
      distinct,
      ignoreNulls,
      filter: filter?.expr,
      orderBy: orderBy.map(({ key }) => key),
    },
    scope.env.binding,
  );
  const label = (): string =>
    bound.label({ args: labelsOf(args), filter: filter?.label(), orderBy: labelsOf(orderBy) });
  const expr = flipIfNegation(dialect.typedResult?.(site, bound.expr, scope) ?? bound.expr);
  const isEntries = definition.name === 'from_json' && expr.type.kind === 'map';
  return { expr, label: isEntries ? () => 'entries' : label, parts: [...exprs, ...orderBy.map(({ key }) => key.expr)] };
}

/** `count(*)` counts rows, so it is `count(1)`. */
function writtenArguments({ args, distinct }: Call, calledAs: string): readonly Expression[] {
  const [first] = args;
  const countsRows = calledAs === 'count' && !distinct && args.length === 1 && first.kind === 'star';
  if (!countsRows || first.except) return args;
  if (first.target)
    throw unsupportedFeature(`count(${first.target.join('.')}.*), unlike count(*) or a list of columns,`);
  return [{ kind: 'literal', type: INT, text: '1' }];
}
