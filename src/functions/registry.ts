import { internalError } from '../errors/conditions/general.ts';
import type { AggregateCall, AnalyticCall, Call, Expr, GeneratorCall, Invocation } from '../plan/expr.ts';
import { someExpr } from '../plan/expr-tree.ts';
import { isScriptCall } from '../plan/scripts.ts';
import type { AggregateFunction, AggregateImplementation } from './aggregate.ts';
import * as aggregates from './aggregates/index.ts';
import type { AnalyticFunction, AnalyticOverload } from './analytic.ts';
import * as analytics from './analytics/index.ts';
import * as bitwise from './bitwise/index.ts';
import * as collections from './collections/index.ts';
import * as core from './core/index.ts';
import * as datetime from './datetime/index.ts';
import * as formats from './formats/index.ts';
import type { GeneratorFunction, GeneratorOverload } from './generator.ts';
import * as generators from './generators/index.ts';
import * as hashing from './hashing/index.ts';
import * as math from './math/index.ts';
import * as misc from './misc/index.ts';
import * as postgres from './postgres/index.ts';
import type { ScalarFunction, ScalarImplementation } from './scalar.ts';
import { SCRIPT_IMPLEMENTATION } from './script.ts';
import * as statistics from './statistics/index.ts';
import * as strings from './strings/index.ts';
import * as system from './system/index.ts';

export type FunctionDefinition = ScalarFunction | AggregateFunction | AnalyticFunction | GeneratorFunction;

/** A family's index exports definitions, or lists of them, and nothing else. */
type Family = Readonly<Record<string, FunctionDefinition | readonly FunctionDefinition[]>>;

const families: Readonly<Record<string, Family>> = {
  core,
  math,
  bitwise,
  hashing,
  datetime,
  strings,
  misc: { ...misc, ...system },
  collections,
  generators,
  formats,
  aggregates,
  statistics,
  analytics,
};

/** The built-in functions of each family. */
export const functionsByFamily: ReadonlyMap<string, readonly FunctionDefinition[]> = new Map(
  Object.entries(families).map(([name, family]) => [name, Object.values(family).flat()]),
);

export const POSTGRES_PREFIX = 'pg_catalog.';

/** The functions that the `postgres` dialect adds or gives another meaning, under the names that it calls them by. */
export const postgresFunctions: readonly FunctionDefinition[] = Object.values(postgres).flat();

function qualified(definition: FunctionDefinition): FunctionDefinition {
  const aliases = definition.aliases?.map((alias) => POSTGRES_PREFIX + alias);
  return { ...definition, name: POSTGRES_PREFIX + definition.name, aliases };
}

const byName = new Map<string, FunctionDefinition>();
for (const definition of [...functionsByFamily.values(), postgresFunctions.map(qualified)].flat()) {
  for (const name of [definition.name, ...(definition.aliases ?? [])]) {
    if (byName.has(name)) throw internalError(`the function ${name} is defined twice`);
    byName.set(name, definition);
  }
}

/** Looks up a lower-case name or alias, internal functions included. */
export function findFunction(name: string): FunctionDefinition | undefined {
  return byName.get(name);
}

/** Every name and alias that users can call in Spark's dialect. */
export function functionNames(): string[] {
  return [...byName]
    .filter(([name, { internal }]) => !internal && !name.startsWith(POSTGRES_PREFIX))
    .map(([name]) => name);
}

/** The overload that a resolved call runs. */
export function implementationOf(call: Call): ScalarImplementation;
export function implementationOf(call: AggregateCall): AggregateImplementation;
export function implementationOf(call: AnalyticCall): AnalyticOverload;
export function implementationOf(call: GeneratorCall): GeneratorOverload;
export function implementationOf(call: Invocation): unknown {
  if ('script' in call) return SCRIPT_IMPLEMENTATION;
  const implementation = byName.get(call.name)?.overloads[call.overload];
  if (!implementation || 'rewrite' in implementation) throw internalError(`${call.name} has no implementation`);
  return implementation;
}

/** Whether the expression holds a call such as `rand()`. The plans of subqueries are not searched. */
export function isVolatile(expr: Expr): boolean {
  return someExpr(expr, isVolatileCall);
}

export function hasEffect(expr: Expr): boolean {
  return someExpr(expr, (part) => {
    const definition = part.kind === 'call' ? byName.get(part.name) : undefined;
    return definition?.kind === 'scalar' && definition.hasEffect === true;
  });
}

export function isVolatileCall(expr: Expr): boolean {
  if (expr.kind === 'call' && expr.script) return !expr.script.deterministic;
  const definition = expr.kind === 'call' ? byName.get(expr.name) : undefined;
  return definition?.kind === 'scalar' && definition.volatile === true;
}

/** A call such as `rand` goes by the row's position, which starts again with each run of a plan. */
export function readsRowPosition(expr: Expr): boolean {
  return someExpr(expr, (node) => isVolatileCall(node) && !isScriptCall(node));
}
