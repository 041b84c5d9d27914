// A call of JavaScript runs in another process. This puts each in a projection of its own under the node that needs it,
// where the executor makes it for a batch at a time. One that cannot move stays, and is made a row at a time.

import { isVolatile } from '../../functions/registry.ts';
import { extended, filtered, joinCondition, selected } from '../../plan/build.ts';
import { allOf, conjuncts, coreCall, FALSE, ifElse, predicate, TRUE } from '../../plan/calls.ts';
import { type Call, type Column, type Expr, newColumn } from '../../plan/expr.ts';
import { columnsRead, fingerprint, mapChildren } from '../../plan/expr-tree.ts';
import type { Assignment, Filter, Join, Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { expressionsOf, mapExpressions, mapInputs, ownCallsOf } from '../../plan/plan-tree.ts';
import { guarded, holdsScript, isScriptCall, type ScriptCall } from '../../plan/scripts.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import { isEquality } from '../expressions/analysis.ts';
import { partition } from '../partition.ts';

export function batchScripts(plan: Plan): Plan {
  if (plan.kind === 'values' || !expressionsOf(plan).some(holdsScript)) return plan;
  return selected(liftFrom(plan), outputOf(plan));
}

function liftFrom(plan: Plan): Plan {
  if (plan.kind === 'filter') return liftFromFilter(plan);
  if (plan.kind === 'join') return liftFromJoin(plan);
  if (!('input' in plan)) return plan;
  const lifter = new Lifter(plan.input);
  const guards = filterGuards(plan);
  const lifted = mapExpressions(plan, (expr) => {
    const guard = guards.get(expr);
    return lifter.lift(expr, guard && lifter.lift(guard));
  });
  return mapInputs(lifted, () => lifter.plan);
}

/** The arguments that only aggregates with a FILTER evaluate, each with its condition. */
function filterGuards(plan: Plan): Map<Expr, Expr | undefined> {
  const uses = new Map<Expr, number>();
  for (const expr of expressionsOf(plan)) uses.set(expr, (uses.get(expr) ?? 0) + 1);
  const guards = new Map<Expr, Expr | undefined>();
  for (const call of ownCallsOf(plan)) {
    if (call.kind !== 'aggregate' || !call.filter) continue;
    for (const arg of call.args) if (uses.get(arg) === 1) guards.set(arg, call.filter);
  }
  return guards;
}

/** A function sees only the rows that have passed the conditions before it. */
function liftFromFilter({ input, condition }: Filter): Plan {
  let plan = input;
  let pending: Expr[] = [];
  for (const test of conjuncts(condition)) {
    if (!holdsScript(test)) {
      pending.push(test);
      continue;
    }
    const lifter = new Lifter(filtered(plan, pending));
    pending = [lifter.lift(test)];
    plan = lifter.plan;
  }
  return filtered(plan, pending);
}

/** A call that reads one side is made on that side, where it can be a key. In an inner join the others follow it. */
function liftFromJoin(join: Join): Plan {
  const [left, right] = [new Lifter(join.left), new Lifter(join.right)];
  const liftIntoSides = (test: Expr): Expr => right.lift(left.lift(test));
  const canFollow = (test: Expr): boolean => join.type === 'inner' && holdsScript(test);
  const tests = conjuncts(join.condition).map((test) =>
    canFollow(test) && !isEquality(test) ? test : liftIntoSides(test),
  );
  const [after, within] = partition(tests, canFollow);
  const mark = join.mark?.test
    ? { ...join.mark, test: allOf(conjuncts(join.mark.test).map(liftIntoSides)) }
    : join.mark;
  const input = {
    ...join,
    condition: joinCondition(within),
    mark,
    left: left.plan,
    right: right.plan,
  };
  return after.length > 0 ? liftFromFilter({ kind: 'filter', input, condition: allOf(after) }) : input;
}

/** Collects calls as new columns of one input. */
class Lifter {
  readonly #input: Plan;
  /** The calls of one layer read only the input and earlier layers. */
  readonly #layers: Assignment[][] = [];
  /** By column id, how many layers it takes to have the column. */
  readonly #depths: Map<number, number>;
  readonly #known = new Map<string, Column>();

  constructor(input: Plan) {
    this.#input = input;
    this.#depths = new Map(outputOf(input).map(({ id }) => [id, 0]));
  }

  get plan(): Plan {
    return this.#layers.reduce(extended, this.#input);
  }

  /** `guard` holds for the rows on which the expression is evaluated. */
  lift(expr: Expr, guard?: Expr): Expr {
    if (expr.kind === 'lambda' || !holdsScript(expr)) return expr;
    if (expr.kind !== 'call') return mapChildren(expr, (child) => this.lift(child, guard));
    const args: Expr[] = [];
    for (const arg of expr.args) {
      const reached = holdsScript(arg) ? whenReached(expr, args) : undefined;
      args.push(this.lift(arg, guard && reached ? ifElse(guard, reached, FALSE) : (guard ?? reached)));
    }
    const call = { ...expr, args };
    return isScriptCall(call) ? this.#columnFor(call, guard) : call;
  }

  #columnFor(call: ScriptCall, guard: Expr | undefined): Expr {
    const expr = guarded(call, guard);
    const known = this.#known.get(fingerprint(call)) ?? this.#known.get(fingerprint(expr));
    if (known) return known;
    let depth = 0;
    for (const id of columnsRead([expr]).keys()) depth = Math.max(depth, this.#depths.get(id) ?? Infinity);
    // A guard is evaluated here and again in its own place, and both must agree.
    if (depth === Infinity || (guard && isVolatile(guard))) return call;
    const column = newColumn(call.script.name, call.type, true);
    this.#layers[depth] ??= [];
    this.#layers[depth].push({ column, expr });
    this.#depths.set(column.id, depth + 1);
    if (!isVolatile(expr)) this.#known.set(fingerprint(expr), column);
    return column;
  }
}

/** When a conditional evaluates the argument that follows `earlier`; undefined if it always does. */
function whenReached({ name, args }: Call, earlier: readonly Expr[]): Expr | undefined {
  const unless = (tests: readonly Expr[], last: readonly Expr[] = [TRUE]): Expr =>
    coreCall('case', [...tests.flatMap((test) => [test, FALSE]), ...last], BOOLEAN, false);
  if (earlier.length === 0) return undefined;
  switch (name) {
    case 'or':
      return unless(earlier);
    case 'and':
      return unless(earlier.map((term) => predicate('not', term)));
    case 'coalesce':
      return unless(earlier.map((term) => predicate('isnotnull', term)));
    case 'case': {
      const conditions = earlier.filter((_, i) => i % 2 === 0);
      const isResult = earlier.length % 2 === 1 && earlier.length < args.length - 1;
      return isResult
        ? unless(conditions.slice(0, -1), [earlier[earlier.length - 1], TRUE, FALSE])
        : unless(conditions);
    }
    default:
      return undefined;
  }
}
