// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/** Undoes `aes_encrypt`, given the same key, mode and `aad`. */
export const aes_decrypt = bind<
  | [bytes: Input, key: Input, mode?: Input, padding?: Input, aad?: Input]
  | [bytes: Input, key: Input, named: { mode?: Input; padding?: Input; aad?: Input }]
>('aes_decrypt', {
  parameters: ['bytes', 'key', 'mode', 'padding', 'aad'],
  required: 2,
});

/**
 * Encrypts with a key of 16, 24 or 32 bytes, in the mode GCM (the default), CBC or ECB. The IV is random unless it is
 * given, and is put before the result. `aad` is further data that GCM authenticates.
 */
export const aes_encrypt = bind<
  | [bytes: Input, key: Input, mode?: Input, padding?: Input, iv?: Input, aad?: Input]
  | [bytes: Input, key: Input, named: { mode?: Input; padding?: Input; iv?: Input; aad?: Input }]
>('aes_encrypt', {
  parameters: ['bytes', 'key', 'mode', 'padding', 'iv', 'aad'],
  required: 2,
});

/** Gives NULL if the condition is true, and otherwise fails the query. */
export const assert_true = bind<
  | [condition: Input, message?: Value]
  | [condition: Input, named: { message?: Value; errMsg?: Value }]
>('assert_true', {
  parameters: ['condition', 'message'],
  text: [1],
  required: 1,
});

/** The bit, from 0, that stands for an integer in the bitmap of its bucket. */
export const bitmap_bit_position = bind<[value: Input]>('bitmap_bit_position', { parameters: ['value'] });

/** Which bitmap of 32,768 bits an integer belongs in. Those of positive integers are numbered from 1. */
export const bitmap_bucket_number = bind<[value: Input]>('bitmap_bucket_number', { parameters: ['value'] });

/** The number of bits that are set in a binary. */
export const bitmap_count = bind<[bitmap: Input]>('bitmap_count', { parameters: ['bitmap'] });

/** The name of the one catalog. */
export const current_catalog = bind<[]>('current_catalog', { parameters: [] });

/** The database that `USE` chose. */
export const current_database = bind<[]>('current_database', { parameters: [] });

/** The database that `USE` chose. */
export const current_schema = bind<[]>('current_schema', { parameters: [] });

/** The name of the session's user. */
export const current_user = bind<[]>('current_user', { parameters: [] });

/** It is -1 for a table in memory, and not supported over files. */
export const input_file_block_length = bind<[]>('input_file_block_length', { parameters: [] });

/** It is -1 for a table in memory, and not supported over files. */
export const input_file_block_start = bind<[]>('input_file_block_start', { parameters: [] });

/** The URL of the file that the row is read from. It is empty for a table in memory, and after grouping. */
export const input_file_name = bind<[]>('input_file_name', { parameters: [] });

/** A number that is unique to the row and rises in the input's order. There may be gaps. */
export const monotonically_increasing_id = bind<[]>('monotonically_increasing_id', { parameters: [] });

/** Fails the query with the message. */
export const raise_error = bind<[message: Value]>('raise_error', { parameters: ['message'], text: [0] });

/** A constant number of random letters and digits. A constant seed makes them repeatable. */
export const randstr = bind<
  | [length: Value, seed?: Value]
  | [length: Value, named: { seed?: Value }]
>('randstr', {
  parameters: ['length', 'seed'],
  text: [0, 1],
  required: 1,
});

/** The name of the session's user. */
export const session_user = bind<[]>('session_user', { parameters: [] });

/** The elements in random order. A constant seed makes it repeatable, though not the same as in Spark. */
export const shuffle = bind<
  | [array: Input, seed?: Value]
  | [array: Input, named: { seed?: Value }]
>('shuffle', {
  parameters: ['array', 'seed'],
  text: [1],
  required: 1,
});

/** The number of the row's partition, from 0. There is one until `repartition` or a REPARTITION hint makes more. */
export const spark_partition_id = bind<[]>('spark_partition_id', { parameters: [] });

/** As `aes_decrypt`, but gives NULL where that fails. */
export const try_aes_decrypt = bind<
  | [bytes: Input, key: Input, mode?: Input, padding?: Input, aad?: Input]
  | [bytes: Input, key: Input, named: { mode?: Input; padding?: Input; aad?: Input }]
>('try_aes_decrypt', {
  parameters: ['bytes', 'key', 'mode', 'padding', 'aad'],
  required: 2,
});

/** The name of the session's user. */
export const user = bind<[]>('user', { parameters: [] });

/** A random UUID of version 4. A constant seed makes the values repeatable, though not the same as in Spark. */
export const uuid = bind<
  | [seed?: Value]
  | [named: { seed?: Value }]
>('uuid', {
  parameters: ['seed'],
  text: [0],
  required: 0,
});

/** The release of Spark whose answers Firesteel gives, and its own name where Spark has a revision. */
export const version = bind<[]>('version', { parameters: [] });
