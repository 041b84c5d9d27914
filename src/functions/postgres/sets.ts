// Functions that give rows. Each returns its rows as an array, which `rows_in_step` unfolds.
import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import { literal } from '../../plan/expr.ts';
import { addToTimestamp } from '../../runtime/datetime/timestamp.ts';
import { spanOf } from '../../runtime/postgres/intervals.ts';
import { arrayType, BIGINT, CALENDAR_INTERVAL, field, INT, isIntegral, structType } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { coerce } from '../coerce.ts';
import { zoneFor } from '../datetime/parameters.ts';
import { defineGenerator, generatorOverload } from '../generator.ts';
import { overload } from '../scalar.ts';
import { ANY_ARRAY, ANY_TIMESTAMP, typeClass } from '../type-classes.ts';
import { elementOf, lowerBoundOf } from './arrays.ts';
import { defineSetFunction, inSpark, rewriting } from './define.ts';

const MAX_SERIES = 2 ** 22;
const EXACT = typeClass<number | bigint>(
  'an integer or decimal',
  (type) => isIntegral(type) || type.kind === 'decimal',
  INT,
);

function series<Item extends number | bigint>(
  start: Item,
  stop: Item,
  direction: number | bigint,
  next: (item: Item) => Item,
): Item[] {
  if (Number(direction) === 0) throw invalidParameterValue('generate_series', 'the step is zero');
  const items: Item[] = [];
  for (let item = start; direction > 0 ? item <= stop : item >= stop; item = next(item)) {
    if (items.push(item) > MAX_SERIES) throw limitExceeded('The length of a series', MAX_SERIES);
  }
  return items;
}

export const sets = [
  defineGenerator({
    name: 'rows_in_step',
    internal: true,
    parameters: [],
    summary: 'A row for each position of the longest array: its number from 1, then the element of each array or NULL.',
    examples: [],
    sparkSql(arrays) {
      const zipped = `arrays_zip(${arrays.map((array) => `coalesce(${array}, array())`).join(', ')})`;
      const elements = arrays.map((_, i) => `zipped.\`${i}\``).join(', ');
      return `inline(transform(${zipped}, (zipped, i) -> struct(i + 1L, ${elements})))`;
    },
    overloads: [
      generatorOverload({
        args: [],
        rest: ANY_ARRAY,
        columns: (arrays) => [
          field('ordinality', BIGINT, false),
          ...arrays.map((array) => field('element', elementOf(array))),
        ],
        prepare:
          () =>
          (...lists) => {
            const length = Math.max(...lists.map((list) => list?.length ?? 0));
            const filled = (list: readonly Datum[] | null): readonly Datum[] =>
              list?.length === length ? list : Array.from({ length }, (_, i) => list?.[i] ?? null);
            return [Array.from({ length }, (_, i) => BigInt(i + 1)), ...lists.map(filled)];
          },
      }),
    ],
  }),
  defineSetFunction(
    'unnest(array)',
    'A row for each element. In FROM it takes several arrays.',
    ['unnest(ARRAY[5, 6])', '5\n6'],
    rewriting([ANY_ARRAY], ([array]) => array),
  ),
  inSpark(
    ([start, stop, step], { args }) =>
      isIntegral(args[0].type) &&
      `if(if(${step} > 0, ${start} > ${stop}, ${start} < ${stop}), array(), sequence(${start}, ${stop}, ${step}))`,
    defineSetFunction(
      'generate_series(start, stop, step)',
      'A row for each number or timestamp from `start` up to and including `stop`.',
      ['generate_series(1, 7, 3)', '1\n4\n7'],
      overload({
        args: [EXACT, EXACT, EXACT],
        defaults: [literal(1, INT)],
        coerce,
        returns: ([start]) => arrayType(start.type),
        // All three are numbers or all three are bigints.
        run: (start, stop, step) => series(start as number, stop as number, step, (item) => item + (step as number)),
      }),
      overload({
        args: [ANY_TIMESTAMP, ANY_TIMESTAMP, CALENDAR_INTERVAL],
        coerce: ([start, stop, step], binder) => [...coerce([start, stop], binder), step],
        returns: ([start]) => arrayType(start.type),
        prepare(call) {
          const zone = zoneFor(call.args[0].type, call);
          return (start, stop, step) =>
            series(start, stop, spanOf(step), (item) =>
              addToTimestamp(item, step.months, step.days, step.micros, zone),
            );
        },
      }),
    ),
  ),
  defineSetFunction(
    'generate_subscripts(array, dimension)',
    'A row for each subscript of a dimension.',
    ["generate_subscripts(ARRAY['a', 'b'], 1)", '1\n2'],
    rewriting([ANY_ARRAY, INT], (args, binder) =>
      binder.call('pg_catalog.generate_series', [lowerBoundOf(args[0]), binder.call('pg_catalog.array_upper', args)]),
    ),
  ),
  defineSetFunction(
    '_pg_expandarray(array)',
    'A row for each element `x`, with its position `n` from 1.',
    ["(information_schema._pg_expandarray(ARRAY['a', 'b'])).n", '1\n2'],
    overload({
      args: [ANY_ARRAY],
      returns: ([array]) => arrayType(structType([field('x', elementOf(array)), field('n', INT)])),
      run: (list) => list.map((item, i) => [item, i + 1]),
    }),
  ),
];
