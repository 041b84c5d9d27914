import type { Block } from '../../emit/block.ts';
import { type Code, js } from '../../emit/code.ts';
import { general, typed, type Value } from '../../emit/value.ts';
import { DOUBLE } from '../../types/data-type.ts';
import type { StateLayout, StateRow } from '../aggregate.ts';

/** Takes a double of the state for each name, and gives the function that finds them in a group's row. */
export function numberSlots<Name extends string>(
  layout: StateLayout,
  names: readonly Name[],
): (state: StateRow) => Record<Name, Code> {
  const slots = names.map((name) => [name, layout.number()] as const);
  return (state) => Object.fromEntries(slots.map(([name, slot]) => [name, state.number(slot)])) as Record<Name, Code>;
}

/** A statistic, and the condition under which it is NULL. */
export type Statistic = readonly [value: Code, isNull: Code];

export function statisticValue([value, isNull]: Statistic, block: Block): Value {
  return typed(general(block.constant('statistic', value)), DOUBLE, block.constant('isNull', js`(${isNull})`));
}
