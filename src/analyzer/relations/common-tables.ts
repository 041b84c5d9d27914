import { duplicatedCteNames } from '../../errors/conditions/syntax.ts';
import { isVolatile } from '../../functions/registry.ts';
import { copyOf, newSubplanId } from '../../plan/build.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { expressionsOf, holdsNode, outerColumnsOf } from '../../plan/plan-tree.ts';
import type { CommonTable, With } from '../../plan/unresolved/relation.ts';
import { type Environment, positioned } from '../environment.ts';
import { exactPlan, firstTwins, qualify, type Resolved } from '../resolved.ts';
import { withNames } from './column-changes.ts';
import { resolveRecursive } from './recursion.ts';
import { resolveRelation } from './relation.ts';

/** The environment of the query that follows WITH. Each table sees those before it. */
export function defineCommonTables({ tables, recursive }: With, enclosing: Environment): Environment {
  const names = new Set<string>();
  return tables.reduce((env, table) => {
    try {
      if (names.has(env.fold(table.name))) throw duplicatedCteNames(table.name);
      names.add(env.fold(table.name));
      return withCommonTable(env, table.name, usesOf(table, recursive ?? false, env));
    } catch (thrown) {
      throw positioned(thrown, table.position);
    }
  }, enclosing);
}

export function withCommonTable(env: Environment, name: string, use: () => Resolved): Environment {
  return { ...env, commonTables: { name, use, next: env.commonTables } };
}

/** A table that gives the same rows wherever it is used is shared. Any other is resolved again for each use. */
function usesOf(table: CommonTable, recursive: boolean, env: Environment): () => Resolved {
  const resolve = (): Resolved =>
    recursive ? resolveRecursive(table, env) : withNames(resolveRelation(table.query, env), table.columns, []);
  const body = resolve();
  const plan = exactPlan(body);
  if (outerColumnsOf(plan).size > 0 || (env.inRecursion && readsEnclosingRecursion(plan))) return resolve;
  // A LIMIT above one use may be all that ends a recursion, so each use runs its own.
  if (plan.kind === 'recursion' && isDeterministic(plan)) return resolve;
  const id = newSubplanId();
  const columns = outputOf(plan);
  const twins = firstTwins([body]);
  return () => {
    const output = columns.map(copyOf);
    const named = qualify(columns.map(({ name }, i) => ({ ...output[twins[i]], name })));
    return { plan: { kind: 'shared', id, plan, fields: columns.map((_, i) => i), output }, columns: named, hidden: [] };
  };
}

function isDeterministic(plan: Plan): boolean {
  return !holdsNode(plan, (node) => expressionsOf(node).some(isVolatile));
}

function readsEnclosingRecursion(plan: Plan): boolean {
  const own = new Set<number>();
  return holdsNode(plan, (node) => {
    if (node.kind === 'recursion') own.add(node.id);
    return node.kind === 'previousRound' && !own.has(node.id);
  });
}
