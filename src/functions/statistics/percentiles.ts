import { negativeFrequency } from '../../errors/conditions/statistics.ts';
import { type AggregateCall, type Expr, literal } from '../../plan/expr.ts';
import {
  arrayType,
  DAY_TIME_INTERVAL,
  type DataType,
  DOUBLE,
  INT,
  isAnsiInterval,
  isNumeric,
  STRING,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { type Accumulator, type AggregateFunction, aggregateOverload, defineAggregate } from '../aggregate.ts';
import { constantOf, requireWithin } from '../constants.ts';
import type { Binder } from '../signature.ts';
import { INTEGRAL_OR_NULL, typeClass } from '../type-classes.ts';
import { fromDouble, MEASURE, type Measure, toDouble } from './doubles.ts';
import { type Ranked, Sample, WeightedSample } from './sample.ts';

const QUANTITY = typeClass<Measure>(
  'a number or an interval',
  (type) => isNumeric(type) || isAnsiInterval(type),
  DOUBLE,
);
const FRACTIONS = typeClass('a fraction or an array of them', () => false, DOUBLE, arrayType(DOUBLE));

type Method = (sample: Ranked, fraction: number) => number;

function interpolated(sample: Ranked, fraction: number): number {
  const position = (sample.size - 1) * fraction;
  const [lower, higher] = [Math.floor(position), Math.ceil(position)];
  const low = sample.at(lower);
  const high = higher === lower ? low : sample.at(higher);
  return low === high ? low : (higher - position) * low + (position - lower) * high;
}

/** The first value that has at least this fraction of the values at or before it. */
function discrete(sample: Ranked, fraction: number): number {
  return sample.at(Math.max(Math.ceil(sample.size * fraction) - 1, 0));
}

function descending(method: Method): Method {
  return (sample, fraction) => method({ size: sample.size, at: (rank) => sample.at(sample.size - 1 - rank) }, fraction);
}

function resultOf({ type }: AggregateCall, fractions: Datum, method: Method): (sample: Ranked) => Datum {
  const convert = fromDouble(type.kind === 'array' ? type.element : type);
  if (typeof fractions === 'number') return (sample) => (sample.size > 0 ? convert(method(sample, fractions)) : null);
  const list = fractions as readonly number[];
  return (sample) =>
    sample.size > 0 && list.length > 0 ? list.map((fraction) => convert(method(sample, fraction))) : null;
}

class Percentile implements Accumulator<[Measure]> {
  private readonly sample = new Sample();
  private readonly convert: (value: Measure) => number;
  private readonly finish: (sample: Ranked) => Datum;

  constructor(convert: (value: Measure) => number, finish: (sample: Ranked) => Datum) {
    this.convert = convert;
    this.finish = finish;
  }

  add(value: Measure): void {
    this.sample.add(typeof value === 'number' ? value : this.convert(value));
  }

  result(): Datum {
    return this.finish(this.sample);
  }
}

function percentiles(call: AggregateCall, fractions: Datum, method: Method): () => Percentile {
  const [convert, finish] = [toDouble(call.args[0].type), resultOf(call, fractions, method)];
  return () => new Percentile(convert, finish);
}

function weightedPercentiles(call: AggregateCall): () => Accumulator<[Measure, Datum, Measure]> {
  const finish = resultOf(call, constantOf(call.args[1]), interpolated);
  return () => {
    const sample = new WeightedSample();
    return {
      add(value, _, frequency) {
        if (frequency < 0) throw negativeFrequency(Number(frequency));
        sample.add(Number(value), Number(frequency));
      },
      result: () => finish(sample),
    };
  };
}

/** Numbers are cast here, in generated code, so that no BigInt is made for a row. */
function asDoubles([value, ...rest]: readonly Expr[], binder: Binder): Expr[] {
  return [isNumeric(value.type) ? binder.cast(value, DOUBLE) : value, ...rest];
}

function checkingFractions(position: number): typeof asDoubles {
  return (args, binder) => {
    requireWithin(args[position], 'percentage', 0, 1, binder);
    return asDoubles(args, binder);
  };
}

function exactType({ type }: Expr): DataType {
  if (!isAnsiInterval(type)) return DOUBLE;
  return type.kind === 'yearMonthInterval' ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL;
}

function oneForEach(fractions: Expr, type: DataType): DataType {
  return fractions.type.kind === 'array' ? arrayType(type, false) : type;
}

const VALUES = 'FROM VALUES (10), (20), (40), (80) AS t(x)';

export const median = defineAggregate({
  name: 'median',
  parameters: ['col'],
  summary: 'The middle value, or the mean of the middle two.',
  examples: [{ sql: `SELECT median(x) ${VALUES}`, result: '30.0' }],
  overloads: [
    aggregateOverload({
      args: [QUANTITY],
      coerce: asDoubles,
      returns: ([value]) => exactType(value),
      accumulate: (call) => percentiles(call, 0.5, interpolated),
    }),
  ],
});

export const percentile = defineAggregate({
  name: 'percentile',
  parameters: ['col', 'percentage', 'frequency'],
  summary:
    'The exact percentile at a fraction, or at each of an array of them, interpolated. A row counts `frequency` times.',
  examples: [
    { sql: `SELECT percentile(x, array(0.25, 1)) ${VALUES}`, result: '[17.5,80.0]' },
    { sql: 'SELECT percentile(x, 0.5, n) FROM VALUES (1, 5), (9, 2) AS t(x, n)', result: '1.0' },
  ],
  overloads: [
    aggregateOverload({
      args: [QUANTITY, FRACTIONS, INTEGRAL_OR_NULL],
      defaults: [literal(1, INT)],
      constants: [1],
      coerce: checkingFractions(1),
      returns: ([value, fractions]) => oneForEach(fractions, exactType(value)),
      accumulate(call) {
        const [, fractions, frequency] = call.args;
        const once = frequency.kind === 'literal' && Number(frequency.value) === 1;
        return once ? percentiles(call, constantOf(fractions), interpolated) : weightedPercentiles(call);
      },
    }),
  ],
});

function withinGroup(name: string, method: Method, summary: string, result: string): AggregateFunction {
  return defineAggregate({
    name,
    parameters: ['percentage'],
    summary,
    examples: [{ sql: `SELECT ${name}(0.25) WITHIN GROUP (ORDER BY x DESC) ${VALUES}`, result }],
    withinGroup: 'argument',
    overloads: [
      aggregateOverload({
        args: [QUANTITY, STRING, FRACTIONS],
        constants: [1, 2],
        coerce: checkingFractions(2),
        returns: ([value, , fractions]) => oneForEach(fractions, exactType(value)),
        accumulate: (call) =>
          percentiles(
            call,
            constantOf(call.args[2]),
            constantOf(call.args[1]) === 'desc' ? descending(method) : method,
          ),
      }),
    ],
  });
}

export const percentileCont = withinGroup(
  'percentile_cont',
  interpolated,
  'The percentile of the WITHIN GROUP key, interpolated between its values.',
  '50.0',
);

export const percentileDisc = withinGroup(
  'percentile_disc',
  discrete,
  'The first value of the WITHIN GROUP key that has this fraction of the rows at or before it.',
  '80.0',
);

export const approxPercentile = defineAggregate({
  name: 'approx_percentile',
  aliases: ['percentile_approx'],
  parameters: ['col', 'percentage', 'accuracy'],
  summary: 'The least value that has this fraction of the values at or below it. It is exact, whatever the `accuracy`.',
  examples: [{ sql: `SELECT approx_percentile(x, array(0.5, 0.6)) ${VALUES}`, result: '[20,40]' }],
  overloads: [
    aggregateOverload({
      args: [MEASURE, FRACTIONS, INTEGRAL_OR_NULL],
      defaults: [literal(10000, INT)],
      constants: [1, 2],
      coerce(args, binder) {
        requireWithin(args[2], 'accuracy', 1, 2 ** 31 - 1, binder);
        requireWithin(args[1], 'percentage', 0, 1, binder);
        return args;
      },
      returns: ([value, fractions]) => oneForEach(fractions, value.type),
      accumulate: (call) => percentiles(call, constantOf(call.args[1]), discrete),
    }),
  ],
});
