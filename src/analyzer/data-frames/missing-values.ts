// `df.na`: what these do to a column depends on its type, which only the analyzer knows.
import { assign, extended } from '../../plan/build.ts';
import { anyOf, FALSE, predicate } from '../../plan/calls.ts';
import { type Column, type Expr, literal } from '../../plan/expr.ts';
import type { Assignment } from '../../plan/logical.ts';
import type { DropNa, FillNa, Replace } from '../../plan/unresolved/data-frame.ts';
import type { Literal } from '../../plan/unresolved/expression.ts';
import { parseName } from '../../sql/parser.ts';
import { type DataType, INT, isFloating, isNumeric } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { columnNotFound, columnsNamed, findColumn } from '../expressions/columns.ts';
import { resolveLiteral } from '../expressions/literals.ts';
import { columnsOf, type Resolved } from '../resolved.ts';

export function resolveFillNa({ value, columns, values = [] }: FillNa, input: Resolved, env: Environment): Resolved {
  const { binder } = env;
  const fillers = new Map<number, Literal>();
  if (value) for (const { id } of columnsOfKind(value.type, columns, input, env)) fillers.set(id, value);
  for (const [name, each] of values)
    for (const { id } of topLevel(exprsNamed([name], input, env))) fillers.set(id, each);
  return changed(input, (column) => {
    const filler = fillers.get(column.id);
    if (!filler) return undefined;
    const present = isFloating(column.type) ? binder.call('nanvl', [column, literal(null, column.type)]) : column;
    const cast = binder.cast(resolveLiteral(filler, env).expr, column.type);
    const filled = binder.call('coalesce', [present, cast]);
    // Spark counts the cast of a DOUBLE to an exact type as nullable.
    const isExact = isFloating(filler.type) && isNumeric(column.type) && !isFloating(column.type);
    return isExact ? { ...filled, nullable: column.nullable } : filled;
  });
}

export function resolveDropNa({ columns, minPresent }: DropNa, input: Resolved, env: Environment): Resolved {
  const { binder } = env;
  const missing = exprsNamed(columns, input, env).map((expr) =>
    anyOf([predicate('isnull', expr), ...(isFloating(expr.type) ? [binder.call('isnan', [expr])] : [])]),
  );
  const allowed = missing.length - (minPresent ?? missing.length);
  const countMissing = (): Expr =>
    sumOf(
      missing.map((each) => binder.cast(each, INT)),
      env,
    );
  const tooMany = allowed === 0 ? anyOf([FALSE, ...missing]) : predicate('>', countMissing(), literal(allowed, INT));
  return { ...input, plan: { kind: 'filter', input: input.plan, condition: predicate('not', tooMany) } };
}

export function resolveReplace({ columns, replacements }: Replace, input: Resolved, env: Environment): Resolved {
  if (replacements.length === 0) return input;
  const { binder } = env;
  const pairs = replacements.map((pair) => pair.map((value) => resolveLiteral(value, env).expr));
  const targets = new Set(columnsOfKind(pairs[0][0].type, columns, input, env).map(({ id }) => id));
  return changed(input, (column) => {
    if (!targets.has(column.id)) return undefined;
    const branches = pairs.flatMap(([from, to]) => [binder.call('=', [column, from]), binder.cast(to, column.type)]);
    return binder.call('when', [...branches, column]);
  });
}

/** A balanced tree, since there may be thousands. */
function sumOf(terms: readonly Expr[], env: Environment): Expr {
  if (terms.length < 2) return terms[0] ?? literal(0, INT);
  const half = terms.length >> 1;
  return env.binder.call('+', [sumOf(terms.slice(0, half), env), sumOf(terms.slice(half), env)]);
}

/** Each name is a column's whole name, or else is read as SQL reads one. Without names, all columns. */
function exprsNamed(names: readonly string[] | undefined, input: Resolved, env: Environment): Expr[] {
  if (!names || names.includes('*')) return columnsOf(input);
  return names.map((text) => {
    const name = columnsNamed(text, input.columns, env).length > 0 || !/[.`]/.test(text) ? [text] : parseName(text);
    const term = findColumn({ kind: 'attribute', name }, input, env);
    if (!term) throw columnNotFound({ name }, input);
    return term.expr;
  });
}

/** As in Spark, a field of a struct is left as it is. */
function topLevel(exprs: readonly Expr[]): Column[] {
  return exprs.filter((expr) => expr.kind === 'column');
}

function columnsOfKind(
  kind: DataType,
  names: readonly string[] | undefined,
  input: Resolved,
  env: Environment,
): Column[] {
  return topLevel(exprsNamed(names, input, env)).filter(({ type }) =>
    isNumeric(kind) ? isNumeric(type) : type.kind === kind.kind,
  );
}

function changed(input: Resolved, replacement: (column: Column) => Expr | undefined): Resolved {
  const assignments: Assignment[] = [];
  const columns = input.columns.map((named) => {
    const value = replacement(named.column);
    if (!value) return named;
    const assignment = assign(named.column.name, value);
    assignments.push(assignment);
    return { column: assignment.column, qualifier: [] };
  });
  return { plan: extended(input.plan, assignments), columns, hidden: input.hidden, beneath: { input } };
}
