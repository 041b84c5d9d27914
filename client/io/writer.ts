import type { Options } from '../../src/plan/unresolved/node.ts';
import type { SaveMode, Statement } from '../../src/plan/unresolved/statement.ts';
import { type ActionOptions, flatten, type Many, type OneOrMore } from '../arguments.ts';
import { illegalArgument, SparkException } from '../errors.ts';
import type { DataFrame } from '../frame/data-frame.ts';
import { parseName } from '../names.ts';
import type { OptionValue, OptionValues } from './format-options.ts';
import { FormatOptions } from './format-options.ts';

/** What to do if the destination exists. The default is `error`. */
export type WriteMode = SaveMode | 'errorifexists' | 'default';

/** Any other member is one of Spark's options for the format. */
export interface WriteOptions extends ActionOptions {
  readonly format?: string;
  readonly mode?: WriteMode;
  readonly partitionBy?: OneOrMore<string>;
  readonly header?: boolean | string;
  readonly compression?: string;
  readonly [option: string]: OptionValue | readonly string[] | AbortSignal;
}

const MODES: ReadonlyMap<string, SaveMode> = new Map([
  ['error', 'error'],
  ['errorifexists', 'error'],
  ['default', 'error'],
  ['append', 'append'],
  ['overwrite', 'overwrite'],
  ['ignore', 'ignore'],
]);

/** `df.write`. A path is the server's, and becomes a folder with a `part-*` file for each partition. */
export class DataFrameWriter extends FormatOptions {
  readonly #frame: DataFrame;
  #mode: SaveMode = 'error';
  #partitionBy: readonly string[] = [];

  constructor(frame: DataFrame) {
    super();
    this.#frame = frame;
  }

  mode(name: WriteMode): this {
    const mode = MODES.get(name.toLowerCase());
    if (!mode)
      throw illegalArgument(
        `There is no mode ${JSON.stringify(name)}. The modes are ${[...new Set(MODES.values())].join(', ')}.`,
        'INVALID_SAVE_MODE',
      );
    this.#mode = mode;
    return this;
  }

  /** Puts the rows of each value in a `column=value` folder. */
  partitionBy(...columns: Many<string>): this {
    this.#partitionBy = flatten(columns);
    return this;
  }

  /** These three only lay out Spark's files. Like their clauses in SQL, they change nothing here. */
  bucketBy(_buckets: number, ..._columns: Many<string>): this {
    return this;
  }

  sortBy(..._columns: Many<string>): this {
    return this;
  }

  clusterBy(..._columns: Many<string>): this {
    return this;
  }

  async save(given?: string, options: WriteOptions = {}): Promise<void> {
    const { location, ...destination } = this.#destination(options);
    const path = given ?? location;
    if (path === undefined) throw illegalArgument('Give the path to write to.');
    await this.#run({ kind: 'writeFiles', ...destination, path, mode: this.#mode }, options);
  }

  csv(path: string, options?: WriteOptions): Promise<void> {
    return this.format('csv').save(path, options);
  }

  json(path: string, options?: WriteOptions): Promise<void> {
    return this.format('json').save(path, options);
  }

  parquet(path: string, options?: WriteOptions): Promise<void> {
    return this.format('parquet').save(path, options);
  }

  text(path: string, options?: WriteOptions): Promise<void> {
    return this.format('text').save(path, options);
  }

  /** Makes a table that all sessions share. In the mode `append`, columns are matched by name. */
  async saveAsTable(table: string, options: WriteOptions = {}): Promise<void> {
    const create = { kind: 'createTable', name: parseName(table), ...this.#destination(options) } as const;
    const mode = this.#mode;
    try {
      await this.#run(
        { ...create, onExisting: mode === 'overwrite' ? 'replace' : mode === 'ignore' ? mode : 'error' },
        options,
      );
    } catch (thrown) {
      const exists = thrown instanceof SparkException && thrown.condition === 'TABLE_OR_VIEW_ALREADY_EXISTS';
      if (mode !== 'append' || !exists) throw thrown;
      await this.#run(
        { kind: 'insert', table: create.name, query: create.query, overwrite: false, byName: true },
        options,
      );
    }
  }

  /** Adds the rows to a table that exists, matching columns by position. */
  async insertInto(
    table: string,
    options: boolean | (Readonly<{ overwrite?: boolean }> & ActionOptions) = {},
  ): Promise<void> {
    const given = typeof options === 'boolean' ? { overwrite: options } : options;
    const { overwrite = this.#mode === 'overwrite' } = given;
    await this.#run({ kind: 'insert', table: parseName(table), query: this.#frame.plan, overwrite }, given);
  }

  #destination({ format, mode, partitionBy, signal: _, ...options }: WriteOptions): Destination {
    if (format !== undefined) this.format(format);
    if (mode !== undefined) this.mode(mode);
    if (partitionBy !== undefined) this.partitionBy(partitionBy);
    this.options(options as OptionValues);
    const { path: location, ...chosen } = this.chosen;
    return { query: this.#frame.plan, partitionBy: this.#partitionBy, location, ...chosen };
  }

  async #run(command: Statement, { signal }: ActionOptions): Promise<void> {
    await this.#frame.sparkSession.connection.json({ command }, { signal });
  }
}

type Destination = Readonly<{
  query: DataFrame['plan'];
  format: string;
  partitionBy: readonly string[];
  options: Options;
  location: string | undefined;
}>;
