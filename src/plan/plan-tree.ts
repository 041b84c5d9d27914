import type { Column, Expr, Subquery } from './expr.ts';
import { childrenOf, mapChildren, mapSame, mapSortKeys, transformUp, withChanges } from './expr-tree.ts';
import type { Assignment, Plan } from './logical.ts';
import { outputOf } from './output.ts';
import { planningStep } from './planning-limit.ts';

/** The plans that feed this one. The plan of a `shared` node or of a subquery is not an input. */
export function inputsOf(plan: Plan): readonly Plan[] {
  planningStep();
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'range':
    case 'shared':
    case 'previousRound':
      return [];
    case 'join':
      return [plan.left, plan.right];
    case 'union':
      return plan.inputs;
    case 'recursion':
      return [plan.anchor, plan.step];
    default:
      return [plan.input];
  }
}

/** Rewrites the inputs. Returns `plan` itself when none changed. */
export function mapInputs<Node extends Plan>(plan: Node, f: (input: Plan) => Plan): Node;
export function mapInputs(plan: Plan, f: (input: Plan) => Plan): Plan {
  planningStep();
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'range':
    case 'shared':
    case 'previousRound':
      return plan;
    case 'join': {
      const left = f(plan.left);
      const right = f(plan.right);
      return left === plan.left && right === plan.right ? plan : { ...plan, left, right };
    }
    case 'union':
      return withChanges(plan, { inputs: mapSame(plan.inputs, f) });
    case 'recursion':
      return withChanges(plan, { anchor: f(plan.anchor), step: f(plan.step) });
    default: {
      const input = f(plan.input);
      return input === plan.input ? plan : { ...plan, input };
    }
  }
}

/**
 * Rewrites the expressions that this one node evaluates. An aggregate, window or generator call is part of its node,
 * so `f` is given that call's children. Returns `plan` itself when none changed.
 */
export function mapExpressions<Node extends Plan>(plan: Node, f: (expr: Expr) => Expr): Node;
export function mapExpressions(plan: Plan, f: (expr: Expr) => Expr): Plan {
  switch (plan.kind) {
    case 'scan':
    case 'range':
    case 'limit':
    case 'union':
    case 'shared':
    case 'recursion':
    case 'previousRound':
      return plan;
    case 'values':
      return withChanges(plan, { rows: mapSame(plan.rows, (row) => mapSame(row, f)) });
    case 'filter':
      return withChanges(plan, { condition: f(plan.condition) });
    case 'project':
      return withChanges(plan, { assignments: mapAssigned(plan.assignments, f) });
    case 'join':
      return withChanges(plan, {
        condition: plan.condition && f(plan.condition),
        mark: plan.mark?.test ? withChanges(plan.mark, { test: f(plan.mark.test) }) : plan.mark,
      });
    case 'aggregate':
      return withChanges(plan, {
        keys: mapAssigned(plan.keys, f),
        aggregates: mapAssigned(plan.aggregates, (call) => mapChildren(call, f)),
      });
    case 'expand':
      return withChanges(plan, { projections: mapSame(plan.projections, (row) => mapSame(row, f)) });
    case 'window':
      return withChanges(plan, { functions: mapAssigned(plan.functions, (call) => mapChildren(call, f)) });
    case 'generate':
      return withChanges(plan, { generator: mapChildren(plan.generator, f) });
    case 'sort':
      return withChanges(plan, { keys: mapSortKeys(plan.keys, f) });
  }
}

function mapAssigned<Value extends Expr>(
  assignments: readonly Assignment<Value>[],
  f: (expr: Value) => Value,
): readonly Assignment<Value>[] {
  return mapSame(assignments, (assignment) => {
    const expr = f(assignment.expr);
    return expr === assignment.expr ? assignment : { column: assignment.column, expr };
  });
}

/** The expressions that `mapExpressions` visits. */
export function expressionsOf(plan: Plan): Expr[] {
  const found: Expr[] = [];
  mapExpressions(plan, (expr) => {
    found.push(expr);
    return expr;
  });
  return found;
}

/** The aggregate, window or generator calls that are part of this one node, and so not among `expressionsOf` it. */
export function ownCallsOf(plan: Plan): Expr[] {
  if (plan.kind === 'aggregate') return plan.aggregates.map(({ expr }) => expr);
  if (plan.kind === 'window') return plan.functions.map(({ expr }) => expr.function);
  return plan.kind === 'generate' ? [plan.generator] : [];
}

/** Rewrites every node, inputs first. */
export function transformPlanUp(plan: Plan, f: (plan: Plan) => Plan): Plan {
  return f(mapInputs(plan, (input) => transformPlanUp(input, f)));
}

/** The subqueries in this one node's expressions. */
export function subqueriesOf(plan: Plan): Subquery[] {
  const found: Subquery[] = [];
  const search = (expr: Expr): void => {
    if (expr.kind === 'column' || expr.kind === 'literal') return;
    if (expr.kind === 'subquery') found.push(expr);
    for (const child of childrenOf(expr)) search(child);
  };
  for (const expr of expressionsOf(plan)) search(expr);
  return found;
}

/** Visits every node, parents first, with those of subqueries and, once each, those of shared subplans. */
export function forEachPlan(root: Plan, visit: (plan: Plan) => void): void {
  const seenShared = new Set<number>();
  const walk = (plan: Plan): void => {
    visit(plan);
    if (plan.kind === 'shared' && !seenShared.has(plan.id)) {
      seenShared.add(plan.id);
      walk(plan.plan);
    }
    for (const input of inputsOf(plan)) walk(input);
    for (const subquery of subqueriesOf(plan)) walk(subquery.plan);
  };
  walk(root);
}

/** Whether `test` holds for any node that `forEachPlan` visits. */
export function holdsNode(root: Plan, test: (plan: Plan) => boolean): boolean {
  let found = false;
  forEachPlan(root, (plan) => {
    found ||= test(plan);
  });
  return found;
}

const outerColumnsByPlan = new WeakMap<Plan, ReadonlyMap<number, Column>>();

/** The correlated references of a plan, by id: the columns that it reads and that nothing inside it gives. */
export function outerColumnsOf(plan: Plan): ReadonlyMap<number, Column> {
  const known = outerColumnsByPlan.get(plan);
  if (known) return known;
  const outer = new Map<number, Column>();
  const inputs = inputsOf(plan);
  for (const expr of expressionsOf(plan)) collectFreeColumns(expr, outer);
  for (const input of inputs) for (const [id, column] of outerColumnsOf(input)) outer.set(id, column);
  for (const input of inputs) for (const { id } of outputOf(input)) outer.delete(id);
  outerColumnsByPlan.set(plan, outer);
  return outer;
}

/** Like `columnsRead`, but with the correlated references of subqueries. */
export function collectFreeColumns(expr: Expr, into: Map<number, Column>): Map<number, Column> {
  if (expr.kind === 'literal') return into;
  if (expr.kind === 'column') return into.set(expr.id, expr);
  for (const child of childrenOf(expr)) collectFreeColumns(child, into);
  if (expr.kind === 'subquery') for (const [id, column] of outerColumnsOf(expr.plan)) into.set(id, column);
  if (expr.kind === 'lambda') for (const { id } of expr.parameters) into.delete(id);
  return into;
}

export function freeColumnsOf(exprs: readonly Expr[]): Map<number, Column> {
  const free = new Map<number, Column>();
  for (const expr of exprs) collectFreeColumns(expr, free);
  return free;
}

/** Replaces columns by id, also where subqueries read them. */
export function replaceColumns(expr: Expr, replacements: ReadonlyMap<number, Column>): Expr {
  return transformUp(expr, (node) => {
    if (node.kind === 'column') return replacements.get(node.id) ?? node;
    if (node.kind !== 'subquery') return node;
    const plan = transformPlanUp(node.plan, (step) =>
      mapExpressions(step, (inner) => replaceColumns(inner, replacements)),
    );
    return plan === node.plan ? node : { ...node, plan };
  });
}
