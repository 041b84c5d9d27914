import {
  distinctRecursion,
  invalidRecursiveCte,
  invalidRecursiveReference,
  recursionTypeMismatch,
} from '../../errors/conditions/queries.ts';
import { copyOf, newSubplanId } from '../../plan/build.ts';
import { conjuncts, isCall } from '../../plan/calls.ts';
import type { Column } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/logical.ts';
import { asNullable } from '../../plan/output.ts';
import { inputsOf, subqueriesOf } from '../../plan/plan-tree.ts';
import type { CommonTable } from '../../plan/unresolved/relation.ts';
import { sameType, typeName } from '../../types/data-type.ts';
import { withNullableParts } from '../../types/nullable.ts';
import { castOutput } from '../conform.ts';
import type { Environment } from '../environment.ts';
import { columnsOf, exactPlan, type Resolved, resolvedOf } from '../resolved.ts';
import { withNames } from './column-changes.ts';
import { defineCommonTables, withCommonTable } from './common-tables.ts';
import { resolveRelation } from './relation.ts';
import { combine, meetingTypes } from './set-operations.ts';

const DEFAULT_MAX_LEVELS = 100;
const DEFAULT_MAX_ROWS = 1_000_000;

/** A table of WITH RECURSIVE. It is an ordinary one unless it reads itself. */
export function resolveRecursive(table: CommonTable, enclosing: Environment): Resolved {
  const id = newSubplanId();
  /** Known only while the step is resolved, which is the one place that may read the table. */
  let columns: readonly Column[] | undefined;
  let isRecursive = false;
  let env = withCommonTable({ ...enclosing, inRecursion: true }, table.name, () => {
    if (!columns) throw invalidRecursiveCte(table.name);
    isRecursive = true;
    return resolvedOf({ kind: 'previousRound', id, output: columns.map(copyOf) });
  });
  let body = table.query;
  for (; body.kind === 'with'; body = body.input) env = defineCommonTables(body, env);
  if (body.kind !== 'setOperation' || body.operator !== 'union') {
    return withNames(resolveRelation(body, env), table.columns, []);
  }

  const anchor = withNames(resolveRelation(body.left, env), table.columns, []);
  columns = columnsOf(anchor).map((column) => ({ ...asNullable(column), type: withNullableParts(column.type) }));
  const step = resolveRelation(body.right, env);
  if (!isRecursive) return combine(body, anchor, step, env);
  if (!body.all) throw distinctRecursion(table.name);
  checkPlaces(step.plan, id, table.name, undefined);

  const types = columns.map(({ type }) => type);
  meetingTypes('union', columns, columnsOf(step), env).forEach((type, i) => {
    if (!sameType(type, types[i]))
      throw recursionTypeMismatch(typeName(types[i]), typeName(step.columns[i].column.type));
  });
  const [anchorPlan, stepPlan] = [anchor, step].map((side) => castOutput(exactPlan(side), types, env));
  return resolvedOf({
    kind: 'recursion',
    id,
    anchor: anchorPlan,
    step: stepPlan,
    output: columns.map(copyOf),
    maxLevels:
      table.maxRecursionLevel ??
      (env.dialect.limitsRecursionDepth
        ? limitOf('spark.sql.cteRecursionLevelLimit', DEFAULT_MAX_LEVELS, env)
        : Number.MAX_SAFE_INTEGER),
    maxRows: limitOf('spark.sql.cteRecursionRowLimit', DEFAULT_MAX_ROWS, env),
  });
}

/** A setting of -1 lifts the limit. */
function limitOf(setting: string, otherwise: number, env: Environment): number {
  const limit = Number(env.context.settings.get(setting) ?? otherwise);
  return limit < 0 ? Number.MAX_SAFE_INTEGER : limit;
}

/** Refuses a read of the previous round wherever the result would depend on how the rows fall into rounds. */
function checkPlaces(plan: Plan, id: number, name: string, forbidden: string | undefined): void {
  if (plan.kind === 'previousRound' && plan.id === id && forbidden) {
    throw invalidRecursiveReference.variant('PLACE', name, forbidden);
  }
  for (const subquery of subqueriesOf(plan)) checkPlaces(subquery.plan, id, name, forbidden);
  for (const input of inputsOf(plan)) checkPlaces(input, id, name, forbidden ?? forbiddenPlace(plan, input));
}

function forbiddenPlace(parent: Plan, input: Plan): string | undefined {
  if (parent.kind === 'aggregate' && parent.aggregates.length > 0) return 'under an aggregate';
  if (parent.kind === 'sort') return 'under ORDER BY';
  if (parent.kind === 'window' && parent.functions[0].expr.orderBy.length > 0) return 'under a window function';
  if (parent.kind !== 'join' || parent.type === 'inner' || isSetOperation(parent)) return undefined;
  const isKept = parent.type === 'right' ? input === parent.right : parent.type !== 'full' && input === parent.left;
  return isKept ? undefined : `on that side of ${parent.type.toUpperCase()} JOIN`;
}

/** INTERSECT and EXCEPT have become joins by now, and Spark lets both of their sides recurse. */
function isSetOperation({ type, condition }: Join): boolean {
  return (
    (type === 'semi' || type === 'anti') &&
    condition !== null &&
    conjuncts(condition).every((test) => isCall(test, '<=>'))
  );
}
