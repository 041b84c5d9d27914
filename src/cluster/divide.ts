import { notOnCluster } from '../errors/conditions/cluster.ts';
import { isVolatile } from '../functions/registry.ts';
import { type Evaluate, foldConstants } from '../optimizer/expressions/fold-constants.ts';
import { partition } from '../optimizer/partition.ts';
import { mergeProjections } from '../optimizer/rules/merge-projections.ts';
import { filtered, selected } from '../plan/build.ts';
import { conjuncts } from '../plan/calls.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { columnsRead, someExpr, transformUp, withChanges } from '../plan/expr-tree.ts';
import type { Plan } from '../plan/logical.ts';
import { outputOf } from '../plan/output.ts';
import {
  expressionsOf,
  forEachPlan,
  holdsNode,
  inputsOf,
  mapExpressions,
  ownCallsOf,
  subqueriesOf,
  transformPlanUp,
} from '../plan/plan-tree.ts';
import { runsOnlyHere } from './translate/expressions.ts';

/** A plan as the part that the cluster runs, and the steps that are taken here on its output, first to last. */
export type Division = Readonly<{ remote: Plan; steps: readonly Step[] }>;

/** A node whose input is to be replaced. */
export type Step = Extract<Plan, { input: Plan }>;

/** Each item of a constant array is a parameter, so a long series is better made by Spark. */
const MAX_FOLDED_ITEMS = 1000;

/**
 * Spark does its own optimizing. This only folds constants, so that a function that Spark lacks is no obstacle when its
 * arguments are known, and merges projections, which keeps the text shallow.
 */
export function simplify(root: Plan, evaluate: Evaluate): Plan {
  const shared = new Map<number, Plan>();
  const simplifyExpr = (expr: Expr): Expr => {
    if (expr.kind === 'subquery') return withChanges(expr, { plan: visit(expr.plan) });
    const folded = expr.kind === 'call' ? foldConstants(expr, evaluate) : expr;
    const isLong = folded.kind === 'literal' && Array.isArray(folded.value) && folded.value.length > MAX_FOLDED_ITEMS;
    return isLong && !runsOnlyHere(expr) ? expr : folded;
  };
  const simplifyNode = (node: Plan): Plan => {
    if (node.kind === 'shared') {
      const plan = shared.get(node.id) ?? visit(node.plan);
      shared.set(node.id, plan);
      return withChanges(node, { plan });
    }
    const folded = mapExpressions(node, (expr) => transformUp(expr, simplifyExpr));
    const isPlain = (plan: Plan): boolean => plan.kind === 'project' && subqueriesOf(plan).length === 0;
    return isPlain(folded) && inputsOf(folded).every(isPlain) ? mergeProjections(folded) : folded;
  };
  const visit = (plan: Plan): Plan => transformPlanUp(plan, simplifyNode);
  return visit(root);
}

/** Fails if a call that runs only here is anywhere but in a line of steps over one result of the cluster's. */
export function divide(root: Plan): Division {
  const line: Step[] = [];
  let remote = root;
  for (; 'input' in remote; remote = remote.input) line.push(remote);
  refuseLocalCalls(remote);

  const steps: Step[] = [];
  for (const step of line.reverse()) {
    if (step.kind === 'filter' && steps.length === 0) {
      const [local, sent] = partition(conjuncts(step.condition), hasLocalCall);
      remote = filtered(remote, sent);
      if (local.length > 0) steps.push(filtered(step.input, local) as Step);
    } else if (!callsOf(step).some(hasLocalCall) && canGoFirst(step, steps, remote)) {
      remote = { ...step, input: remote };
    } else steps.push(step);
  }
  const blocking = steps.find((step) => subqueriesOf(step).length > 0);
  if (blocking) refuseLocalCalls(root);
  refuseLocalCalls(remote);
  return { remote: steps.length > 0 ? selected(remote, neededBy(steps, remote, root)) : remote, steps };
}

/** The steps over another input. */
export function stepsOver(input: Plan, steps: readonly Step[]): Plan {
  return steps.reduce<Plan>((below, step) => ({ ...step, input: below }), input);
}

/** A limit, and a sort or filter on the cluster's own columns, pass projections. They leave fewer rows to fetch. */
function canGoFirst(step: Step, waiting: readonly Step[], remote: Plan): boolean {
  if (waiting.length === 0) return true;
  if (!['limit', 'sort', 'filter'].includes(step.kind) || waiting.some(({ kind }) => kind !== 'project')) return false;
  const available = new Set(outputOf(remote).map(({ id }) => id));
  const isStable = step.kind === 'limit' || waiting.every((earlier) => !expressionsOf(earlier).some(isVolatile));
  return (
    isStable &&
    subqueriesOf(step).length === 0 &&
    [...columnsRead(expressionsOf(step)).keys()].every((id) => available.has(id))
  );
}

function neededBy(steps: readonly Step[], remote: Plan, root: Plan): Column[] {
  const read = columnsRead([...steps.flatMap(expressionsOf), ...outputOf(root)]);
  return [...columnsRead(outputOf(remote)).values()].filter(({ id }) => read.has(id));
}

export function needsThisServer(plan: Plan): boolean {
  return holdsNode(plan, (node) => callsOf(node).some(hasLocalCall));
}

function callsOf(node: Plan): Expr[] {
  return [...expressionsOf(node), ...ownCallsOf(node)];
}

function hasLocalCall(expr: Expr): boolean {
  return someExpr(expr, runsOnlyHere);
}

function refuseLocalCalls(plan: Plan): void {
  const refuse = (expr: Expr): boolean => {
    if (!runsOnlyHere(expr)) return false;
    const remedy =
      'It can run here on the output of the cluster: move it out of joins, set operations, WITH and queries with subqueries';
    throw notOnCluster(`The function ${expr.name}`, remedy);
  };
  forEachPlan(plan, (node) => {
    for (const expr of callsOf(node)) someExpr(expr, refuse);
  });
}
