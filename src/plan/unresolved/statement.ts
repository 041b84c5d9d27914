import type { DataType } from '../../types/data-type.ts';
import type { Definition } from './definition.ts';
import type { Expression } from './expression.ts';
import type { Name, Node, Options } from './node.ts';
import type { Relation } from './relation.ts';

export type Query = Node<'query', { query: Relation }>;

/** With `json`, the one cell is the reply of `POST /v1/explain`. */
export type Explain = Node<
  'explain',
  { statement: Statement; mode: 'simple' | 'extended' | 'codegen' | 'analyze'; json?: boolean }
>;

/** `PARTITION (a = 1, b)`: a column with a value is static, and one without is dynamic. */
export type PartitionSpecification = readonly Readonly<{ column: string; value?: Expression }>[];

/** In the rows of a write, the attribute `default` stands for the column's default. */
export type Insert = Node<
  'insert',
  {
    table: Name;
    query: Relation;
    overwrite: boolean;
    /** An overwrite replaces only the partitions that get rows, whatever the table's and the session's mode. */
    dynamic?: boolean;
    columns?: readonly string[];
    byName?: boolean;
    partition?: PartitionSpecification;
    /** REPLACE WHERE: the rows that the new ones take the place of. */
    replaceWhere?: Expression;
  }
>;

export type SaveMode = 'error' | 'append' | 'overwrite' | 'ignore';

/** INSERT OVERWRITE DIRECTORY, and a DataFrame's `write.save`. */
export type WriteFiles = Node<
  'writeFiles',
  { query: Relation; path: string; format: string; mode: SaveMode; options?: Options; partitionBy?: readonly string[] }
>;

export type Target = Readonly<{ table: Name; alias?: string }>;
export type ColumnAssignment = Readonly<{ column: Name; value: Expression; position?: number }>;

export type Update = Node<'update', Target & { assignments: readonly ColumnAssignment[]; condition?: Expression }>;
export type Delete = Node<'delete', Target & { condition?: Expression }>;

/** Without `assignments`, an update or insert takes every column from the source by name. */
export type MergeClause = Readonly<{
  when: 'matched' | 'notMatched' | 'notMatchedBySource';
  condition?: Expression;
  action: 'update' | 'delete' | 'insert';
  assignments?: readonly ColumnAssignment[];
}>;

export type Merge = Node<'merge', Target & { source: Relation; on: Expression; clauses: readonly MergeClause[] }>;
/** Also DROP PARTITION. Without `partitions`, every row goes. */
export type Truncate = Node<
  'truncate',
  {
    table: Name;
    partitions?: readonly PartitionSpecification[];
    /** Written as ALTER TABLE … DROP PARTITION. */
    asAlter?: boolean;
  }
>;

export type Use = Node<'use', { name: Name; catalog?: boolean }>;

/**
 * SET without a `value` shows the setting, and without a `name` all that were changed, or with `verbose` all.
 * A null value is DEFAULT. `local` lasts until the transaction ends.
 */
export type SetSetting = Node<'set', { name?: string; value?: string | null; local?: boolean; verbose?: boolean }>;
export type ResetSetting = Node<'reset', { name?: string }>;

/** PostgreSQL's `SHOW name`, or SHOW ALL. */
export type ShowSetting = Node<'showSetting', { name?: string }>;

/** The query gives one row, with a column for each variable. */
export type SetVariables = Node<'setVariables', { names: readonly Name[]; query: Relation }>;

export type ExecuteImmediate = Node<
  'executeImmediate',
  { text: Expression; args: readonly Expression[]; into?: readonly Name[] }
>;

export type ShowObjects = Node<
  'showObjects',
  {
    objects: 'catalogs' | 'databases' | 'tables' | 'views' | 'functions' | 'currentDatabase';
    database?: Name;
    pattern?: string;
    origin?: 'user' | 'system';
  }
>;

export type ShowTable = Node<
  'showTable',
  {
    table: Name;
    aspect: 'columns' | 'create' | 'properties' | 'partitions';
    key?: string;
    partition?: PartitionSpecification;
  }
>;

export type Describe = Node<
  'describe',
  { object: 'table' | 'database' | 'function'; name: Name; extended: boolean; column?: Name }
>;
export type DescribeQuery = Node<'describeQuery', { query: Relation }>;

export type Cache = Node<'cache', { name: Name; lazy: boolean; query?: Relation; text?: string }>;

/** Without a name it is CLEAR CACHE. */
export type Uncache = Node<'uncache', { name?: Name; ifExists?: boolean }>;

/** A DataFrame's `persist`, or without `keep` its `unpersist`. */
export type Persist = Node<'persist', { query: Relation; keep: boolean }>;

/** Keeps a query's rows under an id of the client's choice. Without `query`, the client has no more use for them. */
export type Checkpoint = Node<'checkpoint', { id: string; query?: Relation }>;

/** Gives a row with the URL of each file that the query reads. */
export type InputFiles = Node<'inputFiles', { query: Relation }>;

/** Gives one row about a DataFrame: its fields as JSON, its number of partitions, and whether it is cached. */
export type Inspect = Node<'inspect', { query: Relation }>;

/** Unlike DROP VIEW, it never reaches a shared view of the same name. */
export type DropTemporaryView = Node<'dropTemporaryView', { name: string; global: boolean }>;

/** REFRESH TABLE and ANALYZE TABLE. Without a name, every table. */
export type Refresh = Node<'refresh', { name?: Name; path?: string; analyze?: boolean }>;

export type RefreshFunction = Node<'refreshFunction', { name: Name }>;

export type TransactionModes = Readonly<{ isolation?: string; readOnly?: boolean }>;

export type TransactionControl =
  | Node<'begin', TransactionModes>
  | Node<'setTransaction', TransactionModes & { session: boolean }>
  | Node<'commit', { chain?: boolean }>
  | Node<'rollback', { chain?: boolean }>
  | Node<'savepoint' | 'release' | 'rollbackTo', { name: string }>;

/** Statements about a PostgreSQL connection's own objects. The wire protocol runs them, not the session. */
export type ConnectionStatement =
  | Node<'declareCursor', { name: string; query: Relation; binary: boolean; hold: boolean }>
  | Node<'fetch', { name: string; count: number | 'all'; move: boolean }>
  | Node<'closeCursor' | 'deallocate', { name?: string }>
  | Node<'prepare', { name: string; types: readonly DataType[]; statement: Statement }>
  | Node<'executePrepared', { name: string; args: readonly Expression[] }>
  | Node<'discard', { what: 'all' | 'plans' | 'sequences' | 'temp' }>
  | Node<'unlisten'>
  /** Option names are in lower case, and an option without a value has `true`. */
  | Node<'copyOut', { query: Relation; options: Options }>
  | Node<'copyIn', { table: Name; columns?: readonly string[]; options: Options }>;

export type Statement =
  | Query
  | Explain
  | Definition
  | Insert
  | WriteFiles
  | Update
  | Delete
  | Merge
  | Truncate
  | Use
  | SetSetting
  | ResetSetting
  | ShowSetting
  | SetVariables
  | ExecuteImmediate
  | ShowObjects
  | ShowTable
  | Describe
  | DescribeQuery
  | Cache
  | Uncache
  | Persist
  | Checkpoint
  | InputFiles
  | Inspect
  | DropTemporaryView
  | Refresh
  | RefreshFunction
  | TransactionControl
  | ConnectionStatement;
