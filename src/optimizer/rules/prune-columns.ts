import { hasEffect } from '../../functions/registry.ts';
import { selected } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Assignment, Join, Plan } from '../../plan/logical.ts';
import { idsOf, isPassThrough, outputOf } from '../../plan/output.ts';
import { expressionsOf, mapInputs } from '../../plan/plan-tree.ts';
import { columnsOf } from '../columns.ts';
import { hasAtMostOneRow, hasExactlyOneRow } from '../properties.ts';
import { rewriteUsesFirst, sharedColumnsOf } from '../shared-plans.ts';

type Needed = ReadonlySet<number>;

/** Drops every column that the result does not depend on, down to the scans and the shared plans. */
export function pruneColumns(root: Plan): Plan {
  return rewriteUsesFirst(
    root,
    (plan) => pruneTo(plan, outputOf(plan)),
    (plan, uses) => pruneTo(plan, [...columnsRead(uses.flatMap(({ shared }) => sharedColumnsOf(shared))).values()]),
  );
}

function pruneTo(plan: Plan, columns: readonly Column[]): Plan {
  return selected(prune(plan, idsOf(columns)), columns);
}

/** The result has at least the needed columns that the plan has. */
function prune(plan: Plan, needed: Needed): Plan {
  const isNeeded = ({ column }: Assignment): boolean => needed.has(column.id);
  const pick = <Item>(items: readonly Item[], columns: readonly Column[]): Item[] =>
    items.filter((_, i) => needed.has(columns[i].id));
  const output = 'output' in plan ? pick(plan.output, plan.output) : [];
  switch (plan.kind) {
    case 'range':
    case 'previousRound':
      return plan;
    case 'scan':
    case 'shared':
      return output.length === plan.output.length ? plan : { ...plan, fields: pick(plan.fields, plan.output), output };
    case 'values':
      if (output.length === plan.output.length) return plan;
      return { ...plan, rows: plan.rows.map((row) => pick(row, plan.output)), output };
    case 'project': {
      const assignments = plan.assignments.filter((each) => isNeeded(each) || hasEffect(each.expr));
      return assignments.every(isPassThrough) ? prune(plan.input, needed) : pruneInput({ ...plan, assignments });
    }
    case 'aggregate':
      return pruneInput({ ...plan, aggregates: plan.aggregates.filter(isNeeded) });
    case 'expand':
      return pruneInput({ ...plan, projections: plan.projections.map((row) => pick(row, plan.output)), output });
    case 'filter':
      return pruneInput(plan, needed);
    case 'window': {
      const functions = plan.functions.filter(isNeeded);
      return functions.length === 0 ? prune(plan.input, needed) : narrowInputs({ ...plan, functions }, needed);
    }
    case 'generate':
    case 'sort':
    case 'limit':
      return narrowInputs(plan, needed);
    case 'join':
      return isRightSideIdle(plan, needed) ? prune(plan.left, needed) : narrowInputs(plan, needed);
    case 'union':
      return { ...mapInputs(plan, (input) => pruneTo(input, pick(outputOf(input), plan.output))), output };
    case 'recursion':
      return mapInputs(plan, (input) => pruneTo(input, outputOf(input)));
  }
}

function withColumnsOf(exprs: readonly Expr[], passed?: Needed): Needed {
  const needed = new Set(passed);
  for (const expr of exprs) for (const { id } of columnsOf(expr)) needed.add(id);
  return needed;
}

function pruneInput(plan: Plan, passed?: Needed): Plan {
  const needed = withColumnsOf(expressionsOf(plan), passed);
  return mapInputs(plan, (input) => prune(input, needed));
}

/** For a node that stores its input's rows, which should therefore have no spare column. */
function narrowInputs(plan: Plan, passed: Needed): Plan {
  const needed = withColumnsOf(expressionsOf(plan), passed);
  return mapInputs(plan, (input) => {
    const pruned = prune(input, needed);
    return selected(
      pruned,
      outputOf(pruned).filter(({ id }) => needed.has(id)),
    );
  });
}

/** Whether the join gives each left row once, and nothing that it adds is read. */
function isRightSideIdle({ type, right, condition, mark }: Join, needed: Needed): boolean {
  if (mark) return !needed.has(mark.column.id);
  const keepsRows =
    type === 'single' ||
    (type === 'left' && hasAtMostOneRow(right)) ||
    (type === 'inner' && !condition && hasExactlyOneRow(right));
  return keepsRows && !outputOf(right).some(({ id }) => needed.has(id));
}
