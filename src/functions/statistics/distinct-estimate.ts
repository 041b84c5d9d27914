// `approx_count_distinct` is two steps: a scalar one that hashes each value, and an aggregate of what that gives.

import type { Block } from '../../emit/block.ts';
import { bind, type Code, js, newName } from '../../emit/code.ts';
import { datumOf, narrow, nullValue, typed, utf8Of } from '../../emit/value.ts';
import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { type AggregateCall, type Expr, literal } from '../../plan/expr.ts';
import { BIGINT, BINARY, containsType, DOUBLE, INT, STRING } from '../../types/data-type.ts';
import {
  type Accumulator,
  aggregateOverload,
  defineAggregate,
  type Fold,
  type StateLayout,
  type StateRow,
} from '../aggregate.ts';
import { constantOf } from '../constants.ts';
import { emitHash, XXHASH } from '../hashing/emit-hash.ts';
import { defineScalar, overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { ENTRY_BOUNDS, entryOfHash, HyperLogLog, LEAST_BITS, MOST_BITS } from './hyperloglog.ts';

/** The relative standard deviation is this over the square root of the number of registers. */
const DEVIATION_FACTOR = 1.106;

export const hyperLogLogEntry = defineScalar({
  name: 'hyperloglog_entry',
  internal: true,
  parameters: ['value', 'bits'],
  summary: "The register and the rank that a value's hash has in a sketch.",
  examples: [],
  // Spark's aggregate hashes for itself.
  sparkSql: ([value], _, spark) => spark.inAnyMode(value),
  overloads: [
    overload({
      args: [ANY, INT],
      returns: INT,
      emit([value, bits], { block }) {
        const hash = emitHash(XXHASH, value, XXHASH.seed, block);
        return narrow(js`${entryOfHash}(${hash}, ${datumOf(bits)})`, ENTRY_BOUNDS);
      },
    }),
  ],
});

function sketchesOf({ args }: AggregateCall): HyperLogLog {
  return new HyperLogLog(constantOf(args[1]) as number);
}

function sketchFold(layout: StateLayout, call: AggregateCall): Fold {
  const sketches = bind(sketchesOf(call), 'sketches');
  const slot = layout.value(nullValue(BINARY));
  const sketchIn = (state: StateRow, block: Block): Code => {
    const sketch = state.read(slot, block);
    const { bytes, start, end } = utf8Of(sketch, block);
    return js`${bytes}, ${start}, ${sketch.isNull} ? ${start} : ${end}`;
  };
  const add = (state: StateRow, entry: Code, block: Block): void => {
    const sketch = sketchIn(state, block);
    const full = block.when(js`!${sketches}.add(${sketch}, ${entry})`);
    const bytes = full.constant('grown', js`${sketches}.grown(${sketch}, ${entry})`);
    state.write(
      slot,
      typed({ form: 'utf8', bytes, start: js`0`, end: js`${bytes}.length`, ascii: false }, BINARY),
      full,
    );
  };
  return {
    update: (state, [entry], block) => add(state, datumOf(entry), block),
    merge(state, other, block) {
      const entry = newName('entry');
      add(state, entry, block.open(js`for (const ${entry} of ${sketches}.entries(${sketchIn(other, block)}))`));
    },
    result(state, block) {
      const estimate = block.constant('estimate', js`${sketches}.estimate(${sketchIn(state, block)})`);
      return typed(narrow(estimate, { min: 0, max: Number.MAX_SAFE_INTEGER }), BIGINT);
    },
  };
}

function sketchAccumulators(call: AggregateCall): () => Accumulator<[number]> {
  const [sketches, empty] = [sketchesOf(call), Buffer.alloc(0)];
  return () => {
    let sketch = empty;
    return {
      add(entry) {
        if (sketches.add(sketch, 0, sketch.length, entry)) return;
        sketch = Buffer.from(sketches.grown(sketch, 0, sketch.length, entry));
      },
      result: () => BigInt(sketches.estimate(sketch, 0, sketch.length)),
    };
  };
}

export const hyperLogLog = defineAggregate({
  name: 'hyperloglog',
  internal: true,
  parameters: ['entry', 'bits'],
  summary: 'Estimates the number of distinct values from their entries.',
  examples: [],
  sparkSql([value], { args: [, bits] }, spark) {
    const deviation = DEVIATION_FACTOR / 2 ** (((constantOf(bits) as number) - 0.5) / 2);
    return `approx_count_distinct(${value}, ${spark.write(literal(deviation, DOUBLE))})`;
  },
  overloads: [
    aggregateOverload({
      args: [INT, INT],
      returns: BIGINT,
      nullable: false,
      fold: (layout, _, call) => sketchFold(layout, call),
      // As a fold, a sliding window would leave a sketch behind for each row.
      accumulate: sketchAccumulators,
    }),
  ],
});

function estimateDistinct([value, deviation]: readonly Expr[], binder: Binder): Expr {
  const bits = Math.ceil(2 * Math.log2(DEVIATION_FACTOR / Number(constantOf(deviation))));
  if (!(bits >= LEAST_BITS && bits <= MOST_BITS)) {
    throw invalidParameterValue(binder.calledAs, 'the relative deviation must be from 0.0003 to 0.39');
  }
  const hashable = containsType(value.type, ({ kind }) => kind === 'map') ? binder.cast(value, STRING) : value;
  const precision = literal(bits, INT);
  return binder.call('hyperloglog', [binder.call('hyperloglog_entry', [hashable, precision]), precision]);
}

export const approxCountDistinct = defineAggregate({
  name: 'approx_count_distinct',
  parameters: ['expr', 'relativeSD'],
  summary: 'Estimates the number of distinct values that are not NULL, with the given relative standard deviation.',
  examples: [{ sql: "SELECT approx_count_distinct(x) FROM VALUES ('a'), ('b'), (NULL), ('a') AS t(x)", result: '2' }],
  display: ([value]) => `approx_count_distinct(${value})`,
  overloads: [
    aggregateOverload({
      args: [ANY, DOUBLE],
      defaults: [literal(0.05, DOUBLE)],
      constants: [1],
      rewrite: estimateDistinct,
    }),
  ],
});
