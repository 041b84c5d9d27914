import type { Plan } from '../plan/logical.ts';
import { expressionsOf, holdsNode, mapExpressions, transformPlanUp } from '../plan/plan-tree.ts';
import { holdsScript } from '../plan/scripts.ts';
import { aggregateBeforeExpand } from './aggregates/aggregate-before-expand.ts';
import { aggregateBeforeJoin } from './aggregates/aggregate-before-join.ts';
import { stackDistinctAggregates } from './aggregates/stack-distinct.ts';
import type { Evaluate } from './expressions/fold-constants.ts';
import { Simplifier } from './expressions/simplify.ts';
import { orderJoins } from './joins/order-joins.ts';
import { batchScripts } from './rules/batch-scripts.ts';
import { constantRow } from './rules/constant-row.ts';
import { inlineShared } from './rules/inline-shared.ts';
import { mergeProjections } from './rules/merge-projections.ts';
import { nameInputFiles, readsFiles } from './rules/name-input-files.ts';
import { orderConditions } from './rules/order-conditions.ts';
import { propagateEmpty } from './rules/propagate-empty.ts';
import { pruneColumns } from './rules/prune-columns.ts';
import { pushFilters } from './rules/push-filters.ts';
import { pushLimits } from './rules/push-limits.ts';
import { rewriteSharedFirst } from './shared-plans.ts';
import { decorrelate } from './subqueries/decorrelate.ts';

export interface OptimizerOptions {
  readonly evaluate: Evaluate;
  /** When false, only what the executor needs is done: subqueries and lateral joins become plain joins. */
  readonly enabled: boolean;
}

/** Returns a plan with the same rows and the same columns in the same order; itself if there is nothing to do. */
type Rewrite = (plan: Plan) => Plan;

/** A plan that gives the same columns and rows, and that the executor can run. */
export function optimize(plan: Plan, { evaluate, enabled }: OptimizerOptions): Plan {
  const joinsOnly = decorrelate(plan);
  const chosen = [
    ...(readsFiles(joinsOnly) ? [atEachNode(nameInputFiles)] : []),
    ...(enabled ? passes(new Simplifier(evaluate)) : []),
    batchCalls,
  ];
  return chosen.reduce((current, pass) => pass(current), joinsOnly);
}

/** It comes last, since it puts calls in projections that must not be merged. */
function batchCalls(plan: Plan): Plan {
  const callsScripts = holdsNode(plan, (node) => expressionsOf(node).some(holdsScript));
  return callsScripts ? pruneColumns(atEachNode(batchScripts)(plan)) : plan;
}

function passes(simplifier: Simplifier): Rewrite[] {
  // The executor evaluates each expression of VALUES once anyway.
  const simplifyExpressions: Rewrite = (node) =>
    node.kind === 'values' ? node : mapExpressions(node, simplifier.simplify);
  const pushDown: Rewrite = (plan) => pushFilters(plan, simplifier);
  return [
    pushDown,
    whenItChanges(inlineShared, pushDown),
    pruneColumns,
    atEachNode(propagateEmpty, mergeProjections, simplifyExpressions, pushLimits),
    (plan) => rewriteSharedFirst(plan, orderJoins),
    atEachNode(mergeProjections, stackDistinctAggregates, aggregateBeforeExpand, aggregateBeforeJoin),
    pruneColumns,
    atEachNode(mergeProjections, orderConditions),
    constantRow,
  ];
}

/** A pass that applies rules for single nodes, in turn, from the leaves up. */
function atEachNode(...rules: Rewrite[]): Rewrite {
  const applyAll: Rewrite = (node) => rules.reduce((current, rule) => rule(current), node);
  return (root) => rewriteSharedFirst(root, (plan) => transformPlanUp(plan, applyAll));
}

function whenItChanges(pass: Rewrite, followUp: Rewrite): Rewrite {
  return (plan) => {
    const result = pass(plan);
    return result === plan ? plan : followUp(result);
  };
}
