import { columnCountMismatch, incompatibleColumnType } from '../../errors/conditions/queries.ts';
import { assign } from '../../plan/build.ts';
import { allOf, predicate } from '../../plan/calls.ts';
import { type Column, newColumn } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import type { Relation, SetOperation } from '../../plan/unresolved/relation.ts';
import { type DataType, typeName } from '../../types/data-type.ts';
import { castOutput, meetingType } from '../conform.ts';
import { alignByName } from '../data-frames/union-by-name.ts';
import { type Environment, positioned } from '../environment.ts';
import { columnsOf, exactPlan, firstTwins, type Resolved } from '../resolved.ts';
import { distinct, refuseMaps } from './deduplicate.ts';
import { resolveRelation } from './relation.ts';
import { overPartitions } from './window-nodes.ts';

/** A chain of operations leans to the left and can be very long, so it is walked in a loop. */
export function resolveSetOperation(node: SetOperation, env: Environment): Resolved {
  const chain = [node];
  let first: Relation = node.left;
  for (; first.kind === 'setOperation' && first.planId === undefined; first = first.left) chain.push(first);
  return chain.reduceRight(
    (left, step) => {
      try {
        const expected = step.byName ? undefined : columnsOf(left).map(({ type }) => type);
        return combine(step, left, resolveRelation(step.right, env, expected), env);
      } catch (thrown) {
        throw positioned(thrown, step.position);
      }
    },
    resolveRelation(first, env),
  );
}

export function combine(node: SetOperation, first: Resolved, second: Resolved, env: Environment): Resolved {
  const sides = node.byName ? alignByName(first, second, node.allowMissingColumns ?? false, env) : [first, second];
  const types = meetingTypes(node.operator, columnsOf(sides[0]), columnsOf(sides[1]), env);
  const [left, right] = sides.map((side) => castOutput(exactPlan(side), types, env));
  const plan =
    node.operator === 'union'
      ? union(node.all ? left : withoutDistinct(left), right, types)
      : compare(node, left, right, env);
  const output = outputOf(plan);
  const twins = firstTwins(sides);
  const columns = sides[0].columns.map(({ column: { name }, qualifier }, i) => ({
    column: { ...output[twins[i]], name },
    qualifier,
  }));
  const combined = { plan, columns, hidden: [] };
  return node.all ? combined : distinct(combined);
}

export function meetingTypes(
  operator: string,
  left: readonly Column[],
  right: readonly Column[],
  env: Environment,
): DataType[] {
  if (left.length !== right.length) throw columnCountMismatch(operator.toUpperCase(), left.length, right.length);
  return left.map(({ type }, i) => {
    const common = meetingType(type, right[i].type, env);
    if (common) return common;
    throw incompatibleColumnType(operator.toUpperCase(), i + 1, typeName(type), typeName(right[i].type));
  });
}

function union(left: Plan, right: Plan, types: readonly DataType[]): Plan {
  const rightOutput = outputOf(right);
  const output = outputOf(left).map(({ name, nullable }, i) =>
    newColumn(name, types[i], nullable || rightOutput[i].nullable),
  );
  const branches = (side: Plan): readonly Plan[] => (side.kind === 'union' ? side.inputs : [side]);
  return { kind: 'union', inputs: branches(left).concat(branches(right)), output };
}

/** In `a UNION b UNION c`, removing duplicates once, at the end, is enough. */
function withoutDistinct(plan: Plan): Plan {
  if (plan.kind !== 'aggregate' || plan.input.kind !== 'union' || plan.aggregates.length > 0) return plan;
  const { output } = plan.input;
  const keepsAll = plan.keys.length === output.length && plan.keys.every(({ column }, i) => column.id === output[i].id);
  return keepsAll ? plan.input : plan;
}

/** INTERSECT and EXCEPT as joins. With ALL, the nth copy of a row on the left matches the nth on the right. */
function compare({ operator, all }: SetOperation, first: Plan, second: Plan, env: Environment): Plan {
  refuseMaps(outputOf(first));
  const numbered = (input: Plan): Plan => {
    const copy = assign('copy', overPartitions(env.binder.call('row_number', []), outputOf(input)));
    return { kind: 'window', input, functions: [copy] };
  };
  const [left, right] = all ? [numbered(first), numbered(second)] : [first, second];
  const rightOutput = outputOf(right);
  const condition = allOf(outputOf(left).map((column, i) => predicate('<=>', column, rightOutput[i])));
  return { kind: 'join', type: operator === 'intersect' ? 'semi' : 'anti', left, right, condition };
}
