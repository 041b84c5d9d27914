import { type AggregateCall, type Expr, type Invocation, literal } from '../../plan/expr.ts';
import { directedComparator } from '../../runtime/ordering.ts';
import { checkedInterval } from '../../runtime/postgres/intervals.ts';
import { arrayType, CALENDAR_INTERVAL, decimalType, isIntegral, STRING } from '../../types/data-type.ts';
import type { CalendarInterval, Datum } from '../../types/datum.ts';
import { BARE_NUMERIC, JSON_TEXT, JSONB } from '../../types/postgres-types.ts';
import { type AggregateFunction, type AggregateOverload, aggregateOverload, defineAggregate } from '../aggregate.ts';
import { oneOf } from '../datetime/parameters.ts';
import type { Binder, SparkWriter } from '../signature.ts';
import { ANY, typeClass } from '../type-classes.ts';
import { INTERVAL } from './arithmetic.ts';
import { convert, relabel } from './conversion.ts';

function otherwiseSpark(name: string): AggregateOverload {
  return aggregateOverload({ args: [ANY], rewrite: (args, binder) => binder.call(name, args) });
}

function extreme(name: 'min' | 'max', result: string): AggregateFunction {
  return defineAggregate({
    name,
    parameters: ['value'],
    summary: `As Spark's \`${name}\`, and also for intervals.`,
    examples: [{ sql: `SELECT ${name}(x)::text FROM VALUES (INTERVAL '1 mon'), (INTERVAL '31 days') AS t(x)`, result }],
    overloads: [
      aggregateOverload({
        args: [INTERVAL],
        rewrite: ([value], binder) =>
          binder.call(`${name}_by`, [value, binder.call('pg_catalog.interval_span', [value])]),
      }),
      otherwiseSpark(name),
    ],
  });
}

function mean(args: readonly Expr[], binder: Binder): Expr {
  const total = binder.call('pg_catalog.sum', args);
  const dividend = isIntegral(total.type) ? convert(total, BARE_NUMERIC, binder) : total;
  return binder.call('pg_catalog./', [dividend, binder.call('count', args)]);
}

/** Spark's `collect_list` skips NULLs and takes no order, so it collects each value in a struct with its sort keys. */
function arrayAggInSpark(_: readonly string[], call: Invocation, spark: SparkWriter): string {
  const {
    args: [value],
    distinct,
    orderBy,
  } = call as AggregateCall;
  const keys = distinct && orderBy.length === 0 ? [{ expr: value, descending: false, nullsFirst: false }] : orderBy;
  const members = [value, ...keys.map(({ expr }) => expr)].map((expr, i) => `'f${i}', ${spark.write(expr)}`);
  const items = `collect_list(${distinct ? 'DISTINCT ' : ''}named_struct(${members.join(', ')}))${spark.clauses()}`;
  const tests = keys.flatMap(({ descending, nullsFirst }, i) => {
    const [a, b] = [`a.f${i + 1}`, `b.f${i + 1}`];
    return [
      `WHEN isnull(${a}) != isnull(${b}) THEN if(isnull(${a}) = ${nullsFirst}, -1, 1)`,
      `WHEN ${a} != ${b} THEN if((${a} > ${b}) = ${descending}, -1, 1)`,
    ];
  });
  const sorted = keys.length > 0 ? `array_sort(${items}, (a, b) -> CASE ${tests.join(' ')} ELSE 0 END)` : items;
  return `if(size(${items}) > 0, ${sorted}.f0, NULL)`;
}

export const aggregates = [
  defineAggregate({
    name: 'array_agg',
    parameters: ['value'],
    summary: 'An array of the values, NULLs included, or NULL for no rows.',
    examples: [{ sql: 'SELECT array_agg(x ORDER BY x) FROM VALUES (3), (NULL), (1) AS t(x)', result: '[1,3,null]' }],
    withinGroup: 'order',
    sparkSql: arrayAggInSpark,
    overloads: [
      aggregateOverload({
        args: [ANY],
        returns: ([value]) => arrayType(value.type),
        nulls: 'handle',
        accumulate({ args, distinct, orderBy }) {
          // PostgreSQL finds distinct values by sorting them, and queries rely on that.
          const compare =
            distinct &&
            orderBy.length === 0 &&
            directedComparator(args[0].type, { descending: false, nullsFirst: false });
          return () => {
            const items: Datum[] = [];
            return {
              add: (item) => void items.push(item),
              result: () => (items.length === 0 ? null : compare ? items.toSorted(compare) : items.slice()),
            };
          };
        },
      }),
    ],
  }),
  defineAggregate({
    name: 'json_agg',
    aliases: ['jsonb_agg'],
    parameters: ['value'],
    summary: 'A JSON array of the values, or NULL for no rows.',
    examples: [{ sql: 'SELECT json_agg(x ORDER BY x) FROM VALUES (3), (NULL), (1) AS t(x)', result: '[1, 3, null]' }],
    withinGroup: 'order',
    overloads: [
      aggregateOverload({
        args: [ANY],
        rewrite(args, binder) {
          const text = (value: string): Expr => literal(value, STRING);
          const items = binder.call('pg_catalog.array_agg', [binder.call('pg_catalog.to_json', args)]);
          const json = binder.call('concat', [
            text('['),
            binder.call('array_join', [items, text(', '), text('null')]),
            text(']'),
          ]);
          return binder.calledAs === 'jsonb_agg' ? convert(json, JSONB, binder) : relabel(json, JSON_TEXT);
        },
      }),
    ],
  }),
  defineAggregate({
    name: 'sum',
    parameters: ['value'],
    summary: 'The total of numbers or intervals. BIGINTs give a decimal, which does not overflow.',
    examples: [
      {
        sql: 'SELECT sum(x) FROM VALUES (9000000000000000000), (9000000000000000000) AS t(x)',
        result: '18000000000000000000',
      },
    ],
    overloads: [
      aggregateOverload({
        args: [oneOf('bigint')],
        rewrite: ([value], binder) => binder.call('sum', [binder.cast(value, decimalType(19, 0))]),
      }),
      aggregateOverload({
        args: [typeClass('numeric', ({ postgres }) => postgres === BARE_NUMERIC.postgres)],
        rewrite(args, binder) {
          const total = binder.call('sum', args);
          return relabel(total, { ...total.type, postgres: BARE_NUMERIC.postgres });
        },
      }),
      aggregateOverload({
        args: [INTERVAL],
        returns: CALENDAR_INTERVAL,
        accumulate: () => () => {
          let total: CalendarInterval | null = null;
          return {
            add(next) {
              total = total
                ? checkedInterval(total.months + next.months, total.days + next.days, total.micros + next.micros)
                : next;
            },
            result: () => total,
          };
        },
      }),
      otherwiseSpark('sum'),
    ],
  }),
  defineAggregate({
    name: 'avg',
    parameters: ['value'],
    summary: 'The mean of numbers or intervals. Integers and decimals give a decimal.',
    examples: [{ sql: 'SELECT avg(x) FROM VALUES (1), (2) AS t(x)', result: '1.5000000000000000' }],
    overloads: [
      aggregateOverload({
        args: [oneOf('tinyint', 'smallint', 'int', 'bigint', 'decimal', 'calendarInterval')],
        rewrite: mean,
      }),
      otherwiseSpark('avg'),
    ],
  }),
  extreme('min', '1 mon'),
  extreme('max', '31 days'),
];
