import type { DataType } from '../../types/data-type.ts';
import type { Expression } from './expression.ts';
import type { Name, Node, Options } from './node.ts';
import type { Relation } from './relation.ts';
import type { ScriptForm } from './script.ts';

/** `default` is SQL text, which is how a table keeps it. */
export type ColumnDefinition = Readonly<{
  name: string;
  type: DataType;
  nullable: boolean;
  comment?: string;
  default?: string;
}>;

/** `temporary` is seen by one session, `global` by all until the server stops, and `shared` is kept on disk. */
export type Scope = 'temporary' | 'global' | 'shared';

/** What CREATE does when the name is taken. */
export type OnExisting = 'error' | 'ignore' | 'replace';

/** With a `location` or a `path` option the table stands for files, and dropping it leaves them. */
export type CreateTable = Node<
  'createTable',
  {
    name: Name;
    onExisting: OnExisting;
    temporary?: boolean;
    /** REPLACE TABLE, without CREATE OR. */
    mustExist?: boolean;
    columns?: readonly ColumnDefinition[];
    like?: Name;
    query?: Relation;
    format?: string;
    options?: Options;
    partitionBy?: readonly string[];
    location?: string;
    comment?: string;
    properties?: Options;
  }
>;

/** `text` is the query as it was written, if it came from SQL. */
/** What a view does when a column beneath it has another type: widen it only, cast it, or take the new type. */
export type SchemaMode = 'binding' | 'compensation' | 'evolution';

export type CreateView = Node<
  'createView',
  {
    name: Name;
    scope: Scope;
    onExisting: OnExisting;
    query: Relation;
    text?: string;
    columns?: readonly Readonly<{ name: string; comment?: string }>[];
    comment?: string;
    properties?: Options;
    schemaMode?: SchemaMode;
  }
>;

export type CreateDatabase = Node<
  'createDatabase',
  { name: Name; ifNotExists: boolean; comment?: string; properties?: Options }
>;

/**
 * JavaScript's `text` is the statements of a function of the parameters, or with `whole` an expression that gives a
 * function, which takes any arguments if no parameter is declared. Without a `form`, the return type decides.
 */
export type FunctionBody =
  | Readonly<{ language: 'sql'; text: string; value: Expression }>
  | Readonly<{ language: 'sql'; text: string; query: Relation }>
  | Readonly<{ language: 'javascript'; text: string; whole?: boolean; form?: ScriptForm }>;

/** A table function has `returnsTable`, which is empty when its columns come from the query. */
export type CreateFunction = Node<
  'createFunction',
  {
    name: Name;
    temporary: boolean;
    onExisting: OnExisting;
    parameters: readonly ColumnDefinition[];
    returns?: DataType;
    returnsTable?: readonly ColumnDefinition[];
    body: FunctionBody;
    deterministic?: boolean;
    comment?: string;
  }
>;

export type DeclareVariable = Node<
  'declareVariable',
  { names: readonly Name[]; replace: boolean; type?: DataType; default?: Expression }
>;

/** Tools such as pandas ask for an index unprompted. It could change no answer, so none is built. */
export type CreateIndex = Node<'createIndex', { table: Name }>;

export type DropObject = Node<
  'dropObject',
  {
    object: 'table' | 'view' | 'database' | 'function' | 'variable';
    names: readonly Name[];
    ifExists: boolean;
    cascade?: boolean;
    temporary?: boolean;
  }
>;

/** In `alterColumn`, a member that is absent stays as it is, and a null one is removed. */
export type TableChange =
  | Node<'rename', { to: Name }>
  | Node<'addColumn', { column: ColumnDefinition; ifNotExists?: boolean; first?: boolean; after?: string }>
  | Node<'dropColumn', { column: string; ifExists: boolean }>
  | Node<'renameColumn', { column: string; to: string }>
  | Node<
      'alterColumn',
      {
        column: string;
        type?: DataType;
        nullable?: boolean;
        comment?: string | null;
        default?: string | null;
        first?: boolean;
        after?: string;
      }
    >
  | Node<'comment', { comment: string | null }>
  | Node<'setProperties', { properties: Options }>
  | Node<'unsetProperties', { keys: readonly string[] }>
  | Node<'replaceQuery', { query: Relation; text: string }>;

export type Alter = Node<
  'alter',
  { object: 'table' | 'view' | 'database'; name: Name; ifExists?: boolean; changes: readonly TableChange[] }
>;

export type Definition =
  CreateTable | CreateView | CreateDatabase | CreateFunction | CreateIndex | DeclareVariable | DropObject | Alter;
