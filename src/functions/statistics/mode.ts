import { datatypeMismatch, nonFoldableArgument } from '../../errors/conditions/calls.ts';
import { modeFlagType } from '../../errors/conditions/statistics.ts';
import { type AggregateCall, type Expr, literal } from '../../plan/expr.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import type { Datum } from '../../types/datum.ts';
import { type Accumulator, aggregateOverload, defineAggregate } from '../aggregate.ts';
import { typeOfFirst } from '../coerce.ts';
import { constantOf } from '../constants.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { tallyMaker } from './tally.ts';

function mostFrequent({ type, args }: AggregateCall): () => Accumulator<[Datum]> {
  const newTally = tallyMaker(type);
  const compare = comparatorFor(type);
  const direction = args.length > 1 && constantOf(args[1]) === 'desc' ? -1 : 1;
  return () => {
    const tally = newTally();
    return {
      add: (value) => tally.add(value),
      result() {
        let [best, most]: [Datum, number] = [null, 0];
        for (const [value, count] of tally.counts()) {
          if (count > most || (count === most && direction * compare(value, best) < 0)) [best, most] = [value, count];
        }
        return best;
      },
    };
  };
}

/** The option is the WITHIN GROUP direction, or a flag that asks for a set result, which this always gives. */
function checkOption([value, option]: readonly Expr[], binder: Binder): Expr[] {
  const given = binder.constant(option);
  if (given === undefined) throw nonFoldableArgument('mode', 'deterministic flag');
  if (given === null) throw datatypeMismatch.variant('UNEXPECTED_NULL', 'mode', 'the flag must not be NULL');
  if (typeof given === 'boolean' || given === 'asc' || given === 'desc') return [value, literal(given, option.type)];
  throw modeFlagType();
}

export const mode = defineAggregate({
  name: 'mode',
  parameters: ['col', 'deterministic'],
  summary: 'The most frequent value. Of several it is the least, or the first in the WITHIN GROUP order.',
  examples: [
    { sql: "SELECT mode(x) FROM VALUES ('b'), ('a'), ('b') AS t(x)", result: 'b' },
    { sql: 'SELECT mode() WITHIN GROUP (ORDER BY x DESC) FROM VALUES (1), (2) AS t(x)', result: '2' },
  ],
  withinGroup: 'argument',
  // Spark's name for the column has the direction reversed.
  display([value, option = 'false']) {
    if (option === 'false') return `mode(${value})`;
    return `mode() WITHIN GROUP (ORDER BY ${value}${option === 'desc' ? '' : ' DESC'})`;
  },
  overloads: [
    aggregateOverload({ args: [ANY], returns: typeOfFirst, accumulate: mostFrequent }),
    aggregateOverload({ args: [ANY, ANY], coerce: checkOption, returns: typeOfFirst, accumulate: mostFrequent }),
  ],
});
