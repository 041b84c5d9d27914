import { internalError } from '../../errors/conditions/general.ts';
import { findFunction } from '../../functions/registry.ts';
import type { SparkWriter } from '../../functions/signature.ts';
import { isCall } from '../../plan/calls.ts';
import type {
  AggregateCall,
  Call,
  Column,
  Expr,
  FrameEdge,
  Invocation,
  SortKey,
  Subquery,
  WindowCall,
} from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { isScriptCall } from '../../plan/scripts.ts';
import { isDatetime } from '../../types/castability.ts';
import { type DataType, isFloating, isIntegral, isNumeric } from '../../types/data-type.ts';
import { typeBounds } from '../../types/datum.ts';
import { RequiredSettings } from './call-settings.ts';
import { Parameters, plainText } from './parameters.ts';
import { castSql, quoteName, typeSql } from './types.ts';

const COMPARISONS = new Set(['=', '<=>', '<', '<=', '>', '>=']);
const PLAIN_CORE_CALLS = new Set(['not', 'isnull', 'isnotnull', 'coalesce']);

/** Columns go by their ids, so no name of a user's is in the text and none can be ambiguous. */
export function columnName({ id }: Column): string {
  return `c${id}`;
}

/** What an aggregate has besides its arguments. `after` is FILTER and OVER. */
type Clauses = Readonly<{ distinct?: boolean; order?: string; after?: string }>;

const DRY_RUN: SparkWriter = {
  write: () => '',
  type: () => '',
  name: () => '',
  clauses: () => '',
  inAnyMode: (sql) => sql,
};

/** Whether the expression is a call, its arguments aside, that Spark has no way to compute. */
export function runsOnlyHere(expr: Expr): expr is Expr & Invocation {
  if (!('overload' in expr)) return false;
  const definition = findFunction(expr.name);
  if (!definition || isScriptCall(expr)) return true;
  const own = definition.sparkSql?.(expr.args.map(DRY_RUN.write), expr, DRY_RUN);
  // A qualified name is that of a dialect's own function.
  return own === false || (own === undefined && (definition.internal === true || definition.name.includes('.')));
}

/** Writes expressions as Spark SQL. What it gives can stand as any operand without more brackets. */
export class ExpressionWriter {
  readonly parameters = new Parameters();
  readonly settings = new RequiredSettings();
  readonly #subquery: (plan: Plan) => string;

  constructor(subquery: (plan: Plan) => string) {
    this.#subquery = subquery;
  }

  readonly write = (expr: Expr): string => {
    switch (expr.kind) {
      case 'literal':
        return this.parameters.write(expr.value, expr.type);
      case 'column':
        return columnName(expr);
      case 'lambda': {
        const names = expr.parameters.map(columnName);
        return `${names.length === 1 ? names[0] : `(${names.join(', ')})`} -> ${this.write(expr.body)}`;
      }
      case 'subquery':
        return this.#subqueryTest(expr);
      case 'call':
        return this.#coreCall(expr) ?? this.#call(expr);
      case 'aggregate':
        return this.#aggregate(expr);
      case 'analytic':
        return `${this.#call(expr)}${expr.ignoreNulls ? ' IGNORE NULLS' : ''}`;
      case 'generator':
        return this.#call(expr);
      case 'window':
        return this.#window(expr);
    }
  };

  list(exprs: readonly Expr[]): string {
    return exprs.map(this.write).join(', ');
  }

  /** For a place where NULL counts as false, so that Spark can make a join of an IN subquery. */
  condition(expr: Expr, negated = false): string {
    if (expr.kind === 'subquery' && expr.test === 'in') return `(${this.#membership(expr, negated)})`;
    if (isCall(expr, 'not')) return this.condition(expr.args[0], !negated);
    if (!isCall(expr, 'and') && !isCall(expr, 'or')) return negated ? `(NOT ${this.write(expr)})` : this.write(expr);
    const operator = isCall(expr, 'and') !== negated ? ' AND ' : ' OR ';
    return `(${expr.args.map((arg) => this.condition(arg, negated)).join(operator)})`;
  }

  sortKeys(keys: readonly SortKey[]): string {
    const direction = ({ descending, nullsFirst }: SortKey): string =>
      `${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
    return keys.map((key) => `${this.write(key.expr)} ${direction(key)}`).join(', ');
  }

  /** The calls of `plan/calls.ts`, which are syntax in Spark. All but CAST mean the same under any settings. */
  #coreCall(call: Call): string | undefined {
    const { name, args } = call;
    if (name === 'and' || name === 'or' || COMPARISONS.has(name))
      return `(${args.map(this.write).join(` ${name.toUpperCase()} `)})`;
    if (PLAIN_CORE_CALLS.has(name)) return `${quoteName(name)}(${this.list(args)})`;
    if (name === 'in') return `(${this.write(args[0])} IN (${this.list(args.slice(1))}))`;
    if (name === 'cast' || name === 'try_cast') return this.#cast(call);
    if (name !== 'case') return undefined;
    const keyword = (i: number): string => (i === args.length - 1 ? 'ELSE' : i % 2 === 0 ? 'WHEN' : 'THEN');
    return args.length === 1
      ? this.write(args[0])
      : `(CASE ${args.map((arg, i) => `${keyword(i)} ${this.write(arg)}`).join(' ')} END)`;
  }

  #cast(call: Call): string {
    const [from, to] = [call.args[0].type, call.type];
    // Out of ANSI mode, these casts of text are exactly TRY_CAST.
    const lenient =
      call.name === 'try_cast' || (!call.settings.ansi && from.kind === 'string' && (isDatetime(to) || isFloating(to)));
    if (!lenient && !cannotFail(from, to)) this.settings.requireMode(call);
    this.settings.requireZone(call);
    return `${lenient ? 'TRY_' : ''}${castSql(this.write(call.args[0]), to)}`;
  }

  #call(call: Invocation & Expr, { distinct, order = '', after = '' }: Clauses = {}): string {
    let needsMode = call.kind !== 'analytic';
    let suffix = order + after;
    const spark: SparkWriter = {
      write: this.write,
      type: typeSql,
      name: quoteName,
      clauses() {
        suffix = '';
        return after;
      },
      inAnyMode(sql) {
        needsMode = false;
        return sql;
      },
    };
    const args = call.args.map((arg, i) => `${distinct && i === 0 ? 'DISTINCT ' : ''}${this.write(arg)}`);
    const own = findFunction(call.name)?.sparkSql?.(args, call, spark);
    if (own === false) throw internalError(`${call.name} was sent to the cluster`);
    if (needsMode) this.settings.requireMode(call);
    if (call.kind === 'call') this.settings.requireZone(call);
    if (own === undefined) return `${quoteName(call.name)}(${args.join(', ')})${suffix}`;
    return call.kind === 'call' ? `(${own})` : own + suffix;
  }

  #aggregate(call: AggregateCall, over = ''): string {
    const definition = findFunction(call.name);
    const [key, direction] = call.args;
    const word = direction?.kind === 'literal' ? direction.value : undefined;
    const keyIsArgument =
      definition?.kind === 'aggregate' && definition.withinGroup === 'argument' && (word === 'asc' || word === 'desc');
    const keys = keyIsArgument
      ? [{ expr: key, descending: word === 'desc', nullsFirst: word === 'asc' }]
      : call.orderBy;
    return this.#call(keyIsArgument ? { ...call, args: call.args.slice(2) } : call, {
      distinct: call.distinct,
      order: keys.length > 0 ? ` WITHIN GROUP (ORDER BY ${this.sortKeys(keys)})` : '',
      after: (call.filter ? ` FILTER (WHERE ${this.write(call.filter)})` : '') + over,
    });
  }

  #window({ function: call, partitionBy, orderBy, frame: { start, end } }: WindowCall): string {
    const definition = findFunction(call.name);
    const framed = definition?.kind !== 'analytic' || definition.usesFrame;
    const unit = [start, end].some(({ kind }) => kind === 'peers' || kind === 'value') ? 'RANGE' : 'ROWS';
    // Spark wants an order for every analytic function, and a constant one leaves the rows as they are.
    const order = orderBy.length > 0 ? this.sortKeys(orderBy) : call.kind === 'analytic' ? 'NULL' : '';
    const clauses = [
      partitionBy.length > 0 && `PARTITION BY ${this.list(partitionBy)}`,
      order && `ORDER BY ${order}`,
      framed && `${unit} BETWEEN ${edgeSql(start, 'PRECEDING')} AND ${edgeSql(end, 'FOLLOWING')}`,
    ];
    const over = ` OVER (${clauses.filter(Boolean).join(' ')})`;
    return call.kind === 'aggregate' ? this.#aggregate(call, over) : this.write(call) + over;
  }

  #subqueryTest(subquery: Subquery): string {
    if (subquery.test === 'scalar') return `(${this.#subquery(subquery.plan)})`;
    if (subquery.test === 'exists') return `(EXISTS (${this.#subquery(subquery.plan)}))`;
    const found = this.#membership(subquery, false);
    if (!subquery.nullable) return `(${found})`;
    // As a value, Spark's IN is false where it should be NULL. Each test alone is right when it says true.
    return `(CASE WHEN ${found} THEN TRUE WHEN ${this.#membership(subquery, true)} THEN FALSE END)`;
  }

  #membership({ args, plan }: Subquery, negated: boolean): string {
    return `(${this.list(args)}) ${negated ? 'NOT IN' : 'IN'} (${this.#subquery(plan)})`;
  }
}

/** Spark's parser wants a frame's offset to be a constant, not a parameter. It is a number or an interval. */
function edgeSql(edge: FrameEdge, side: 'PRECEDING' | 'FOLLOWING'): string {
  switch (edge.kind) {
    case 'unbounded':
      return `UNBOUNDED ${side}`;
    case 'peers':
      return 'CURRENT ROW';
    case 'rows':
      return edge.offset === 0 ? 'CURRENT ROW' : `${edge.offset} FOLLOWING`;
    case 'value': {
      const { value, type } = edge.offset;
      return `${castSql(value === null ? 'NULL' : `"${plainText(value, type)}"`, type)} FOLLOWING`;
    }
  }
}

/** The widening casts that the analyzer adds, which mean the same in and out of ANSI mode. */
function cannotFail(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || (isDatetime(from) && isDatetime(to))) return true;
  if (!isNumeric(from)) return false;
  if (to.kind === 'double') return true;
  return isIntegral(from) && isIntegral(to) && (typeBounds(from)?.max ?? 0) <= (typeBounds(to)?.max ?? 0);
}
