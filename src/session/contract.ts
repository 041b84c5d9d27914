import type { ClusterOptions } from '../cluster/cluster.ts';
import type { Pool } from '../executor/pool/pool.ts';
import type { Scope } from '../plan/unresolved/definition.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import type { Dialect, Name, Options } from '../plan/unresolved/node.ts';
import type { Relation } from '../plan/unresolved/relation.ts';
import type { Statement } from '../plan/unresolved/statement.ts';
import type { Syntax } from '../sql/options.ts';
import type { Chunk } from '../storage/vector.ts';
import type { DataType, Field } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { Admission, AdmissionOptions } from './limits/admission.ts';
import type { SystemCatalogs } from './system.ts';

export interface EngineOptions extends AdmissionOptions {
  /** Where shared objects are kept. Without it they last until the engine closes. */
  readonly dataDir?: string;
  /** The folders under which queries may touch files. The default is the current one. */
  readonly roots?: readonly string[];
  /** Files that no query may touch, even under a root. */
  readonly protectedPaths?: readonly string[];
  readonly threads?: number;
  /** In bytes. */
  readonly memoryLimit?: number;
  /** The Spark cluster that `SET engine = spark` sends queries to. */
  readonly cluster?: ClusterOptions;
  /** Not called until the first statement. */
  loadSystemCatalogs?(): Promise<SystemCatalogs>;
}

export interface LoadOptions {
  /** The default is made from the file's name. */
  readonly name?: string;
  readonly signal?: AbortSignal;
  /** Called with the part that is done, from 0 to 1. */
  onProgress?(fraction: number): void;
}

export type LoadedTable = Readonly<{
  name: string;
  fields: readonly Field[];
  rows: number;
  warnings: readonly string[];
}>;

export interface Engine {
  readonly pool: Pool;
  readonly admission: Pick<Admission, 'running' | 'queued'>;
  openSession(options?: SessionOptions): Session;
  /** Reads files into memory, as a table that all sessions see until the engine closes. Any path is allowed. */
  loadTable(path: string, options?: LoadOptions): Promise<LoadedTable>;
  close(): Promise<void>;
}

/** A reader changes nothing that is shared. Only an admin names server files or defines JavaScript. */
export type Role = 'reader' | 'writer' | 'admin';

export interface SessionOptions {
  readonly user?: string;
  /** The default is `admin`. */
  readonly role?: Role;
  readonly dialect?: Dialect;
  /** A PostgreSQL connection: `"x"` is an identifier in either dialect, and SET gives no rows. */
  readonly wire?: boolean;
  /** What RESET goes back to. */
  readonly settings?: Iterable<readonly [name: string, value: string]>;
}

/** A statement from the parser, with its text, or one that a caller built. */
export interface Command {
  readonly statement: Statement;
  readonly text?: string;
  /** Where `text` starts in what was parsed. Positions count from the start of the whole. */
  readonly offset?: number;
  /** The statement has `IDENTIFIER(…)` of a parameter or variable, so it is parsed again each time that it runs. */
  readonly dynamic?: boolean;
  /** How `text` was read. The default is the session's way. */
  readonly syntax?: Syntax;
}

/** Text without a type takes the type that its place in the statement calls for. */
export type ParameterValue = Readonly<{ type: DataType; value: Datum }> | Readonly<{ text: string | null }>;
export type ParameterValues = readonly ParameterValue[] | ReadonlyMap<string, ParameterValue>;

export interface RunOptions {
  readonly parameters?: ParameterValues;
  readonly signal?: AbortSignal;
}

export interface Description {
  /** By position. Undefined where nothing in the statement decides the type. */
  readonly parameterTypes: readonly (DataType | undefined)[];
  /** Null for a statement that gives no rows. */
  readonly fields: readonly Field[] | null;
}

export interface Result {
  /** Null for a statement that gives no rows. Its work is done by the time that its result is returned. */
  readonly fields: readonly Field[] | null;
  /** PostgreSQL's command tag, without a count: `SELECT`, `INSERT`, `CREATE VIEW`. */
  readonly tag: string;
  /** How many rows a write changed. */
  readonly rowCount?: number;
  /** Complete once the last chunk has been read. */
  readonly warnings: readonly string[];
  /** Can be read once. A chunk is valid until the next one is asked for. */
  readonly chunks: AsyncIterable<Chunk>;
  /** Stops the query and frees its memory. Reading to the end, or leaving the loop, does so too. */
  close(): Promise<void>;
}

export type ViewSource =
  | Readonly<{ sql: string }>
  | Readonly<{ plan: Relation }>
  | Readonly<{ fields: readonly Field[]; rows: readonly (readonly Datum[])[] }>
  | Readonly<{ path: string; format?: string; options?: Options }>
  /** A file that the caller has saved, and may delete afterwards: its rows are copied. */
  | Readonly<{ upload: string; format?: string; options?: Options }>;

export type RelationInfo = Readonly<{
  name: string;
  /** Null for a session's temporary object. */
  database: string | null;
  kind: 'table' | 'view';
  scope: Scope;
  fields: readonly Field[];
  comment?: string;
}>;

export type SettingInfo = Readonly<{ name: string; value: string; description: string }>;

export interface SessionSettings {
  readonly dialect: Dialect;
  readonly ansi: boolean;
  readonly timeZone: string;
  /** By any of a setting's names, in any case. */
  get(name: string): string | undefined;
  set(name: string, value: string): void;
  /** Without a name, all of them. */
  reset(name?: string): void;
  list(): SettingInfo[];
  /** The settings that PostgreSQL reports to its clients. It is the same map for as long as none has changed. */
  reported(): ReadonlyMap<string, string>;
}

/** PostgreSQL's I, T and E. */
export type TransactionStatus = 'idle' | 'active' | 'failed';

/** One client's settings, temporary objects and transaction. Every method fails with a `SqlError`. */
export interface Session {
  readonly user: string;
  readonly role: Role;
  readonly settings: SessionSettings;
  readonly transactionStatus: TransactionStatus;
  /** The serial number of the newest savepoint that still stands, or 0. No number is used twice in a session. */
  readonly lastSavepoint: number;
  /** How far the running step of the newest statement is, from 0 to 1. */
  readonly progress: number;

  /** The statements of a text, without the empty ones. */
  parse(text: string): Command[];
  describe(command: Command, declaredTypes?: readonly (DataType | undefined)[]): Promise<Description>;
  execute(command: Command, options?: RunOptions): Promise<Result>;
  /** Runs the statements of a text in turn, and gives the result of the last. */
  sql(text: string, options?: RunOptions): Promise<Result>;
  /** The value of an expression that reads no table. */
  evaluate(expression: Expression): Readonly<{ type: DataType; value: Datum }>;

  /** Makes the statements up to `endImplicit` one transaction, unless they begin one themselves. */
  beginImplicit(): void;
  /** Commits an implicit transaction, or drops it if a statement failed. */
  endImplicit(): Promise<void>;
  /** Fails the open transaction, if there is one, for an error that arose outside the session. */
  failTransaction(): void;

  /** Creates or replaces. Rows and uploads become a table. */
  putView(
    name: string,
    source: ViewSource,
    options: Readonly<{ scope: Scope; signal?: AbortSignal }>,
  ): Promise<Readonly<{ fields: readonly Field[]; warnings: readonly string[] }>>;
  /** Appends batches of rows that have the types of `columns`, or of all the table's. It gives their number. */
  insertRows(
    table: Name,
    columns: readonly string[] | undefined,
    batches: AsyncIterable<readonly (readonly Datum[])[]>,
    signal?: AbortSignal,
  ): Promise<number>;
  /** Every table and view that this session sees. */
  listRelations(): RelationInfo[];

  /** Drops the temporary objects, and with `all` puts back the settings and the current database too. */
  discard(what: 'all' | 'temp'): void;
  close(): void;
}
