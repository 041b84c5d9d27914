import { internalError } from '../errors/conditions/general.ts';
import { TRUE } from '../plan/calls.ts';
import { type CallSettings, type Expr, type Invocation, type Literal, literal, type SortKey } from '../plan/expr.ts';
import { columnsRead, someExpr } from '../plan/expr-tree.ts';
import { literalLabel } from '../runtime/text/literal-text.ts';
import { type DataType, STRING, structType } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { AggregateImplementation } from './aggregate.ts';
import { placeArguments } from './binding/arguments.ts';
import { castTo } from './binding/casts.ts';
import { type CallRequest, checkClauses, type Modifiers } from './binding/clauses.ts';
import { chooseOverload, prepareArguments, withDefaults } from './binding/overloads.ts';
import { type FunctionDefinition, findFunction, isVolatileCall } from './registry.ts';
import type { ScalarImplementation } from './scalar.ts';
import type { Binder, ReturnRule } from './signature.ts';

export { type Argument, type PendingLambda, placeArguments } from './binding/arguments.ts';
export { castTo, explicitCast } from './binding/casts.ts';

/** What resolving calls needs from the statement and from the later stages. */
export interface BindingContext extends Pick<Binder, 'settings' | 'session' | 'parseType'> {
  evaluate(expr: Expr): Datum;
}

/** The generated names of a call's written parts. `orderBy` has those of the keys, without their directions. */
export type CallLabels = Readonly<{ args: readonly string[]; filter?: string; orderBy?: readonly string[] }>;

export interface BoundCall {
  /** A rewrite may have made this any expression. */
  readonly expr: Expr;
  /** The column name that Spark generates for the call, up to any OVER clause. */
  label(parts: CallLabels): string;
}

/** `modifiers` go to every aggregate that is called through the binder. */
export function createBinder(context: BindingContext, calledAs = '', modifiers: Modifiers = {}): Binder {
  return {
    settings: context.settings,
    session: context.session,
    calledAs,
    call(name: string, args: readonly Expr[], changes?: Partial<CallSettings>): Expr {
      const definition = findFunction(name);
      if (!definition) throw internalError(`the function ${name} is not defined`);
      const changed = changes ? { ...context, settings: { ...context.settings, ...changes } } : context;
      const request = { calledAs: name, args };
      if (definition.kind !== 'aggregate') return bindCall(definition, request, changed).expr;
      const orderBy = definition.withinGroup === 'order' ? modifiers.orderBy : undefined;
      return bindCall(definition, { ...modifiers, ...request, orderBy }, changed).expr;
    },
    cast: (expr, type) => castTo(expr, type, context.settings),
    constant: (expr) => (expr.kind === 'literal' ? expr.value : isConstant(expr) ? context.evaluate(expr) : undefined),
    parseType: (text) => context.parseType(text),
  };
}

/** Whether the expression has one value for the whole statement, which `evaluate` can give. */
export function isConstant(expr: Expr): boolean {
  const varies = (node: Expr): boolean =>
    node.kind === 'call'
      ? isVolatileCall(node) || node.script !== undefined
      : !['literal', 'column', 'lambda'].includes(node.kind);
  return !someExpr(expr, varies) && columnsRead([expr]).size === 0;
}

/** Resolves a call of any kind of function. An analytic or generator call still needs its place checked. */
export function bindCall(definition: FunctionDefinition, request: CallRequest, context: BindingContext): BoundCall {
  checkClauses(definition, request);
  const { calledAs, distinct, filter, orderBy = [] } = request;
  const binder = createBinder(context, calledAs, { distinct, filter, orderBy });
  const places = request.names && placeArguments(calledAs, definition.parameters, request.names);
  const inOrder = <Item>(items: readonly Item[]): readonly (Item | undefined)[] =>
    places ? places.map((index) => (index === undefined ? undefined : items[index])) : items;

  const keyIsArgument = definition.kind === 'aggregate' && definition.withinGroup === 'argument' && orderBy.length > 0;
  const leading = keyIsArgument ? [orderBy[0].expr, literal(orderBy[0].descending ? 'desc' : 'asc', STRING)] : [];
  const trailing = definition.kind === 'aggregate' && request.ignoreNulls ? [TRUE] : [];
  const given = [...leading, ...inOrder(request.args), ...trailing];
  const overload = chooseOverload(definition, given, binder);
  const signature = definition.overloads[overload];
  const args = prepareArguments(signature, given, binder);
  const invocation = { name: definition.name, overload, args, settings: context.settings };

  return {
    expr: 'rewrite' in signature ? signature.rewrite(args, binder) : invoke(definition, invocation, request, binder),
    label(parts: CallLabels): string {
      const written = keyIsArgument ? [parts.orderBy?.[0], undefined, ...inOrder(parts.args)] : inOrder(parts.args);
      const labels = withDefaults(signature, given).map(
        (arg, i) => written[i] ?? defaultLabel(arg as Literal, context.settings),
      );
      if (distinct && labels.length > 0) labels[0] = `DISTINCT ${labels[0]}`;
      const display = signature.display ?? definition.display;
      // Spark forgets which alias was called once it adds WITHIN GROUP.
      const shownAs = orderBy.length > 0 ? definition.name : calledAs;
      const call = display?.(labels, shownAs) ?? `${shownAs}(${labels.slice(leading.length).join(', ')})`;
      const keys = orderBy.map((key, i) => `${parts.orderBy?.[i]}${directionLabel(key, keyIsArgument)}`);
      const showsKeys = keys.length > 0 && !call.includes(' WITHIN GROUP ');
      const ordered = showsKeys ? `${call} WITHIN GROUP (ORDER BY ${keys.join(', ')})` : call;
      return parts.filter === undefined ? ordered : `${ordered} FILTER (WHERE ${parts.filter})`;
    },
  };
}

function defaultLabel({ value, type }: Literal, { timeZone }: CallSettings): string {
  return literalLabel(value, type, timeZone);
}

function directionLabel({ descending, nullsFirst }: SortKey, brief: boolean): string {
  if (brief) return descending ? ' DESC' : '';
  return ` ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
}

function invoke(
  definition: FunctionDefinition,
  invocation: Omit<Invocation, 'type' | 'nullable'>,
  request: CallRequest,
  binder: Binder,
): Expr {
  const { args, overload } = invocation;
  const typeOf = (rule: ReturnRule): DataType => (typeof rule === 'function' ? rule(args, binder) : rule);
  switch (definition.kind) {
    case 'scalar': {
      const implementation = definition.overloads[overload] as ScalarImplementation;
      const nullable = isNullable(implementation, args, binder.settings.ansi);
      return { kind: 'call', ...invocation, type: typeOf(implementation.returns), nullable };
    }
    case 'aggregate': {
      const { returns, nullable = true } = definition.overloads[overload] as AggregateImplementation;
      const orderBy = definition.withinGroup === 'order' ? (request.orderBy ?? []) : [];
      const clauses = { distinct: request.distinct ?? false, filter: request.filter ?? null, orderBy };
      return { kind: 'aggregate', ...invocation, ...clauses, type: typeOf(returns), nullable };
    }
    case 'analytic': {
      const { returns, compute } = definition.overloads[overload];
      const ignoreNulls = request.ignoreNulls ?? false;
      return { kind: 'analytic', ...invocation, type: typeOf(returns), nullable: !compute, ignoreNulls };
    }
    case 'generator': {
      const type = structType(definition.overloads[overload].columns(args, binder));
      return { kind: 'generator', ...invocation, type, nullable: false };
    }
  }
}

function isNullable(implementation: ScalarImplementation, args: readonly Expr[], ansi: boolean): boolean {
  const { nullable, nulls, run, prepare } = implementation;
  if (nullable !== undefined) return typeof nullable === 'function' ? nullable(args, ansi) : nullable;
  return nulls === 'handle' || run !== undefined || prepare !== undefined || args.some((arg) => arg.nullable);
}
