// HyperLogLog with Spark's hash and register layout.
import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { ifElse, isCall, predicate } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { BIGINT, containsType, DOUBLE, INT, STRING } from '../../types/data-type.ts';
import { type Accumulator, aggregateOverload, defineAggregate } from '../aggregate.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { constantOf } from './doubles.ts';

const [LEAST_BITS, MOST_BITS] = [4, 24];
/** Up to which count, by index bits from 4, linear counting does better (Heule, Nunkesser and Hall, 2013). */
const LINEAR_LIMITS = [10, 20, 40, 80, 220, 400, 900, 1800, 3100, 6500, 11500, 20000, 50000, 120000, 350000];

const hashCell = new BigInt64Array(1);
const hashWords = new Int32Array(hashCell.buffer);

class HyperLogLog implements Accumulator<[bigint]> {
  private readonly bits: number;
  private readonly registers: Uint8Array;

  constructor(bits: number) {
    this.bits = bits;
    this.registers = new Uint8Array(1 << bits);
  }

  add(hash: bigint): void {
    hashCell[0] = hash;
    const { bits, registers } = this;
    const index = hashWords[1] >>> (32 - bits);
    const rest = hashWords[1] << bits;
    const rank = 1 + (rest === 0 ? 32 - bits + Math.clz32(hashWords[0]) : Math.clz32(rest));
    if (rank > registers[index]) registers[index] = rank;
  }

  result(): bigint {
    const size = this.registers.length;
    let [empty, sum] = [0, 0];
    for (const rank of this.registers) {
      if (rank === 0) empty++;
      else sum += 2 ** -rank;
    }
    const linear = size * Math.log(size / empty);
    const scale = ([0.673, 0.697, 0.709][this.bits - LEAST_BITS] ?? 0.7213 / (1 + 1.079 / size)) * size * size;
    const raw = scale / (sum + empty);
    const isSparse = linear <= (LINEAR_LIMITS[this.bits - LEAST_BITS] ?? 0) || raw <= 2.5 * size;
    if (empty > 0 && isSparse) return BigInt(Math.round(linear));
    return BigInt(Math.round(raw >= 5 * size ? raw : scale / (sum + size * emptyWeight(empty / size))));
  }
}

/** Ertl's correction for registers that are still empty. Spark uses tables of measured bias for this range. */
function emptyWeight(share: number): number {
  let weight = share;
  for (let power = share * share, factor = 1; power > 1e-20; power *= power, factor *= 2) weight += power * factor;
  return weight;
}

export const hyperLogLog = defineAggregate({
  name: 'hyperloglog',
  internal: true,
  parameters: ['hash', 'bits'],
  summary: 'Estimates the number of distinct 64-bit hashes.',
  examples: [],
  sparkSql(_, { args: [hash, bits] }, spark) {
    // Spark hashes for itself, so it is given the value that `estimateDistinct` hashed.
    const value = isCall(hash, 'case') && isCall(hash.args[0], 'isnull') ? hash.args[0].args[0] : hash;
    const deviation = 1.106 / 2 ** (((constantOf(bits) as number) - 0.5) / 2);
    return `approx_count_distinct(${spark.write(value)}, ${spark.write(literal(deviation, DOUBLE))})`;
  },
  overloads: [
    aggregateOverload({
      args: [BIGINT, INT],
      returns: BIGINT,
      nullable: false,
      accumulate: (call) => () => new HyperLogLog(constantOf(call.args[1]) as number),
    }),
  ],
});

function estimateDistinct([value, deviation]: readonly Expr[], binder: Binder): Expr {
  const bits = Math.ceil(2 * Math.log2(1.106 / Number(constantOf(deviation))));
  if (!(bits >= LEAST_BITS && bits <= MOST_BITS)) {
    throw invalidParameterValue(binder.calledAs, 'the relative deviation must be from 0.0003 to 0.39');
  }
  const hashable = containsType(value.type, ({ kind }) => kind === 'map') ? binder.cast(value, STRING) : value;
  const hash = ifElse(predicate('isnull', value), literal(null, BIGINT), binder.call('xxhash64', [hashable]));
  return binder.call('hyperloglog', [hash, literal(bits, INT)]);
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
