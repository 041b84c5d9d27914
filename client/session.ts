import { type Table, tableToIPC } from 'apache-arrow';
import { type OrNamed, unnamed, withOptions } from './arguments.ts';
import { activeSession, type Server, SparkSessionBuilder } from './builder.ts';
import { Catalog, within } from './catalog.ts';
import { RuntimeConfig } from './conf.ts';
import { illegalArgument } from './errors.ts';
import { builtIn, literal } from './expressions.ts';
import type { AwaitableDataFrame } from './frame/awaitable.ts';
import { DataFrame } from './frame/data-frame.ts';
import { sqlDataFrame } from './frame/sql-frame.ts';
import type { SqlArguments } from './frame/sql-placeholders.ts';
import { DataFrameReader } from './io/reader.ts';
import { TableValuedFunctions } from './table-functions.ts';
import type { Connection } from './transport/connection.ts';
import { type TypeLike, toFields } from './types/index.ts';
import { UDFRegistration } from './udf/index.ts';
import { localRows } from './values/local-rows.ts';

type Long = number | bigint;
type RangeOptions = Readonly<{ start?: Long; end?: Long; step?: Long; numPartitions?: number }>;
type RangeArguments =
  [start: Long, end?: Long, step?: Long, numPartitions?: number] | [...bounds: Long[], options: RangeOptions];

/** One client's settings, temporary views and cached DataFrames on a server. */
export class SparkSession {
  readonly connection: Connection;
  readonly conf: RuntimeConfig;
  readonly catalog: Catalog;
  readonly udf: UDFRegistration;
  readonly #server: Server;
  #stopped: Promise<void> | undefined;

  /** Use `SparkSession.builder`. */
  constructor(connection: Connection, server: Server) {
    this.connection = connection;
    this.conf = new RuntimeConfig(connection);
    this.catalog = new Catalog(this);
    this.udf = new UDFRegistration(connection);
    this.#server = server;
  }

  static get builder(): SparkSessionBuilder {
    return new SparkSessionBuilder();
  }

  /** The session that a builder last gave, unless it has been stopped. */
  static getActiveSession(): SparkSession | null {
    return activeSession();
  }

  static active(): SparkSession {
    const session = activeSession();
    if (session) return session;
    throw illegalArgument('There is no session yet. Use SparkSession.builder.', 'NO_ACTIVE_OR_DEFAULT_SESSION');
  }

  /** The release of Spark whose behaviour the server has. */
  get version(): Promise<string> {
    return this.connection.json({ sql: 'SELECT version()' }).then(({ rows }) => rows[0][0].split(' ')[0]);
  }

  get udtf(): UDFRegistration {
    return this.udf;
  }

  get tvf(): TableValuedFunctions {
    return new TableValuedFunctions(this);
  }

  get read(): DataFrameReader {
    return new DataFrameReader(this);
  }

  /** A query runs with each action. Any other statement runs once, before whatever is called next; await it to wait. */
  sql(text: string, args?: SqlArguments): AwaitableDataFrame {
    return sqlDataFrame(this, text, args);
  }

  table(name: string): DataFrame {
    return this.read.table(name);
  }

  /** The rows of SHOW TABLES. */
  tables(database?: string): DataFrame {
    return new DataFrame(this, this.sql(`SHOW TABLES${within(database)}`).plan);
  }

  /** The column `id`, from `start` up to but not including `end`. A lone argument is the end. */
  range(...args: RangeArguments): DataFrame {
    const [listed, options] = withOptions<Long | undefined, RangeOptions>(args);
    const given = listed[1] === undefined && options.end === undefined ? [0, listed[0], ...listed.slice(2)] : listed;
    const { start = given[0] ?? 0, end = given[1], step = given[2] ?? 1, numPartitions = given[3] } = options;
    if (end === undefined) throw illegalArgument('A range needs an end.');
    const bounds = [start, end, step, ...(numPartitions === undefined ? [] : [numPartitions])];
    return new DataFrame(this, { kind: 'tableFunction', call: builtIn('range', ...bounds.map(literal)) });
  }

  /**
   * A DataFrame of objects, of arrays, or of an Arrow table. The schema is a type, DDL such as `'id INT, name STRING'`,
   * or only the names. Where types are inferred, whole numbers are BIGINT and nested objects are structs.
   */
  createDataFrame(data: Iterable<unknown> | Table, given?: OrNamed<'schema', TypeLike | readonly string[]>): DataFrame {
    const schema = unnamed('schema', given);
    if (!isArrowTable(data)) return new DataFrame(this, localRows([...data], schema));
    const frame = new DataFrame(this, { kind: 'localArrow', data: Buffer.from(tableToIPC(data)).toString('base64') });
    if (schema === undefined) return frame;
    if (Array.isArray(schema)) return frame.toDF(schema);
    const fields = toFields(schema as TypeLike);
    return new DataFrame(this, {
      kind: 'project',
      input: frame.toDF(fields.map(({ name }) => name)).plan,
      expressions: fields.map(({ name, type }) => ({ kind: 'cast', value: { kind: 'attribute', name: [name] }, type })),
    });
  }

  /** Another session on the same server, with temporary views and settings of its own. */
  newSession(): Promise<SparkSession> {
    return this.#server.openSession();
  }

  get isStopped(): boolean {
    return this.#stopped !== undefined;
  }

  /** Ends the session, and a private server with its last one. A script may also just end. */
  stop(): Promise<void> {
    this.#stopped ??= this.connection.close().finally(() => this.#server.release());
    return this.#stopped;
  }
}

/** By its shape, since the caller may have another copy of the library. */
function isArrowTable(data: object): data is Table {
  return Array.isArray((data as Table).batches) && 'schema' in data;
}
