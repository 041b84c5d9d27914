// Functions that give rows, in a select list or in FROM. Each is a call that returns an array, which is then unfolded.

import { unsupportedGenerator } from '../../errors/conditions/queries.ts';
import type { ScalarFunction } from '../../functions/scalar.ts';
import { assign, extended } from '../../plan/build.ts';
import { type Column, type Expr, type GeneratorCall, literal, newColumn } from '../../plan/expr.ts';
import { columnsRead, fingerprint } from '../../plan/expr-tree.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Call } from '../../plan/unresolved/expression.ts';
import type { SubqueryAlias, TableFunction } from '../../plan/unresolved/relation.ts';
import { type ArrayType, BIGINT, isIntegral } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { bindWritten, calledName, lookUpFunction, resolveCall } from '../expressions/calls.ts';
import { membersOf } from '../expressions/extraction.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { emptyScope, type Scope, type Term } from '../expressions/scope.ts';
import type { Generation } from '../relations/table-functions.ts';
import { ONE_ROW, qualify, type Resolved } from '../resolved.ts';

/** Its columns are the row's number and then an element of each array. */
type Step = Readonly<{ arrays: Expr[]; generated: Column[] }>;

function newStep(): Step {
  return { arrays: [], generated: [newColumn('ordinality', BIGINT, false)] };
}

function addTo({ arrays, generated }: Step, array: Expr, name: string): Column {
  const column = newColumn(name, (array.type as ArrayType).element, true);
  arrays.push(array);
  generated.push(column);
  return column;
}

function generationFor({ arrays, generated }: Step, env: Environment): Generation {
  return { generator: env.binder.call('pg_catalog.rows_in_step', arrays) as GeneratorCall, outer: false, generated };
}

/** The set functions of one select list. They advance together, but one that reads another runs for each of its rows. */
export class SetCalls {
  readonly #steps: Step[] = [];
  readonly #known = new Map<string, Column>();

  /** The column that holds the array's elements. */
  unfold(array: Expr, name: string): Column {
    const known = this.#known.get(fingerprint(array));
    if (known) return known;
    const depth = this.#lastReadBy(array) + 1;
    this.#steps[depth] ??= newStep();
    const column = addTo(this.#steps[depth], array, name);
    this.#known.set(fingerprint(array), column);
    return column;
  }

  areReadBy(expr: Expr): boolean {
    return this.#steps.length > 0 && this.#lastReadBy(expr) >= 0;
  }

  generations(env: Environment): Generation[] {
    return this.#steps.map((step) => ({ ...generationFor(step, env), followsWindows: true }));
  }

  #lastReadBy(expr: Expr): number {
    const read = columnsRead([expr]);
    return this.#steps.findLastIndex(({ generated }) => generated.some(({ id }) => read.has(id)));
  }
}

export function resolveSetCall(node: Call, definition: ScalarFunction, scope: Scope): Term {
  const name = calledName(node);
  if (!scope.sets || scope.within || scope.lambdaParameters) {
    throw unsupportedGenerator.variant(
      'OUTSIDE_SELECT',
      `${name} gives rows, so it belongs in a select list or in FROM`,
    );
  }
  const { expr, label } = bindWritten(node, definition, scope);
  return { expr: scope.sets.unfold(expr, name), label };
}

/** A set function in FROM, or any other function as a table of one row. */
export function resolveFunctionTable({ call, withOrdinality }: TableFunction, env: Environment): Resolved {
  const name = calledName(call);
  const { plan, generated } = rowsOf(call, withOrdinality === true, env);
  const [ordinality, ...values] = generated;
  const [{ type }] = values;
  const fields = values.length === 1 && type.kind === 'struct' ? membersOf(values[0], type, env) : [];
  const assignments = fields.map((member) => assign(member.name, member.expr));
  const columns = fields.length > 0 ? assignments.map(({ column }) => column) : values;
  return {
    plan: extended(plan, assignments),
    columns: qualify(withOrdinality ? [...columns, ordinality] : columns, [name]),
    hidden: [],
  };
}

function rowsOf(
  call: Call,
  numbered: boolean,
  env: Environment,
): Readonly<{ plan: Plan; generated: readonly Column[] }> {
  const [name, scope, definition] = [calledName(call), emptyScope(env), lookUpFunction(call, env)];
  const rowWise = ({ expr }: Term): Expr => requireRowWise(expr, 'A function in FROM');
  if (definition?.kind !== 'scalar' || !definition.returnsSet) {
    const assignments = [assign('ordinality', literal(1n, BIGINT)), assign(name, rowWise(resolveCall(call, scope)))];
    return { plan: extended(ONE_ROW.plan, assignments), generated: assignments.map(({ column }) => column) };
  }
  const calls = name === 'unnest' && call.args.length > 1 ? call.args.map((arg) => ({ ...call, args: [arg] })) : [call];
  const step = newStep();
  for (const each of calls) addTo(step, rowWise(bindWritten(each, definition, scope)), name);
  const range = numbered ? undefined : asRange(step, env);
  return {
    plan: range ?? { kind: 'generate', input: ONE_ROW.plan, ...generationFor(step, env) },
    generated: step.generated,
  };
}

/** A series of integers with constant bounds is made in parallel, and is never held whole. */
function asRange({ arrays: [series], generated: [, column] }: Step, { binder }: Environment): Plan | undefined {
  if (series.kind !== 'call' || series.name !== 'pg_catalog.generate_series' || !isIntegral(column.type))
    return undefined;
  const bounds = series.args.map((arg) => binder.constant(binder.cast(arg, BIGINT)));
  if (!bounds.every((bound) => typeof bound === 'bigint') || bounds[2] === 0n) return undefined;
  const [start, stop, step] = bounds;
  const id = newColumn('id', BIGINT, false);
  const input: Plan = { kind: 'range', start, end: stop + (step > 0n ? 1n : -1n), step, column: id };
  return { kind: 'project', input, assignments: [{ column, expr: binder.cast(id, column.type) }] };
}

/** An alias may name only the first columns. A function's one column takes the name of its table. */
export function completedNames({ input, alias, columns = [] }: SubqueryAlias, resolved: Resolved): readonly string[] {
  const own = resolved.columns.map(({ column }) => column.name);
  const isLone = input.kind === 'tableFunction' && own[0] === calledName(input.call) && own[1] !== own[0];
  const given = columns.length === 0 && isLone ? [alias] : columns;
  return [...given, ...own.slice(given.length)];
}
