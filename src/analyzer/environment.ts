import { SqlError } from '../errors/sql-error.ts';
import { type BindingContext, createBinder } from '../functions/binder.ts';
import type { Binder } from '../functions/signature.ts';
import type { CallSettings, Column, Literal } from '../plan/expr.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import { parseDataType } from '../sql/parser.ts';
import type { DataType } from '../types/data-type.ts';
import type { AnalysisContext, ParameterKey } from './context.ts';
import type { Partitioning } from './data-frames/partitions.ts';
import { type DialectRules, rulesOf } from './dialect.ts';
import type { Scope, Term } from './expressions/scope.ts';
import type { Namespace, Resolved } from './resolved.ts';

export type DataFrameUse = Readonly<{ resolved: Namespace; depth: number }>;

/** What is learnt over a whole statement, its views included. */
interface StatementState {
  readonly parameterTypes: Map<ParameterKey, DataType>;
  /** Each use of a DataFrame, by its plan id, with how deep in the statement it stands. */
  readonly dataFrames: Map<number, DataFrameUse[]>;
  /** By the id of the column that marks it. */
  readonly partitionings: Map<number, Partitioning>;
  depth: number;
  /** Relations are numbered as they are met, parents first. `current` is the one being resolved. */
  count: number;
  current: number;
}

/** `relation` is the number of the one that reads it. */
export type OuterRead = Term & Readonly<{ written: Expression; relation: number }>;

/** The query around a subquery, and what the subquery has read from it so far. */
export type Correlation = Readonly<{ scope: Scope; reads: OuterRead[] }>;

/** The common table expressions in reach, nearest first. `use` gives one more use of it, with columns of its own. */
export type CommonTables = Readonly<{ name: string; use(): Resolved; next: CommonTables | undefined }>;

/** Everything that a relation is resolved in, other than its inputs. */
export interface Environment {
  readonly context: AnalysisContext;
  readonly dialect: DialectRules;
  readonly binding: BindingContext;
  readonly binder: Binder;
  readonly statement: StatementState;
  /** The form in which two names are compared. */
  fold(name: string): string;
  /** The views and SQL functions that are being put in place, outermost first. */
  readonly expanding: readonly string[];
  readonly commonTables?: CommonTables;
  /** Set in the step of a recursive query. */
  readonly inRecursion?: boolean;
  readonly outer?: Correlation;
  /** The arguments that came with a DataFrame's SQL text. */
  readonly parameters?: ReadonlyMap<ParameterKey, Literal>;
  /** What `spark_partition_id()` reads, where there is more than the one partition. */
  readonly partitionId?: Column;
  /** In the body of a SQL function, its arguments by folded name. */
  readonly arguments?: ReadonlyMap<string, Term>;
}

export function createEnvironment(
  context: AnalysisContext,
  statement: StatementState = {
    parameterTypes: new Map(),
    dataFrames: new Map(),
    partitionings: new Map(),
    depth: 0,
    count: 0,
    current: 0,
  },
  expanding: readonly string[] = [],
): Environment {
  const binding: BindingContext = {
    settings: callSettingsOf(context),
    session: context.session,
    parseType: (text) => parseDataType(text, { zonelessTimestamps: context.settings.syntax.zonelessTimestamps }),
    evaluate: (expr) => context.evaluate(expr),
  };
  const caseSensitive = isEnabled(context, 'spark.sql.caseSensitive', false);
  const fold = (name: string): string => (caseSensitive ? name : name.toLowerCase());
  return {
    context,
    dialect: rulesOf(context.settings.dialect),
    binding,
    binder: createBinder(binding),
    statement,
    fold,
    expanding,
  };
}

function callSettingsOf(context: AnalysisContext): CallSettings {
  const { settings } = context;
  return {
    ansi: settings.ansi || settings.dialect === 'postgres',
    timeZone: settings.timeZone,
    decimalsKeepScale: !isEnabled(context, 'spark.sql.decimalOperations.allowPrecisionLoss', true),
    lastKeyWins: settings.get('spark.sql.mapKeyDedupPolicy') === 'LAST_WIN',
  };
}

/** For a query on the system catalogs, whatever the session's dialect. */
export function inPostgresDialect(env: Environment): Environment {
  return { ...env, dialect: rulesOf('postgres') };
}

export function isEnabled(context: AnalysisContext, setting: string, otherwise: boolean): boolean {
  const value = context.settings.get(setting);
  return value === undefined ? otherwise : value.toLowerCase() === 'true';
}

/** Gives a user's error the position of the nearest node that has one. */
export function positioned(thrown: unknown, position: number | undefined): unknown {
  return thrown instanceof SqlError ? thrown.at(position) : thrown;
}

/** Resolves what was written in another text, such as a view's, where positions mean nothing to the user. */
export function inOtherText<Result>(resolve: () => Result): Result {
  try {
    return resolve();
  } catch (thrown) {
    if (thrown instanceof SqlError) thrown.position = undefined;
    throw thrown;
  }
}
