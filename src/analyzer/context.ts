import type { FunctionDefinition } from '../functions/registry.ts';
import type { Binder } from '../functions/signature.ts';
import type { Expr, Literal, ScriptHost } from '../plan/expr.ts';
import type { Plan, TableHandle } from '../plan/logical.ts';
import type { Checkpointed, LocalArrow, LocalRows } from '../plan/unresolved/data-frame.ts';
import type { ColumnDefinition, FunctionBody, SchemaMode } from '../plan/unresolved/definition.ts';
import type { Dialect, Name } from '../plan/unresolved/node.ts';
import type { Read, Relation, Table } from '../plan/unresolved/relation.ts';
import type { Syntax } from '../sql/options.ts';
import type { DataType, Field } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { CachedRelation } from './data-frames/cached.ts';

/** The settings that a text is read under. A view keeps those that it was created with. */
export interface AnalysisSettings {
  readonly dialect: Dialect;
  readonly ansi: boolean;
  readonly timeZone: string;
  /** How to parse the SQL text inside a DataFrame's plan. */
  readonly syntax: Syntax;
  /** Any other setting by its Spark name, or undefined to take Spark's default. */
  get(name: string): string | undefined;
}

/** What a name in FROM stands for. `qualifier` is its full name, such as `spark_catalog.default.t`. */
export type CatalogEntry =
  | Readonly<{
      kind: 'table';
      qualifier: Name;
      table: TableHandle;
      /** Its CHAR values may lack their trailing spaces, as they do in files. */
      unpadded?: boolean;
    }>
  | Readonly<{
      kind: 'view';
      qualifier: Name;
      query: Relation;
      /** The columns that the view was made with. Their names replace those of the query's. */
      columns?: readonly Field[];
      schemaMode?: SchemaMode;
      /** The settings, names and parameters that the query is read with. */
      context: AnalysisContext;
    }>;

/** A function written in SQL, which is put in the place of each call. A table function has `returnsTable`. */
export type SqlFunction = Readonly<{
  kind: 'sql';
  parameters: readonly ColumnDefinition[];
  returns?: DataType;
  returnsTable?: readonly ColumnDefinition[];
  body: Extract<FunctionBody, { language: 'sql' }>;
  context: AnalysisContext;
}>;

/** A parameter's name, or its index from 0. */
export type ParameterKey = string | number;

/**
 * Text of no declared type takes the type that its place calls for. To describe a statement whose values are not
 * known yet, give `{ text: null }` and read `parameterTypes`.
 */
export type ParameterValue = Literal | Readonly<{ kind?: undefined; text: string | null }>;

/** What the analyzer asks of a session. Whatever a method throws reaches the caller of `analyze`. */
export interface AnalysisContext {
  readonly settings: AnalysisSettings;
  readonly session: Binder['session'];
  /** A table or view, or a path such as parquet.`dir`. */
  findRelation(table: Table): CatalogEntry | undefined;
  /** The names that `findRelation` knows, to suggest near ones. */
  relationNames(): readonly string[];
  openFiles(read: Read): TableHandle;
  /** `read` is called only if the statement runs. */
  openRows?(table: LocalRows, read: () => Datum[][]): TableHandle;
  openArrow?(table: LocalArrow): TableHandle;
  /** The stored rows of a DataFrame that the session has cached. */
  findCached?(dataFrame: Relation): CachedRelation | undefined;
  openCheckpoint?(table: Checkpointed): CachedRelation;
  /** Runs a plan whose few rows the analysis depends on. `key` is the same each time that they are asked for. */
  rowsOf?(plan: Plan, key: object): Datum[][];
  /** A user's function. It is asked for before the built-in ones. A query on the system catalogs has its own `dialect`. */
  findFunction?(name: Name, dialect: Dialect): SqlFunction | FunctionDefinition | undefined;
  /** Under what a call of JavaScript runs. With `inline`, the call brings its own code, which not every user may do. */
  scriptHost?(inline: boolean): ScriptHost;
  /** A session variable. */
  variable?(name: Name): Literal | undefined;
  parameter(key: ParameterKey): ParameterValue | undefined;
  /** The value of an expression that reads no column. */
  evaluate(expr: Expr): Datum;
}
