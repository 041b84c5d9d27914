import { SqlError } from '../../errors/sql-error.ts';
import type { Attribute, Expression } from '../../plan/unresolved/expression.ts';
import { quoteIfNeeded, sqlLiteral } from '../../runtime/text/literal-text.ts';
import type { Environment } from '../environment.ts';
import { resolveCall } from './calls.ts';
import { columnNotFound } from './columns.ts';
import { followPath } from './extraction.ts';
import { groupingIdOf } from './grouping-functions.ts';
import type { Scope, Term } from './scope.ts';

/** The words that call a function without parentheses, unless a column has their name. */
const BARE_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ['current_date', 'current_date'],
  ['current_timestamp', 'current_timestamp'],
  ['current_user', 'current_user'],
  ['session_user', 'current_user'],
  ['user', 'current_user'],
]);

/** Tries each thing that a name can mean, in Spark's order. */
export function resolveAttribute(attribute: Attribute, scope: Scope): Term {
  const term =
    findBound(attribute, scope.lambdaParameters, scope.env) ??
    scope.find(attribute, scope.within) ??
    findBareFunction(attribute, scope) ??
    scope.findAlias?.(attribute, scope.within) ??
    findOuter(attribute, scope) ??
    findArgument(attribute, scope.env) ??
    findVariable(attribute, scope.env) ??
    scope.env.dialect.findName?.(attribute, scope) ??
    findConnectedDatabase(attribute, scope);
  if (!term) throw columnNotFound(attribute, scope.input);
  return term;
}

/** Notes that a subquery reads `term` from the query around it. */
export function readOuter(term: Term, written: Expression, { outer, statement }: Environment): Term {
  outer?.reads.push({ ...term, written, relation: statement.current });
  const fullName = (): string => [...(term.qualifier ?? []), term.label()].map(quoteIfNeeded).join('.');
  return { expr: term.expr, name: term.name, label: () => `outer(${term.qualifier ? fullName() : term.label()})` };
}

function findBound(
  { name }: Pick<Attribute, 'name'>,
  bound: ReadonlyMap<string, Term> | undefined,
  env: Environment,
): Term | undefined {
  const term = bound?.get(env.fold(name[0]));
  return term && followPath(term, name.slice(1), env);
}

function findBareFunction({ name }: Attribute, scope: Scope): Term | undefined {
  if (name.length > 1) return undefined;
  const word = name[0].toLowerCase();
  if (word === 'grouping__id') return { expr: groupingIdOf(scope), label: () => word };
  const called = BARE_FUNCTIONS.get(word);
  return called ? resolveCall({ kind: 'call', name: [called], args: [], syntax: true }, scope) : undefined;
}

/** JDBC asks for `current_catalog` whatever the dialect, and Spark has no meaning for the word alone. */
function findConnectedDatabase({ name }: Attribute, scope: Scope): Term | undefined {
  if (name.length > 1 || name[0].toLowerCase() !== 'current_catalog') return undefined;
  return resolveCall({ kind: 'call', name: ['pg_catalog', 'current_catalog'], args: [] }, scope);
}

function findOuter(attribute: Attribute, scope: Scope): Term | undefined {
  let { outer } = scope.env;
  for (let depth = 0; outer && depth < scope.env.dialect.correlationDepth; depth++) {
    const term = findIn(outer.scope, attribute, scope.within === 'aggregate' ? 'aggregate' : outer.scope.within);
    if (term) return readOuter(term, attribute, scope.env);
    outer = outer.scope.env.outer;
  }
  return undefined;
}

/** As in Spark, a name that is ambiguous in the enclosing query is not found there. */
function findIn(scope: Scope, attribute: Attribute, within: Scope['within']): Term | undefined {
  try {
    return scope.find(attribute, within);
  } catch (thrown) {
    if (thrown instanceof SqlError) return undefined;
    throw thrown;
  }
}

/** A parameter of the SQL function whose body this is, with or without the function's name before it. */
function findArgument({ name }: Attribute, env: Environment): Term | undefined {
  const isQualified = name.length > 1 && env.expanding.at(-1) === name[0].toLowerCase();
  return findBound({ name: isQualified ? name.slice(1) : name }, env.arguments, env);
}

function findVariable({ name }: Attribute, env: Environment): Term | undefined {
  for (let length = name.length; length > 0; length--) {
    const value = env.context.variable?.(name.slice(0, length));
    if (!value) continue;
    const last = name[length - 1];
    const label = (): string =>
      `variablereference(system.session.${last}=${sqlLiteral(value.value, value.type, env.binding.settings.timeZone)})`;
    return followPath({ expr: value, label, name: last }, name.slice(length), env);
  }
  return undefined;
}
