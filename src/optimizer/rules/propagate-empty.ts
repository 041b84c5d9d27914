import { assignNull, extended, noRows, ONE_ROW, projected } from '../../plan/build.ts';
import { FALSE } from '../../plan/calls.ts';
import type { Aggregate, Join, Plan, Union } from '../../plan/logical.ts';
import { outputOf, passThrough } from '../../plan/output.ts';
import { isEmpty, resultForNoRows } from '../properties.ts';

/** Removes the work that an input with no rows makes needless. */
export function propagateEmpty(plan: Plan): Plan {
  if (plan.kind === 'join') return joinWithEmptySide(plan);
  if (plan.kind === 'union') return withoutEmptyInputs(plan);
  if (plan.kind === 'aggregate' && plan.keys.length === 0) return globalAggregate(plan);
  const givesNothing = ('input' in plan && isEmpty(plan.input)) || (plan.kind === 'limit' && plan.take === 0);
  return givesNothing ? noRows(outputOf(plan)) : plan;
}

function globalAggregate(aggregate: Aggregate): Plan {
  if (aggregate.aggregates.length === 0) return ONE_ROW;
  if (!isEmpty(aggregate.input)) return aggregate;
  return projected(
    ONE_ROW,
    aggregate.aggregates.map(({ column, expr }) => ({ column, expr: resultForNoRows(expr) })),
  );
}

function withoutEmptyInputs(union: Union): Plan {
  const inputs = union.inputs.filter((input) => !isEmpty(input));
  if (inputs.length === 0) return noRows(union.output);
  if (inputs.length > 1) return inputs.length === union.inputs.length ? union : { ...union, inputs };
  return projected(
    inputs[0],
    outputOf(inputs[0]).map((expr, i) => ({ column: union.output[i], expr })),
  );
}

function joinWithEmptySide(join: Join): Plan {
  const { type, left, right, mark } = join;
  if (isEmpty(left)) {
    if ((type !== 'right' && type !== 'full') || isEmpty(right)) return noRows(outputOf(join));
    return projected(right, [...outputOf(left).map(assignNull), ...outputOf(right).map(passThrough)]);
  }
  if (!isEmpty(right)) return join;
  if (type === 'inner' || type === 'semi' || type === 'right') return noRows(outputOf(join));
  if (mark) return extended(left, [{ column: mark.column, expr: FALSE }]);
  return type === 'anti' ? left : extended(left, outputOf(right).map(assignNull));
}
