import type { CallSettings, Expr, Invocation, Literal } from '../plan/expr.ts';
import type { DataType } from '../types/data-type.ts';
import type { Datum, DatumOf } from '../types/datum.ts';

/** A set of types that a parameter takes. `Held` is the datum that a kernel then receives. */
export interface TypeClass<Held = Datum> {
  readonly kind: 'class';
  /** For messages and docs: "numeric", "array". */
  readonly name: string;
  accepts(type: DataType): boolean;
  /** Tried in order, by implicit cast, for an argument that is not accepted as it is, such as a NULL or a string. */
  readonly fallbacks: readonly DataType[];
  readonly held?: Held;
}

/** A lambda. The overload's `lambdaParameters` gives its parameters' types. */
export type LambdaClass = Readonly<{ kind: 'lambda' }>;
export type LambdaKernel = (...args: Datum[]) => Datum;

/** A type here also takes whatever Spark casts to it implicitly. */
export type Parameter = DataType | TypeClass<unknown> | LambdaClass;

export type HeldBy<P> = P extends DataType ? DatumOf<P> : P extends TypeClass<infer Held> ? Held : LambdaKernel;

/** What a definition can ask while a call is being resolved. */
export interface Binder {
  readonly settings: CallSettings;
  /** The name that the user called the function by, in lower case. */
  readonly calledAs: string;
  /** Facts of the statement that stay fixed while it runs. `startedAt` is in microseconds since the epoch. */
  readonly session: Readonly<{ user: string; database: string; startedAt: bigint }>;
  /** Resolves a call of another scalar or aggregate function, with `settings` changed for that call if given. */
  call(name: string, args: readonly Expr[], settings?: Partial<CallSettings>): Expr;
  /** An explicit CAST; the expression itself if it has the type. */
  cast(expr: Expr, type: DataType): Expr;
  /** The value of a constant expression, or undefined if it is not one. */
  constant(expr: Expr): Datum | undefined;
  /** Parses a type or a DDL column list, as `from_json` takes. */
  parseType(text: string): DataType;
}

/** The part of an overload that decides which calls it takes and what type they have. */
export interface Signature<Args extends readonly Parameter[], Rest extends Parameter> {
  readonly args: Args;
  /** Values for the last parameters, which makes them optional. They show in generated column names, as in Spark. */
  readonly defaults?: readonly Literal[];
  /** Any number of further arguments. */
  readonly rest?: Rest;
  /** Positions of arguments that must be constants. They are literals by the time that later hooks see them. */
  readonly constants?: readonly number[];
  /** The types of the lambda at `position`, given the other arguments and how many parameters the user wrote. */
  lambdaParameters?(args: readonly Expr[], position: number, count: number, binder: Binder): readonly DataType[];
  /** Runs after the parameters' own casts, to cast further (to a common type, say) or to throw. */
  coerce?(args: readonly Expr[], binder: Binder): readonly Expr[];
  /** This overload's generated column name, where it differs from the function's. */
  display?(args: readonly string[], calledAs: string): string;
}

export type ReturnRule = DataType | ((args: readonly Expr[], binder: Binder) => DataType);

/** An overload that stands for other expressions. */
export interface Rewriting {
  rewrite(args: readonly Expr[], binder: Binder): Expr;
}

/** The SQL runs as a test, and its one column must print as `result`, in spark-sql's form with a line for each row. */
export type Example = Readonly<{ sql: string; result: string }>;

/** What a definition can ask while its call is written for a Spark cluster. */
export interface SparkWriter {
  /** Spark SQL for an expression. Users' values must go through here, as literals, which makes them parameters. */
  write(expr: Expr): string;
  type(type: DataType): string;
  /** A quoted identifier. */
  name(name: string): string;
  /** An aggregate's FILTER and OVER. SQL that places them itself must also see to DISTINCT and the order. */
  clauses(): string;
  /** Marks the call's SQL as meaning the same whether or not Spark is in ANSI mode. */
  inAnyMode(sql: string): string;
}

/** What every function has, whatever its kind. */
export interface Documented {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** Parameter names, for the reference and for `name => value` arguments. */
  readonly parameters: readonly string[];
  readonly summary: string;
  readonly examples: readonly Example[];
  /** Reached only through syntax or a rewrite: it cannot be called by name, and is not listed. */
  readonly internal?: boolean;
  /** The generated column name, where it is not `calledAs(arg, …)`. */
  display?(args: readonly string[], calledAs: string): string;
  /**
   * Spark SQL for a call, given that of its arguments, where it is not `name(arg, …)`. Undefined takes that default,
   * which an internal function does not have. False means that the call cannot run on a cluster.
   */
  sparkSql?(args: readonly string[], call: Invocation, spark: SparkWriter): string | false | undefined;
}
