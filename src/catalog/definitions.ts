// These are stored in the data folder as JSON: see docs/storage.md before changing one.

import { randomBytes } from 'node:crypto';
import type { ColumnDefinition, SchemaMode } from '../plan/unresolved/definition.ts';
import type { Options } from '../plan/unresolved/node.ts';
import type { Relation } from '../plan/unresolved/relation.ts';
import type { ScriptForm } from '../plan/unresolved/script.ts';
import type { Syntax } from '../sql/options.ts';
import type { DataType, Field } from '../types/data-type.ts';

export const CATALOG_NAME = 'spark_catalog';
export const DEFAULT_DATABASE = 'default';
export const GLOBAL_DATABASE = 'global_temp';

/** `database` is null for a session's temporary object, and for a database itself. */
export type ObjectName = Readonly<{ database: string | null; name: string }>;

interface Common extends ObjectName {
  readonly comment?: string;
  readonly properties?: Options;
  /** Seen by all sessions, but not kept on disk. */
  readonly transient?: boolean;
}

export interface DatabaseDefinition extends Common {
  readonly kind: 'database';
}

export type FileLocation = Readonly<{ path: string; options?: Options }>;

export interface TableDefinition extends Common {
  readonly kind: 'table';
  /** The name of its folder. No other table has it, and it stays the same when the table is renamed. */
  readonly id: string;
  readonly columns: readonly ColumnDefinition[];
  readonly format?: string;
  readonly partitionBy?: readonly string[];
  /** Where the rows are, if the table only stands for files. */
  readonly location?: FileLocation;
  /** It was asked for as a view, so DROP VIEW takes it too. */
  readonly madeAsView?: boolean;
}

/** What a view or function is read under, whoever uses it. */
export type Environment = Readonly<{
  /** How its text is parsed. */
  syntax: Syntax;
  settings: Options;
  database: string;
  /** The keys of the temporary objects that it uses. Any other name means a shared object. */
  temporary: readonly string[];
  /** The ids of the checkpoints that a temporary view reads. */
  checkpoints?: readonly string[];
  readsFiles: boolean;
}>;

/** It has `text`, or `plan` if it came from a DataFrame or its text alone does not decide it. */
export interface ViewDefinition extends Common {
  readonly kind: 'view';
  readonly text?: string;
  readonly plan?: Relation;
  readonly columns: readonly Field[];
  /** The names that the query gave its columns when the view was made. */
  readonly queryColumns: readonly string[];
  /** Only if WITH SCHEMA was written. */
  readonly schemaMode?: SchemaMode;
  readonly environment: Environment;
}

export interface SqlFunctionDefinition extends Common {
  readonly kind: 'function';
  readonly language: 'sql';
  readonly parameters: readonly ColumnDefinition[];
  readonly returns?: DataType;
  readonly returnsTable?: readonly ColumnDefinition[];
  readonly body: Readonly<{ form: 'expression' | 'query'; text: string }>;
  readonly environment: Environment;
}

export interface ScriptDefinition extends Common {
  readonly kind: 'function';
  readonly language: 'javascript';
  readonly parameters: readonly ColumnDefinition[];
  /** It declares no parameters, and takes any arguments as they are. */
  readonly untyped?: boolean;
  readonly returns?: DataType;
  readonly returnsTable?: readonly ColumnDefinition[];
  /** `text` is an expression that gives the function. */
  readonly body: Readonly<{ form: ScriptForm; text: string }>;
  readonly deterministic?: boolean;
}

/** What cached rows were computed from. They are used for as long as none of it has changed. */
export type CacheBasis = Readonly<{
  /** By key, with `versionOf` each. */
  objects: readonly (readonly [key: string, version: number])[];
  /** Absolute paths and globs. */
  paths: readonly string[];
  /** `FileChanges.count` before the files were read. */
  fileChanges: number;
  /** All of the session's variables, if any was read. */
  variables: readonly unknown[] | undefined;
}>;

/** The rows of the view or file table of this name. It is never stored. */
export interface CacheDefinition extends Common {
  readonly kind: 'cache';
  readonly transient: true;
  readonly basis: CacheBasis;
}

export type RelationDefinition = TableDefinition | ViewDefinition;
export type ObjectDefinition =
  DatabaseDefinition | RelationDefinition | SqlFunctionDefinition | ScriptDefinition | CacheDefinition;

/** Tables and views share one set of names. */
export type NameSpace = 'database' | 'relation' | 'function' | 'cache';

/** Names match in any case. */
export function keyFor(space: NameSpace, { database, name }: ObjectName): string {
  return JSON.stringify([space, database?.toLowerCase() ?? null, name.toLowerCase()]);
}

export function keyOf(definition: ObjectDefinition): string {
  return keyFor(isRelation(definition) ? 'relation' : definition.kind, definition);
}

export function databaseKey(name: string): string {
  return keyFor('database', { database: null, name });
}

export function isTemporaryKey(key: string): boolean {
  return /^\["(?!database")\w+",null,/.test(key);
}

/** It starts with the table's name, so that people can find its folder. */
export function newTableId(name: string): string {
  const stem = name
    .toLowerCase()
    .replace(/[^a-z\d_]/g, '_')
    .replace(/^_+/, '');
  return `${stem.slice(0, 40)}-${randomBytes(6).toString('hex')}`;
}

export function displayName({ database, name }: ObjectName): string {
  return database === null ? name : `${database}.${name}`;
}

export function isRelation(definition: ObjectDefinition): definition is RelationDefinition {
  return definition.kind === 'table' || definition.kind === 'view';
}

/** Whether the object is a view, or a table that was asked for as one. */
export function countsAsView(definition: ObjectDefinition): boolean {
  return definition.kind === 'view' || (definition.kind === 'table' && definition.madeAsView === true);
}

export function fieldsOf({ columns }: Pick<RelationDefinition, 'columns'>): Field[] {
  return columns.map(({ name, type, nullable, comment }) =>
    comment === undefined ? { name, type, nullable } : { name, type, nullable, comment },
  );
}
