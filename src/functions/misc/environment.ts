import { narrow } from '../../emit/value.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import { BIGINT, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarFunction } from '../scalar.ts';
import type { Binder, Documented } from '../signature.ts';

/** Defines a function without arguments whose value is known when the statement is resolved. */
function defineFact(documented: Omit<Documented, 'parameters'>, value: (binder: Binder) => Literal): ScalarFunction {
  const overloads = [overload({ args: [], rewrite: (_, binder) => value(binder) })];
  return defineScalar({ ...documented, parameters: [], overloads });
}

export const currentUser = defineFact(
  {
    name: 'current_user',
    aliases: ['user', 'session_user'],
    summary: "The name of the session's user.",
    examples: [{ sql: 'SELECT current_user() = session_user()', result: 'true' }],
  },
  ({ session }) => literal(session.user, STRING),
);

export const currentSchema = defineFact(
  {
    name: 'current_schema',
    aliases: ['current_database'],
    summary: 'The database that `USE` chose.',
    examples: [{ sql: 'SELECT current_schema()', result: 'default' }],
    display: () => 'current_schema()',
  },
  ({ session }) => literal(session.database, STRING),
);

export const currentCatalog = defineFact(
  {
    name: 'current_catalog',
    summary: 'The name of the one catalog.',
    examples: [{ sql: 'SELECT current_catalog()', result: 'spark_catalog' }],
  },
  () => literal('spark_catalog', STRING),
);

export const version = defineFact(
  {
    name: 'version',
    summary: 'The release of Spark whose answers Firesteel gives, and its own name where Spark has a revision.',
    examples: [{ sql: 'SELECT version()', result: '4.1.0 Firesteel' }],
  },
  () => literal('4.1.0 Firesteel', STRING),
);

export const sparkPartitionId = defineFact(
  {
    name: 'spark_partition_id',
    summary:
      "The number of the row's partition, from 0. There is one until `repartition` or a REPARTITION hint makes more.",
    examples: [{ sql: 'SELECT spark_partition_id()', result: '0' }],
    display: () => 'SPARK_PARTITION_ID()',
  },
  () => literal(0, INT),
);

// Over files, the optimizer replaces or refuses these calls. What is left is Spark's value for an unknown file.
export const inputFileName = defineScalar({
  name: 'input_file_name',
  parameters: [],
  summary: 'The URL of the file that the row is read from. It is empty for a table in memory, and after grouping.',
  examples: [{ sql: 'SELECT length(input_file_name())', result: '0' }],
  overloads: [overload({ args: [], returns: STRING, nullable: false, run: () => '' })],
});

export const inputFileBlock = ['input_file_block_start', 'input_file_block_length'].map((name) =>
  defineScalar({
    name,
    parameters: [],
    summary: 'It is -1 for a table in memory, and not supported over files.',
    examples: [{ sql: `SELECT ${name}()`, result: '-1' }],
    overloads: [overload({ args: [], returns: BIGINT, nullable: false, run: () => -1n })],
  }),
);

export const monotonicallyIncreasingId = defineScalar({
  name: 'monotonically_increasing_id',
  parameters: [],
  summary: "A number that is unique to the row and rises in the input's order. There may be gaps.",
  examples: [{ sql: 'SELECT monotonically_increasing_id()', result: '0' }],
  volatile: true,
  overloads: [
    overload({
      args: [],
      returns: BIGINT,
      emit: (_, site) => narrow(site.rowPosition(), { min: 0, max: Number.MAX_SAFE_INTEGER }),
    }),
  ],
});
