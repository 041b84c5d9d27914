import type { Block } from '../../emit/block.ts';
import { unlessNull } from '../../emit/branches.ts';
import { bind, type Code, js, NEVER, or } from '../../emit/code.ts';
import { datumOf, general, narrow, typed, type Value } from '../../emit/value.ts';
import { arithmeticOverflow, numericValueOutOfRange } from '../../errors/conditions/calls.ts';
import { intervalOverflow } from '../../errors/conditions/datetime.ts';
import type { AggregateCall, Expr } from '../../plan/expr.ts';
import { scaleOf } from '../../runtime/numbers/decimal.ts';
import {
  BIGINT,
  DAY_TIME_INTERVAL,
  type DataType,
  DOUBLE,
  decimalType,
  isAnsiInterval,
  isIntegral,
  MAX_PRECISION,
  typeName,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.ts';
import {
  type AggregateOverload,
  aggregateOverload,
  defineAggregate,
  type Fold,
  type NumberSlot,
  type StateLayout,
  type StateRow,
} from '../aggregate.ts';
import { changeScale, divide, fit, type OnOverflow } from '../core/exact.ts';
import { ANY, exactly, typeClass } from '../type-classes.ts';
import { ExactTotal, PlainTotal } from './totals.ts';

const SUMMABLE = typeClass('a number or an interval', (type) => type.kind === 'decimal' || isAnsiInterval(type));
const WHOLE = typeClass('integral', isIntegral);

/** The total of a group's values and how many there were, made into a result by `finish`. */
function totalFold<Total extends ExactTotal | PlainTotal>(
  total: Total,
  count: NumberSlot | undefined,
  type: DataType,
  finish: (total: ReturnType<Total['read']>, count: Code, block: Block) => Value,
): Fold {
  return {
    update(state, [value], block) {
      if (total instanceof ExactTotal) total.add(state, value, block);
      else total.add(state, datumOf(value), block);
    },
    merge: (state, other, block) => total.merge(state, other, block),
    result(state: StateRow, block) {
      const rows = count ? state.number(count) : js`1`;
      return unlessNull(block, count ? js`${rows} === 0` : NEVER, type, (fed) =>
        finish(total.read(state, fed) as ReturnType<Total['read']>, rows, fed),
      );
    },
  };
}

function countUnlessNeverEmpty(layout: StateLayout): NumberSlot | undefined {
  return layout.neverEmpty ? undefined : layout.count();
}

function overflowOf({ type, name, settings }: AggregateCall, lenient: boolean): OnOverflow {
  if (lenient) return 'null';
  if (isAnsiInterval(type)) return js`${intervalOverflow}(${bind(name)})`;
  if (!settings.ansi) return type.kind === 'decimal' ? 'null' : 'wrap';
  if (name === 'avg') return js`${numericValueOutOfRange}('The average', ${bind(typeName(type))})`;
  return js`${arithmeticOverflow}('a sum')`;
}

function sumType([{ type }]: readonly Expr[]): DataType {
  return type.kind === 'decimal' ? decimalType(Math.min(MAX_PRECISION, type.precision + 10), type.scale) : type;
}

function sumOverloads(lenient: boolean): AggregateOverload[] {
  const exactSum = (layout: StateLayout, [value]: readonly Value[], call: AggregateCall): Fold =>
    totalFold(new ExactTotal(layout, value), countUnlessNeverEmpty(layout), call.type, (total, _, block) =>
      fit(total, call.type, overflowOf(call, lenient), block),
    );
  return [
    aggregateOverload({
      args: [DOUBLE],
      returns: DOUBLE,
      fold: (layout) =>
        totalFold(new PlainTotal(layout), countUnlessNeverEmpty(layout), DOUBLE, (total) =>
          typed(general(total), DOUBLE),
        ),
    }),
    aggregateOverload({ args: [WHOLE], returns: BIGINT, fold: exactSum }),
    aggregateOverload({ args: [SUMMABLE], returns: sumType, fold: exactSum }),
  ];
}

function averageType([{ type }]: readonly Expr[]): DataType {
  if (type.kind !== 'decimal') return type.kind === 'yearMonthInterval' ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL;
  return decimalType(Math.min(MAX_PRECISION, type.precision + 4), Math.min(MAX_PRECISION, type.scale + 4));
}

function averageOverloads(lenient: boolean): AggregateOverload[] {
  const exactAverage = (layout: StateLayout, [value]: readonly Value[], call: AggregateCall): Fold =>
    totalFold(new ExactTotal(layout, value), layout.count(), call.type, (total, count, block) => {
      const onOverflow = overflowOf(call, lenient);
      // As in Spark, the total of intervals must itself be an interval.
      const totalOverflows = isAnsiInterval(call.type) ? fit(total, call.type, onOverflow, block).isNull : NEVER;
      const scaled = changeScale(total, scaleOf(value.type), scaleOf(call.type), 'halfUp', block);
      const rows = narrow(count, { min: 1, max: maxCount(layout) });
      const mean = fit(divide(scaled, rows, 'halfUp', block), call.type, onOverflow, block);
      return { ...mean, isNull: or(totalOverflows, mean.isNull) };
    });
  return [
    aggregateOverload({
      args: [DOUBLE],
      returns: DOUBLE,
      fold: (layout) =>
        totalFold(new PlainTotal(layout), layout.count(), DOUBLE, (total, count) =>
          typed(general(js`${total} / ${count}`), DOUBLE),
        ),
    }),
    aggregateOverload({ args: [SUMMABLE], returns: averageType, fold: exactAverage }),
    aggregateOverload({
      args: [exactly('timestamp')],
      rewrite: ([value], binder) => binder.call(lenient ? 'try_avg' : 'avg', [binder.cast(value, DOUBLE)]),
    }),
  ];
}

function maxCount({ maxRows }: StateLayout): number {
  return Math.max(1, Math.min(maxRows, Number.MAX_SAFE_INTEGER));
}

export const sum = defineAggregate({
  name: 'sum',
  parameters: ['value'],
  summary: 'The total of the values that are not NULL. Integers are summed as BIGINT, and decimals gain ten digits.',
  examples: [
    { sql: 'SELECT sum(x) FROM VALUES (4), (NULL), (7) AS t(x)', result: '11' },
    { sql: 'SELECT sum(x) FROM VALUES (0.10), (0.25) AS t(x)', result: '0.35' },
  ],
  overloads: sumOverloads(false),
});

export const trySum = defineAggregate({
  name: 'try_sum',
  parameters: ['value'],
  summary: 'Like `sum`, but a total that does not fit its type gives NULL.',
  examples: [{ sql: 'SELECT try_sum(x) FROM VALUES (9223372036854775000L), (1000L) AS t(x)', result: 'NULL' }],
  overloads: sumOverloads(true),
});

export const avg = defineAggregate({
  name: 'avg',
  aliases: ['mean'],
  parameters: ['value'],
  summary: 'The mean of the values that are not NULL: a decimal with four more places for decimals, else a DOUBLE.',
  examples: [
    { sql: 'SELECT avg(x) FROM VALUES (4), (NULL), (7) AS t(x)', result: '5.5' },
    { sql: 'SELECT avg(x) FROM VALUES (0.1), (0.1), (0.3) AS t(x)', result: '0.16667' },
  ],
  overloads: averageOverloads(false),
});

export const tryAvg = defineAggregate({
  name: 'try_avg',
  parameters: ['value'],
  summary: 'Like `avg`, but a mean that does not fit its type gives NULL.',
  examples: [{ sql: 'SELECT try_avg(x) FROM VALUES (2), (5) AS t(x)', result: '3.5' }],
  overloads: averageOverloads(true),
});

export const count = defineAggregate({
  name: 'count',
  parameters: ['value'],
  summary: 'The number of rows in which no argument is NULL. `count(*)` counts every row.',
  examples: [
    { sql: 'SELECT count(x) FROM VALUES (4), (NULL), (4) AS t(x)', result: '2' },
    { sql: 'SELECT count(DISTINCT x) FROM VALUES (4), (NULL), (4) AS t(x)', result: '1' },
  ],
  overloads: [
    aggregateOverload({
      args: [ANY],
      rest: ANY,
      returns: BIGINT,
      nullable: false,
      fold(layout) {
        const rows = layout.count();
        return {
          update: () => {},
          merge: () => {},
          result: (state) => typed(narrow(state.number(rows), { min: 0, max: maxCount(layout) }), BIGINT),
        };
      },
    }),
  ],
});
