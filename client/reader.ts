import type { Options } from '../src/plan/unresolved/node.ts';
import type { Field } from '../src/types/data-type.ts';
import {
  flatten,
  listOf,
  type Many,
  mergeOptions,
  type OneOrMore,
  type OptionValue,
  type OptionValues,
  parseName,
  withOptions,
} from './arguments.ts';
import { DataFrame } from './data-frame.ts';
import type { SparkSession } from './session.ts';
import { type StructType, toFields } from './types/index.ts';

/** Spark's options for the format, under Spark's names. */
export interface ReadOptions {
  readonly schema?: StructType | string;
  readonly header?: boolean | string;
  readonly inferSchema?: boolean | string;
  readonly sep?: string;
  readonly encoding?: string;
  readonly multiLine?: boolean | string;
  readonly [option: string]: OptionValue | StructType;
}

/** `spark.read`. Paths are the server's; each is a file, a folder or a glob. */
export class DataFrameReader {
  readonly #session: SparkSession;
  #format = 'parquet';
  #schema: readonly Field[] | undefined;
  #options: Options = [];

  constructor(session: SparkSession) {
    this.#session = session;
  }

  format(format: string): this {
    this.#format = format;
    return this;
  }

  schema(schema: StructType | string): this {
    this.#schema = toFields(schema);
    return this;
  }

  option(name: string, value: OptionValue): this {
    return this.options({ [name]: value });
  }

  options(options: OptionValues): this {
    this.#options = mergeOptions(this.#options, options);
    return this;
  }

  load(
    path: OneOrMore<string> = [],
    { format, schema, ...options }: ReadOptions & Readonly<{ format?: string }> = {},
  ): DataFrame {
    if (format !== undefined) this.format(format);
    if (schema !== undefined) this.schema(schema);
    this.options(options as OptionValues);
    const named = this.#options.filter(([name]) => name === 'path');
    return new DataFrame(this.#session, {
      kind: 'read',
      paths: [...listOf(path), ...named.map(([, value]) => value)],
      format: this.#format,
      schema: this.#schema,
      options: this.#options.filter((option) => !named.includes(option)),
    });
  }

  /** Every column is a string unless `inferSchema` or a `schema` is given. */
  csv(path: OneOrMore<string>, options?: ReadOptions): DataFrame {
    return this.format('csv').load(path, options);
  }

  /** A record a line, or with `multiLine` a value a file. Inferred columns come in alphabetical order. */
  json(path: OneOrMore<string>, options?: ReadOptions): DataFrame {
    return this.format('json').load(path, options);
  }

  parquet(...args: Many<string> | [...Many<string>, ReadOptions]): DataFrame {
    const [paths, options] = withOptions<OneOrMore<string>, ReadOptions>(args);
    return this.format('parquet').load(flatten(paths), options);
  }

  /** A row for each line, in the column `value`. */
  text(path: OneOrMore<string>, options?: ReadOptions): DataFrame {
    return this.format('text').load(path, options);
  }

  table(name: string): DataFrame {
    return new DataFrame(this.#session, { kind: 'table', name: parseName(name) });
  }
}
