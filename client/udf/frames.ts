// PySpark's functions over pandas DataFrames. The rows of each group are collected, and reach the function as a frame.

import type { Expression } from '../../src/plan/unresolved/expression.ts';
import type { Relation } from '../../src/plan/unresolved/relation.ts';
import { illegalArgument } from '../errors.ts';
import { builtIn, reference } from '../expressions.ts';
import type { TypeLike } from '../types/index.ts';
import { callOf, nameOf, type UdfOptions } from './functions.ts';
import { type Frame, groupedBy, type ResultFrame, type ResultRows, rowsFunction, WHOLE_ROW, wrapped } from './rows.ts';
import type { UserFunction } from './source.ts';

/** Where a frame is expected, rows will do too. */
export type FrameOrRows = ResultFrame | ResultRows;

/** As in PySpark, a function with one more parameter than it has frames is first given the key. */
// biome-ignore lint/suspicious/noExplicitAny: the first parameter is a frame or a key, by the function's length.
export type GroupFunction = (first: any, second: Frame, third: Frame) => FrameOrRows;

export type Groups = Readonly<{ input: Relation; keys: readonly Expression[] }>;

export function mapInFrames(
  input: Relation,
  fn: (frames: IterableIterator<Frame>) => Iterable<FrameOrRows>,
  schema: TypeLike,
  options?: UdfOptions,
): Relation {
  const partitions = { input, keys: [builtIn('spark_partition_id')] };
  return overGroups([partitions], 'mapInPandas', '(_, frame) => f([frame].values())', fn, schema, options);
}

/** With two sides, groups of equal keys meet, and a side that lacks the key gives a frame without rows. */
export function applyInFrames(
  sides: readonly Groups[],
  fn: GroupFunction,
  schema: TypeLike,
  options?: UdfOptions,
): Relation {
  const wrapper = fn?.length > sides.length ? '(...args) => [f(...args)]' : '(_, ...frames) => [f(...frames)]';
  return overGroups(sides, 'applyInPandas', wrapper, fn, schema, options);
}

function overGroups(
  sides: readonly Groups[],
  method: string,
  wrapper: string,
  fn: UserFunction,
  schema: TypeLike,
  options: UdfOptions | undefined,
): Relation {
  const definition = wrapped(rowsFunction('frames', fn, schema, options), wrapper);
  const args = sides.flatMap((_, side) => [reference(`key${side}`), reference(`rows${side}`)]);
  const input = sides.length === 1 ? collected(sides[0], 0) : matched(sides[0], sides[1]);
  return { kind: 'project', input, expressions: [callOf(nameOf(fn, options, method), definition, args)] };
}

function collected({ input, keys }: Groups, side: number): Relation {
  return groupedBy(input, keys, [
    { kind: 'alias', value: builtIn('first', builtIn('struct', ...keys)), names: [`key${side}`] },
    { kind: 'alias', value: builtIn('collect_list', WHOLE_ROW), names: [`rows${side}`] },
  ]);
}

function matched(left: Groups, right: Groups): Relation {
  if (left.keys.length !== right.keys.length) {
    throw illegalArgument(`The sides of a cogroup have ${left.keys.length} and ${right.keys.length} keys.`);
  }
  const condition = builtIn('<=>', reference('key0'), reference('key1'));
  return { kind: 'join', type: 'full', left: collected(left, 0), right: collected(right, 1), condition };
}
