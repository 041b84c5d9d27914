import { implementationOf } from '../../functions/registry.ts';
import { named } from '../../plan/build.ts';
import { ifElse, predicate } from '../../plan/calls.ts';
import { type AggregateCall, type Expr, literal, newColumn } from '../../plan/expr.ts';
import { columnsRead, fingerprint, mapChildren } from '../../plan/expr-tree.ts';
import type { Aggregate, Assignment, Plan } from '../../plan/logical.ts';
import { asNullable, passThrough } from '../../plan/output.ts';
import { INT, isOrderable } from '../../types/data-type.ts';
import { definitionsOf, substitute } from '../columns.ts';
import { isLiteral } from '../expressions/analysis.ts';
import { partition } from '../partition.ts';
import { isVolatileNode } from '../properties.ts';
import { isMergeable, TwoStages } from './two-stages.ts';

type Calls = readonly Assignment<AggregateCall>[];

const IGNORE_REPEATS = new Set(['min', 'max']);

/** Computes DISTINCT aggregates with two plain ones: the lower also groups by their arguments, and the upper folds. */
export function stackDistinctAggregates(plan: Plan): Plan {
  if (plan.kind !== 'aggregate' || !plan.aggregates.some(({ expr }) => expr.distinct)) return plan;
  const [distinct, others] = partition(plan.aggregates, ({ expr }) => expr.distinct && !IGNORE_REPEATS.has(expr.name));
  const plain = others.map(({ column, expr }) => ({ column, expr: { ...expr, distinct: false } }));
  if (distinct.length === 0) return { ...plan, aggregates: plain };
  const canStack =
    plan.aggregates.every(({ expr }) => implementationOf(expr).fold && expr.orderBy.length === 0) &&
    distinct.every(({ expr }) => implementationOf(expr).nulls !== 'handle') &&
    plain.every(({ expr }) => isOrderable(expr.type)) &&
    !isVolatileNode(plan);
  if (!canStack) return plan;

  const stages = new TwoStages();
  const keys = plan.keys.map(({ expr }) => named(expr));
  const lists = foldAbove(distinct, stages);
  const isSimple = lists.length === 1 && plain.every(({ expr }) => isMergeable(expr));
  if (isSimple) for (const call of plain) stages.merge(call);
  const lower: Aggregate = isSimple
    ? { kind: 'aggregate', input: plan.input, keys: [...keys, ...lists[0]], aggregates: stages.lower }
    : overCopies(plan.input, keys, lists, plain, stages);
  return stages.finish(
    plan,
    lower,
    plan.keys.map(({ column }, i) => ({ column, expr: keys[i].column })),
  );
}

/** Gives the calls to the upper stage, and returns the different lists of arguments that they read. */
function foldAbove(calls: Calls, stages: TwoStages): Assignment[][] {
  const lists = new Map<string, Assignment[]>();
  for (const { column, expr } of calls) {
    // A call skips rows with a NULL argument, so its filter can be part of its first one.
    const values = expr.args.map((arg, i) => (expr.filter && i === 0 ? ifElse(expr.filter, arg, nullLike(arg)) : arg));
    const name = values.map(fingerprint).join();
    const list = lists.get(name) ?? values.map(nullableCopy);
    lists.set(name, list);
    const args = list.map((arg, i) => (i > 0 && isLiteral(arg.expr) ? arg.expr : arg.column));
    stages.above({ column, expr: { ...expr, args, distinct: false, filter: null } });
  }
  return [...lists.values()];
}

/** The lower stage over a copy of each row for each list, and one for the plain calls. A copy is NULL elsewhere. */
function overCopies(
  input: Plan,
  keys: readonly Assignment[],
  lists: Assignment[][],
  plain: Calls,
  stages: TwoStages,
): Aggregate {
  const read = [...columnsRead(plain.map(({ expr }) => expr)).values()];
  const passed = read.map(nullableCopy);
  const renaming = definitionsOf(read.map((column, i) => ({ column, expr: passed[i].column })));
  const parts = plain.length > 0 ? [...lists, passed] : lists;
  const part = newColumn('part', INT, false);
  const isPlainCopy = predicate('=', part, literal(lists.length, INT));
  for (const { column, expr } of plain) {
    const call = mapChildren(expr, (child) => substitute(child, renaming));
    const filter = call.filter ? predicate('and', isPlainCopy, call.filter) : isPlainCopy;
    stages.carry({ column, expr: { ...call, filter } }, isPlainCopy);
  }
  const projections = parts.map((own, i) => [
    literal(i, INT),
    ...keys.map(({ expr }) => expr),
    ...parts.flatMap((other) => other.map(({ expr }) => (other === own ? expr : nullLike(expr)))),
  ]);
  const grouped = [part, ...[...keys, ...lists.flat()].map(({ column }) => column)];
  return {
    kind: 'aggregate',
    input: { kind: 'expand', input, projections, output: [...grouped, ...passed.map(({ column }) => column)] },
    keys: grouped.map(passThrough),
    aggregates: stages.lower,
  };
}

function nullableCopy(expr: Expr): Assignment {
  return { column: asNullable(named(expr).column), expr };
}

function nullLike({ type }: Expr): Expr {
  return literal(null, type);
}
