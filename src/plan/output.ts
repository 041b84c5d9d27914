import type { Column } from './expr.ts';
import type { Assignment, Join, Plan } from './logical.ts';

const outputs = new WeakMap<Plan, readonly Column[]>();
const idsByOutput = new WeakMap<readonly Column[], ReadonlySet<number>>();

/** The columns that a plan gives, in order. */
export function outputOf(plan: Plan): readonly Column[] {
  let output = outputs.get(plan);
  if (!output) {
    output = deriveOutput(plan);
    outputs.set(plan, output);
  }
  return output;
}

export function idsOf(columns: readonly Column[]): Set<number> {
  const ids = new Set<number>();
  for (const { id } of columns) ids.add(id);
  return ids;
}

export function outputIds(plan: Plan): ReadonlySet<number> {
  const output = outputOf(plan);
  let ids = idsByOutput.get(output);
  if (!ids) {
    ids = idsOf(output);
    idsByOutput.set(output, ids);
  }
  return ids;
}

export function passThrough(column: Column): Assignment {
  return { column, expr: column };
}

export function isPassThrough({ column, expr }: Assignment): boolean {
  return expr.kind === 'column' && expr.id === column.id;
}

export function asNullable(column: Column): Column {
  return column.nullable ? column : { ...column, nullable: true };
}

function deriveOutput(plan: Plan): readonly Column[] {
  switch (plan.kind) {
    case 'range':
      return [plan.column];
    case 'filter':
    case 'sort':
    case 'limit':
      return outputOf(plan.input);
    case 'project':
      return assigned(plan.assignments);
    case 'aggregate':
      return [...assigned(plan.keys), ...assigned(plan.aggregates)];
    case 'window':
      return [...outputOf(plan.input), ...assigned(plan.functions)];
    case 'generate':
      return [...outputOf(plan.input), ...plan.generated];
    case 'join':
      return joinOutput(plan);
    default:
      return plan.output;
  }
}

function assigned(assignments: readonly Assignment[]): Column[] {
  return assignments.map(({ column }) => column);
}

function joinOutput(join: Join): readonly Column[] {
  const [left, right] = [outputOf(join.left), outputOf(join.right)];
  switch (join.type) {
    case 'inner':
      return [...left, ...right];
    case 'left':
    case 'single':
      return [...left, ...right.map(asNullable)];
    case 'right':
      return [...left.map(asNullable), ...right];
    case 'full':
      return [...left, ...right].map(asNullable);
    case 'semi':
    case 'anti':
    case 'mark':
      return join.mark ? [...left, join.mark.column] : left;
  }
}
