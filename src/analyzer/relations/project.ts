import { misplacedStar } from '../../errors/conditions/names.ts';
import { pipeHoldsAggregate } from '../../errors/conditions/queries.ts';
import { extended } from '../../plan/build.ts';
import { holds, mapChildren } from '../../plan/expr-tree.ts';
import type { Assignment, Plan } from '../../plan/logical.ts';
import { outputIds, passThrough } from '../../plan/output.ts';
import type { Project } from '../../plan/unresolved/relation.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { scopeOf } from '../expressions/scope.ts';
import { isStar } from '../expressions/stars.ts';
import type { NamedColumn, Resolved } from '../resolved.ts';
import { Grouping } from './grouping.ts';
import { type SelectItem, SelectList, withExpr } from './select-list.ts';
import type { Generation } from './table-functions.ts';
import { WindowNodes } from './window-nodes.ts';

export type Selection = Readonly<{ items: readonly SelectItem[]; generations: readonly Generation[] }>;

export function resolveProject(
  node: Project,
  input: Resolved,
  env: Environment,
  expected?: readonly DataType[],
): Resolved {
  if (node.pipe === 'EXTEND' && node.expressions.slice(1).some(isStar)) throw misplacedStar();
  const list = new SelectList(scopeOf(input, env));
  for (const expression of node.expressions) list.add(expression, expected?.[list.items.length]);
  if (node.pipe && holdsAggregate(list)) throw pipeHoldsAggregate(node.pipe);
  return select(list, input, env);
}

/** A select list with no GROUP BY. An aggregate function in it makes all rows one group. */
export function select(selection: Selection, input: Resolved, env: Environment): Resolved {
  if (!holdsAggregate(selection)) {
    const plan = planSelection(selection, input.plan, input.hidden);
    return { plan, columns: selection.items, hidden: input.hidden, beneath: { input } };
  }
  const grouping = new Grouping(input, env, false);
  const lifted = liftSelection(selection, grouping);
  const plan = planSelection(lifted, grouping.build(), []);
  return { plan, columns: lifted.items, hidden: [], beneath: { input, grouping } };
}

export function liftSelection({ items, generations }: Selection, grouping: Grouping): Selection {
  return {
    items: items.map((item) => withExpr(item, grouping.liftAt(item.expr, item.position))),
    generations: generations.map((generation) => ({
      ...generation,
      generator: mapChildren(generation.generator, (arg) => grouping.lift(arg)),
    })),
  };
}

/** Generators come first, then windows, then the items themselves. `kept` pass through besides the items. */
export function planSelection(selection: Selection, input: Plan, kept: readonly NamedColumn[]): Plan {
  let [plan, { items }] = [input, selection];
  for (const generation of selection.generations) {
    const windows = new WindowNodes();
    if (generation.followsWindows) items = items.map((item) => ({ ...item, expr: windows.extract(item.expr) }));
    const generator = mapChildren(generation.generator, (arg) => windows.extract(arg));
    const { outer, generated } = generation;
    plan = { kind: 'generate', input: windows.over(plan), generator, outer, generated };
  }
  const { plan: prepared, assignments } = lastLayer(items, plan);
  const unique = new Map(assignments.map((assignment) => [assignment.column.id, assignment]));
  for (const { column } of kept) if (!unique.has(column.id)) unique.set(column.id, passThrough(column));
  return { kind: 'project', input: prepared, assignments: [...unique.values()] };
}

/** Adds some items' columns to all that the plan gives. */
export function extendWithItems(input: Plan, items: readonly SelectItem[]): Plan {
  const { plan, assignments } = lastLayer(items, input);
  return extended(
    plan,
    assignments.filter(({ column, expr }) => column !== expr),
  );
}

/** Plans the windows and each layer of lateral aliases but the last, and returns what is left to assign. */
function lastLayer(items: readonly SelectItem[], input: Plan): { plan: Plan; assignments: Assignment[] } {
  const given = outputIds(input);
  const windows = new WindowNodes();
  const layers: Assignment[][] = [];
  const deepest = items.reduce((max, { depth }) => Math.max(max, depth), 0);
  const assignments = items.map(({ column, expr, depth }) => {
    if (given.has(column.id)) return passThrough(column);
    const assignment = { column, expr: windows.extract(expr) };
    if (depth === deepest) return assignment;
    layers[depth] ??= [];
    layers[depth].push(assignment);
    return passThrough(column);
  });
  return { plan: layers.reduce(extended, windows.over(input)), assignments };
}

function holdsAggregate({ items, generations }: Selection): boolean {
  return (
    items.some(({ expr }) => holds(expr, 'aggregate')) ||
    generations.some(({ generator }) => holds(generator, 'aggregate'))
  );
}
