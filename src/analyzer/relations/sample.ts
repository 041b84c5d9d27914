import { limitExceeded } from '../../errors/conditions/general.ts';
import { assign, extended } from '../../plan/build.ts';
import { allOf, coreCall, predicate } from '../../plan/calls.ts';
import { ascending, type Column, type Expr, type GeneratorCall, literal } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Sample } from '../../plan/unresolved/relation.ts';
import { BIGINT, DOUBLE, INT, isOrderable } from '../../types/data-type.ts';
import { sortWithinPartitions } from '../data-frames/partitions.ts';
import type { Environment } from '../environment.ts';
import { columnsOf, type Resolved } from '../resolved.ts';
import { generationOf } from './table-functions.ts';

const MAX_MEAN_COPIES = 100;
const NEGLIGIBLE_CHANCE = 1e-12;

/** Each row draws one number, so samples with the same seed and bounds that do not overlap share no row. */
export function resolveSample(node: Sample, input: Resolved, env: Environment): Resolved {
  const seed = node.seed === undefined ? [] : [literal(BigInt(node.seed), BIGINT)];
  const draw = assign('draw', env.binder.call('rand', seed));
  const drawn = extended(node.deterministicOrder ? inFixedOrder(input, env) : input.plan, [draw]);
  if (node.withReplacement) {
    const copies = poissonCount(draw.column, node.upperBound - node.lowerBound);
    return { ...input, plan: repeated(drawn, copies, env) };
  }
  const condition = allOf([
    predicate('>=', draw.column, literal(node.lowerBound, DOUBLE)),
    predicate('<', draw.column, literal(node.upperBound, DOUBLE)),
  ]);
  return { ...input, plan: { kind: 'filter', input: drawn, condition } };
}

function inFixedOrder(input: Resolved, env: Environment): Plan {
  const columns = columnsOf(input).filter(({ type }) => isOrderable(type));
  const keys = columns.map(ascending);
  return keys.length > 0 ? sortWithinPartitions(input.plan, keys, env) : input.plan;
}

/** Turns a uniform draw into a count with this mean, through the steps of the cumulative distribution. */
function poissonCount(draw: Column, mean: number): Expr {
  if (mean > MAX_MEAN_COPIES) throw limitExceeded('The fraction of a sample with replacement', MAX_MEAN_COPIES);
  const branches: Expr[] = [];
  let [count, chance, cumulative] = [0, Math.exp(-mean), 0];
  do {
    cumulative += chance;
    branches.push(predicate('<', draw, literal(cumulative, DOUBLE)), literal(count, INT));
    chance *= mean / ++count;
  } while (1 - cumulative > NEGLIGIBLE_CHANCE);
  return coreCall('case', [...branches, literal(count, INT)], INT, false);
}

function repeated(input: Plan, copies: Expr, { binder }: Environment): Plan {
  const generator = binder.call('explode', [binder.call('array_repeat', [literal(0, INT), copies])]) as GeneratorCall;
  return { kind: 'generate', input, ...generationOf(generator, undefined) };
}
