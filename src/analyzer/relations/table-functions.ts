import { nonFoldableArgument, wrongNumArgs } from '../../errors/conditions/calls.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { generatorAliasMismatch, unresolvedTableFunction } from '../../errors/conditions/names.ts';
import { failedFunctionCall, unexpectedInputType, unsupportedGenerator } from '../../errors/conditions/queries.ts';
import { findFunction } from '../../functions/registry.ts';
import { type Column, type GeneratorCall, newColumn } from '../../plan/expr.ts';
import type { Generate, Plan } from '../../plan/logical.ts';
import type { Call } from '../../plan/unresolved/expression.ts';
import type { LateralView, TableFunction } from '../../plan/unresolved/relation.ts';
import { canImplicitlyCast } from '../../types/coercion.ts';
import { BIGINT, type StructType, typeName } from '../../types/data-type.ts';
import { castOutput } from '../conform.ts';
import type { SqlFunction } from '../context.ts';
import { type Environment, inOtherText } from '../environment.ts';
import { calledName, lookUpFunction, requireFunction } from '../expressions/calls.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { emptyScope, type Scope, scopeOf } from '../expressions/scope.ts';
import { bodyEnvironment } from '../expressions/sql-functions.ts';
import { resolveFunctionTable } from '../postgres/set-functions.ts';
import { exactPlan, ONE_ROW, qualify, type Resolved, resolvedOf } from '../resolved.ts';
import { withNames } from './column-changes.ts';
import { resolveRelation } from './relation.ts';

/** A `Generate` node that has yet to be given its input. With `followsWindows`, windows do not see its rows. */
export type Generation = Omit<Generate, 'kind' | 'input'> & Readonly<{ followsWindows?: boolean }>;

const RANGE_PARAMETERS = ['start', 'end', 'step', 'numSlices'];

export function resolveTableFunction(node: TableFunction, env: Environment): Resolved {
  const { call, withOrdinality } = node;
  const definition = lookUpFunction(call, env);
  const isScalar = definition?.kind === 'scalar' || (definition?.kind === 'sql' && !definition.returnsTable);
  if (isScalar && env.dialect.takesScalarTables) return resolveFunctionTable(node, env);
  if (withOrdinality) throw unsupportedFeature('WITH ORDINALITY');
  if (definition?.kind === 'sql' && definition.returnsTable) return inlineTableFunction(call, definition, env);
  if (call.name.length === 1 && calledName(call) === 'range') return resolvedOf(resolveRange(call, env));
  if (definition?.kind !== 'generator') throw unresolvedTableFunction(call.name.join('.'));
  const generation = generationOf(resolveGenerator(call, emptyScope(env)), undefined);
  return resolvedOf({ kind: 'generate', input: ONE_ROW.plan, ...generation });
}

export function resolveLateralView(node: LateralView, input: Resolved, env: Environment): Resolved {
  if (requireFunction(node.generator, env).kind !== 'generator') {
    throw unsupportedGenerator.variant('NOT_GENERATOR', `${node.generator.name.join('.')} gives no rows`);
  }
  const generator = resolveGenerator(node.generator, scopeOf(input, env));
  const generation = generationOf(generator, node.columns.length > 0 ? node.columns : undefined, node.outer);
  const columns = [...input.columns, ...qualify(generation.generated, [node.alias])];
  return { plan: { kind: 'generate', input: input.plan, ...generation }, columns, hidden: input.hidden };
}

export function generationOf(
  generator: GeneratorCall,
  names: readonly string[] | undefined,
  keepsEmpty = false,
): Generation {
  const { fields } = generator.type as StructType;
  if (names && names.length !== fields.length) throw generatorAliasMismatch(names.length, fields.length);
  const definition = findFunction(generator.name);
  const outer = keepsEmpty || (definition?.kind === 'generator' && definition.outer === true);
  const generated = fields.map(
    ({ name, type, nullable }, i): Column => newColumn(names?.[i] ?? name, type, nullable || outer),
  );
  return { generator, outer, generated };
}

function resolveGenerator(call: Call, scope: Scope): GeneratorCall {
  const generator = resolveExpression(call, scope).expr as GeneratorCall;
  for (const arg of generator.args) requireRowWise(arg, 'A function in FROM');
  return generator;
}

function resolveRange({ args }: Call, env: Environment): Plan {
  if (args.length < 1 || args.length > RANGE_PARAMETERS.length) {
    throw wrongNumArgs.variant('WITHOUT_SUGGESTION', 'range', '1 to 4', args.length);
  }
  const values = args.map((arg, i) => {
    const parameter = args.length === 1 ? 'end' : RANGE_PARAMETERS[i];
    const { expr } = resolveExpression(arg, emptyScope(env), BIGINT);
    const fits = canImplicitlyCast(expr.type, BIGINT, env.binding.settings.ansi);
    const value = fits ? env.binder.constant(env.binder.cast(expr, BIGINT)) : null;
    if (value === undefined) throw nonFoldableArgument('range', parameter).at(arg.position);
    if (typeof value === 'bigint' || (value === null && fits && arg.kind === 'parameter')) return value;
    throw unexpectedInputType('range', parameter, fits ? 'NULL' : typeName(expr.type)).at(arg.position);
  });
  // Parameters are NULL while a statement is only being described.
  const given = values.every((value) => value !== null) ? values : [0n];
  const [start, end, step = 1n] = given.length === 1 ? [0n, given[0]] : given;
  if (step === 0n) throw failedFunctionCall('range', 'its step is zero');
  return { kind: 'range', start, end, step, column: newColumn('id', BIGINT, false) };
}

function inlineTableFunction(call: Call, definition: SqlFunction, caller: Environment): Resolved {
  const { body, returnsTable = [] } = definition;
  if (!('query' in body)) throw unresolvedTableFunction(call.name.join('.'));
  const env = bodyEnvironment(call, definition, emptyScope(caller));
  const result = inOtherText(() => resolveRelation(body.query, env));
  const qualifier = call.name.slice(-1);
  if (returnsTable.length === 0) return withNames(result, undefined, qualifier);
  const named = withNames(
    result,
    returnsTable.map(({ name }) => name),
    qualifier,
  );
  return resolvedOf(
    castOutput(
      exactPlan(named),
      returnsTable.map(({ type }) => type),
      env,
    ),
    qualifier,
  );
}
