import type { Field } from '../../src/types/data-type.ts';
import { flatten, type Many, type OneOrMore, withOptions } from '../arguments.ts';
import { DataFrame } from '../frame/data-frame.ts';
import { parseName } from '../names.ts';
import type { SparkSession } from '../session.ts';
import { type StructType, toFields } from '../types/index.ts';
import type { OptionValue, OptionValues } from './format-options.ts';
import { FormatOptions } from './format-options.ts';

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
export class DataFrameReader extends FormatOptions {
  readonly #session: SparkSession;
  #schema: readonly Field[] | undefined;

  constructor(session: SparkSession) {
    super();
    this.#session = session;
  }

  schema(schema: StructType | string): this {
    this.#schema = toFields(schema);
    return this;
  }

  load(
    path: OneOrMore<string> = [],
    { format, schema, ...options }: ReadOptions & Readonly<{ format?: string }> = {},
  ): DataFrame {
    if (format !== undefined) this.format(format);
    if (schema !== undefined) this.schema(schema);
    this.options(options as OptionValues);
    const { path: named = [], ...chosen } = this.chosen;
    return new DataFrame(this.#session, {
      kind: 'read',
      paths: flatten([path, named]),
      schema: this.#schema,
      ...chosen,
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
