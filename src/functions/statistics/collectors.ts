import { type AggregateCall, type Expr, literal } from '../../plan/expr.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import { arrayType, BINARY, containsType, type DataType, STRING, VOID } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { type Accumulator, aggregateOverload, defineAggregate } from '../aggregate.ts';
import { constantOf } from '../constants.ts';
import { ANY, exactly, typeClass } from '../type-classes.ts';
import { tallyMaker } from './tally.ts';

function arrayOfFirst([value]: readonly Expr[]): DataType {
  return arrayType(value.type, false);
}

/** Keeps the values that are not NULL, in order. */
function collecting<Item extends Datum>(finish: (items: readonly Item[]) => Datum): () => Accumulator<[Item | null]> {
  return () => {
    const items: Item[] = [];
    return {
      add(item) {
        if (item !== null) items.push(item);
      },
      result: () => finish(items),
    };
  };
}

export const collectList = defineAggregate({
  name: 'collect_list',
  aliases: ['array_agg'],
  parameters: ['expr'],
  summary: "An array of the values that are not NULL, in the input's order.",
  examples: [{ sql: 'SELECT collect_list(x) FROM VALUES (3), (NULL), (1), (3) AS t(x)', result: '[3,1,3]' }],
  display: ([value]) => `collect_list(${value})`,
  overloads: [
    aggregateOverload({
      args: [ANY],
      returns: arrayOfFirst,
      nullable: false,
      accumulate: () => collecting((items) => items.slice()),
    }),
  ],
});

export const collectSet = defineAggregate({
  name: 'collect_set',
  parameters: ['expr'],
  summary: 'An array of the distinct values that are not NULL, in ascending order.',
  examples: [{ sql: 'SELECT collect_set(x) FROM VALUES (3), (NULL), (1), (3) AS t(x)', result: '[1,3]' }],
  overloads: [
    aggregateOverload({
      args: [typeClass<Datum>('a type without maps', (type) => !containsType(type, ({ kind }) => kind === 'map'))],
      returns: arrayOfFirst,
      nullable: false,
      accumulate({ args: [{ type }] }) {
        const [newTally, compare] = [tallyMaker(type), comparatorFor(type)];
        return () => {
          const tally = newTally();
          return {
            add: (value) => tally.add(value),
            result: () => Array.from(tally.counts(), ([value]) => value).sort(compare),
          };
        };
      },
    }),
  ],
});

function joiningText({ args }: AggregateCall): () => Accumulator<[string | null]> {
  const delimiter = (constantOf(args[1]) ?? '') as string;
  return collecting<string>((items) => (items.length > 0 ? items.join(delimiter) : null));
}

function joiningBytes({ args }: AggregateCall): () => Accumulator<[Uint8Array | null]> {
  const delimiter = (constantOf(args[1]) ?? new Uint8Array()) as Uint8Array;
  return collecting<Uint8Array>((items) =>
    items.length > 0 ? Buffer.concat(items.flatMap((item, i) => (i > 0 ? [delimiter, item] : [item]))) : null,
  );
}

const OPTIONAL_DELIMITER = { defaults: [literal(null, VOID)], constants: [1], nulls: 'handle' } as const;

export const listagg = defineAggregate({
  name: 'listagg',
  aliases: ['string_agg'],
  parameters: ['expr', 'delimiter'],
  summary: 'Joins the strings or binaries that are not NULL, in the WITHIN GROUP order if there is one.',
  examples: [
    { sql: "SELECT listagg(x, '-') WITHIN GROUP (ORDER BY x) FROM VALUES ('b'), (NULL), ('a') AS t(x)", result: 'a-b' },
  ],
  withinGroup: 'order',
  overloads: [
    aggregateOverload({
      args: [exactly<Uint8Array>('binary'), BINARY],
      ...OPTIONAL_DELIMITER,
      returns: BINARY,
      accumulate: joiningBytes,
    }),
    aggregateOverload({
      args: [STRING, STRING],
      ...OPTIONAL_DELIMITER,
      returns: STRING,
      accumulate: joiningText,
    }),
  ],
});
