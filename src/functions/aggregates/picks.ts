// Aggregates that give one of their input values.

import type { Block } from '../../emit/block.ts';
import { and, type Code, js, NEVER, not, or } from '../../emit/code.ts';
import { asPresent, type Value } from '../../emit/value.ts';
import { FALSE } from '../../plan/calls.ts';
import type { AggregateCall, Expr } from '../../plan/expr.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import {
  type AggregateFunction,
  aggregateOverload,
  defineAggregate,
  type Fold,
  type StateLayout,
  type StateRow,
} from '../aggregate.ts';
import { requireOrderable, typeOfFirst } from '../coerce.ts';
import { compare, type Relation } from '../core/compare.ts';
import type { Binder, Example } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { topByOverload } from './top-by.ts';

type End = 'least' | 'greatest';

/** Opens the block that runs when `candidate`, which is not NULL, beats `best`, or `best` is still NULL. */
function whenBetter(end: End, relation: Relation, candidate: Value, best: Value, block: Block): Block {
  const better = block.variable('better', best.isNull);
  const contest = block.when(not(better));
  const [a, b] = end === 'least' ? [candidate, best] : [best, candidate];
  contest.add(js`${better} = ${compare(relation, a, b, contest)}`);
  return block.when(better);
}

function extremeFold(end: End, layout: StateLayout, like: Value): Fold {
  const slot = layout.value(like);
  const offer = (state: StateRow, value: Value, block: Block): void =>
    state.write(slot, value, whenBetter(end, '<', value, state.read(slot, block), block));
  return {
    update: (state, [value], block) => offer(state, value, block),
    merge(state, other, block) {
      const theirs = other.read(slot, block);
      offer(state, asPresent(theirs), block.when(not(theirs.isNull)));
    },
    result: (state, block) => state.read(slot, block),
  };
}

/** Of rows that tie, Spark keeps the later one. */
function extremeByFold(end: End, layout: StateLayout, [valueLike, keyLike]: readonly Value[]): Fold {
  const [valueSlot, keySlot, place] = [layout.value(valueLike), layout.value(keyLike), layout.number()];
  const offer = (state: StateRow, value: Value, key: Value, position: Code, outer: Block): void => {
    const block = outer.when(not(key.isNull));
    const best = state.read(keySlot, block);
    const atLeastTied = whenBetter(end, '<=', asPresent(key), best, block);
    const loses = atLeastTied.variable('loses', and(not(best.isNull), js`${position} < ${state.number(place)}`));
    const earlier = atLeastTied.when(loses);
    earlier.add(js`${loses} = ${compare('=', asPresent(key), best, earlier)}`);
    const wins = atLeastTied.when(not(loses));
    state.write(valueSlot, value, wins);
    state.write(keySlot, asPresent(key), wins);
    wins.add(js`${state.number(place)} = ${position}`);
  };
  return {
    update: (state, [value, key], block, position) => offer(state, value, key, position(), block),
    merge: (state, other, block) =>
      offer(state, other.read(valueSlot, block), other.read(keySlot, block), other.number(place), block),
    result: (state, block) => state.read(valueSlot, block),
  };
}

/** Keeps the row's position plus one, so that the answer does not depend on which thread saw it. */
function placeFold(end: End, layout: StateLayout, like: Value, { args }: AggregateCall): Fold {
  const [slot, place] = [layout.value(like), layout.number()];
  const ignoresNulls = args[1].kind === 'literal' && args[1].value === true;
  const offer = (state: StateRow, value: Value, rank: Code, eligible: Code, block: Block): void => {
    const held = state.number(place);
    const better = end === 'least' ? or(js`${held} === 0`, js`${rank} < ${held}`) : js`${rank} > ${held}`;
    const wins = block.when(and(eligible, better));
    state.write(slot, value, wins);
    wins.add(js`${held} = ${rank}`);
  };
  return {
    update: (state, [value], block, position) =>
      offer(
        state,
        value,
        block.constant('rank', js`${position()} + 1`),
        not(ignoresNulls ? value.isNull : NEVER),
        block,
      ),
    merge: (state, other, block) =>
      offer(state, other.read(slot, block), other.number(place), js`${other.number(place)} !== 0`, block),
    result: (state, block) => state.read(slot, block),
  };
}

function defineExtreme(name: string, end: End, result: string, resultBy: string): AggregateFunction[] {
  const shared = { returns: typeOfFirst, coerce: lastIsOrderable } as const;
  const plain = defineAggregate({
    name,
    parameters: ['value'],
    summary: `The ${end} value that is not NULL.`,
    examples: [{ sql: `SELECT ${name}(x) FROM VALUES (4), (NULL), (7) AS t(x)`, result }],
    overloads: [
      aggregateOverload({ ...shared, args: [ANY], fold: (layout, [like]) => extremeFold(end, layout, like) }),
    ],
  });
  const by = defineAggregate({
    name: `${name}_by`,
    parameters: ['value', 'key', 'count'],
    summary: `The value in the row that has the ${end} key. With a count, an array of the values in that many rows.`,
    examples: [{ sql: `SELECT ${name}_by(x, y) FROM VALUES ('oak', 30), ('elm', 25) AS t(x, y)`, result: resultBy }],
    overloads: [
      aggregateOverload({
        ...shared,
        args: [ANY, ANY],
        nulls: 'handle',
        fold: (layout, likes) => extremeByFold(end, layout, likes),
      }),
      topByOverload(end === 'least' ? 1 : -1),
    ],
  });
  return [plain, by];
}

function lastIsOrderable(args: readonly Expr[], binder: Binder): readonly Expr[] {
  requireOrderable(args[args.length - 1].type, binder);
  return args;
}

function definePlace(
  names: readonly string[],
  end: End,
  summary: string,
  results: readonly string[],
): AggregateFunction {
  const [name, ...aliases] = names;
  const examples = ['x', 'x, true'].map(
    (args, i): Example => ({
      sql: `SELECT ${name}(${args}) FROM VALUES (NULL), (4), (7), (NULL) AS t(x)`,
      result: results[i],
    }),
  );
  return defineAggregate({
    name,
    aliases,
    parameters: ['value', 'ignoreNulls'],
    summary,
    examples,
    takesIgnoreNulls: true,
    display: ([value], calledAs) => `${calledAs}(${value})`,
    overloads: [
      aggregateOverload({
        args: [ANY, BOOLEAN],
        defaults: [FALSE],
        constants: [1],
        nulls: 'handle',
        returns: typeOfFirst,
        fold: (layout, [like], call) => placeFold(end, layout, like, call),
      }),
    ],
  });
}

export const extremes = [...defineExtreme('min', 'least', '4', 'elm'), ...defineExtreme('max', 'greatest', '7', 'oak')];

export const places = [
  definePlace(['first', 'first_value'], 'least', "The group's first value, or its first that is not NULL.", [
    'NULL',
    '4',
  ]),
  definePlace(['last', 'last_value'], 'greatest', "The group's last value, or its last that is not NULL.", [
    'NULL',
    '7',
  ]),
  definePlace(['any_value'], 'least', 'Some value of the group, or some value that is not NULL.', ['NULL', '4']),
];
