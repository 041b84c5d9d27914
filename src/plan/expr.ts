import type { DataType } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { Plan } from './logical.ts';
import { planningStep } from './planning-limit.ts';
import type { ScriptForm } from './unresolved/script.ts';

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
}

/** The settings that change what a function returns. Each call carries them, so a view keeps its own. */
export type CallSettings = Readonly<{
  ansi: boolean;
  timeZone: string;
  /** A decimal result that would pass 38 digits gives up whole digits, not decimals. */
  decimalsKeepScale?: boolean;
  /** A key that is repeated in a new map takes its last value, and is no error. */
  lastKeyWins?: boolean;
}>;

export type Literal = Typed & Readonly<{ kind: 'literal'; value: Datum }>;

/**
 * A column, both where a plan node defines it and where an expression reads it. One node alone defines an `id`.
 * Inside a subquery or a lateral join, an `id` that is defined outside is a correlated reference.
 */
export type Column = Typed & Readonly<{ kind: 'column'; id: number; name: string }>;

/** One overload of a registered function, with arguments of exactly the types that it takes. */
export interface Invocation extends Typed {
  readonly name: string;
  readonly overload: number;
  readonly args: readonly Expr[];
  readonly settings: CallSettings;
}

/** Who runs a script, and under what limits. Its globals last for one `statement` at most. */
export type ScriptHost = Readonly<{ user: string; statement: number; timeoutMs: number; memoryMegabytes: number }>;

/** A user's function in JavaScript. Two have the same `id` only if they are the same function. */
export type Script = Readonly<{
  id: string;
  name: string;
  form: ScriptForm;
  source: string;
  deterministic: boolean;
  host: ScriptHost;
}>;

/** A scalar function. Operators, casts, CASE and IN are calls too: see `calls.ts`. One with a `script` runs that. */
export type Call = Invocation & Readonly<{ kind: 'call'; script?: Script }>;

/** An argument of a higher-order function. Its type is its body's. */
export type Lambda = Typed & Readonly<{ kind: 'lambda'; parameters: readonly Column[]; body: Expr }>;

/** The optimizer turns each of these into a join. `args` is the left side of IN, and otherwise empty. */
export type Subquery = Typed &
  Readonly<{ kind: 'subquery'; test: 'scalar' | 'exists' | 'in'; plan: Plan; args: readonly Expr[] }>;

export type SortKey = Readonly<{ expr: Expr; descending: boolean; nullsFirst: boolean }>;

/** After analysis, found only in `Aggregate.aggregates` and `WindowCall.function`. */
export type AggregateCall = Invocation &
  Readonly<{
    kind: 'aggregate';
    distinct: boolean;
    filter: Expr | null;
    /** WITHIN GROUP: the order in which the function is fed its rows. */
    orderBy: readonly SortKey[];
  }>;

/** A function that needs a window, such as `rank` or `lag`. Found only in `WindowCall.function`. */
export type AnalyticCall = Invocation & Readonly<{ kind: 'analytic'; ignoreNulls: boolean }>;

/** A function that gives rows, such as `explode`. Its type is a struct of its columns. Found only in `Generate`. */
export type GeneratorCall = Invocation & Readonly<{ kind: 'generator' }>;

/**
 * `rows` counts from the current row, negative before it. `value` is a RANGE edge as an expression over the current
 * row, such as `key - 5`. It is compared with `key`, the one sort key cast to the edge's type. `offset` is
 * the distance along the sort order, negative before the current row.
 */
export type FrameEdge =
  | Readonly<{ kind: 'unbounded' }>
  | Readonly<{ kind: 'peers' }>
  | Readonly<{ kind: 'rows'; offset: number }>
  | Readonly<{ kind: 'value'; key: Expr; edge: Expr; offset: Literal }>;

export type Frame = Readonly<{ start: FrameEdge; end: FrameEdge }>;

/** After analysis, found only in `Window.functions`. */
export type WindowCall = Typed &
  Readonly<{
    kind: 'window';
    function: AggregateCall | AnalyticCall;
    partitionBy: readonly Expr[];
    orderBy: readonly SortKey[];
    frame: Frame;
  }>;

export type Expr =
  Literal | Column | Call | Lambda | Subquery | AggregateCall | AnalyticCall | GeneratorCall | WindowCall;

export function literal(value: Datum, type: DataType): Literal {
  return { kind: 'literal', value, type, nullable: value === null };
}

let lastColumnId = 0;

export function newColumn(name: string, type: DataType, nullable: boolean): Column {
  planningStep();
  return { kind: 'column', id: ++lastColumnId, name, type, nullable };
}

export function ascending(expr: Expr): SortKey {
  return { expr, descending: false, nullsFirst: true };
}
