// What the names of functions, and the names that are not columns, mean to PostgreSQL.

import { type FunctionDefinition, findFunction, POSTGRES_PREFIX } from '../../functions/registry.ts';
import type { Attribute, Call } from '../../plan/unresolved/expression.ts';
import { SYSTEM_SCHEMAS } from '../../sql/queries/system-queries.ts';
import { lookUpFunction, resolveCall } from '../expressions/calls.ts';
import { hasQualifier } from '../expressions/columns.ts';
import { structOf } from '../expressions/extraction.ts';
import type { Scope, Term } from '../expressions/scope.ts';

/** The words that call a function without parentheses. */
const BARE_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ['current_schema', 'current_schema'],
  ['current_catalog', 'current_database'],
  ['current_role', 'current_user'],
  ['localtimestamp', 'localtimestamp'],
]);

/** PostgreSQL's function of that name, or else Spark's. */
export function findPostgresFunction({ name, syntax, args }: Call): FunctionDefinition | undefined {
  if (name.length > 2 || (name.length === 2 && !SYSTEM_SCHEMAS.has(name[0].toLowerCase()))) return undefined;
  const word = name[name.length - 1].toLowerCase();
  // The parser has put the arguments of TRIM(… FROM …) in Spark's order, and `~x` flips bits in both dialects.
  const isSparks = syntax && (word.endsWith('trim') || (word === '~' && args.length === 1));
  const found = (isSparks ? undefined : findFunction(POSTGRES_PREFIX + word)) ?? findFunction(word);
  return found?.internal && !syntax ? undefined : found;
}

/** Whether Spark has no meaning for the call, so that it has PostgreSQL's in either dialect. */
export function isPostgresOnly({ name, syntax, args }: Call): boolean {
  if (!syntax) return name.length > 1;
  return name[0] === '~' ? args.length === 2 : name[0] !== '||' && !findFunction(name[0]);
}

/** A function that needs no parentheses, or a table's name for its whole row. */
export function findPostgresName({ name, position }: Attribute, scope: Scope): Term | undefined {
  if (name.length > 1) return undefined;
  const called = BARE_FUNCTIONS.get(name[0]);
  const call: Call = { kind: 'call', name: [called ?? ''], args: [], position };
  if (called && lookUpFunction(call, scope.env)) return resolveCall(call, scope);
  const row = scope.input.columns.filter((named) => hasQualifier(named, name, scope.env));
  if (row.length === 0) return undefined;
  const members = row.map(({ column }) => ({ name: column.name, expr: column }));
  return { expr: structOf(members, scope.env), label: () => name[0] };
}

/** Resolves a call whose arguments have been resolved already. */
export function callWith(callee: Pick<Call, 'name' | 'syntax'>, values: readonly Term[], scope: Scope): Term {
  const args = values.map((): Attribute => ({ kind: 'attribute', name: [''] }));
  const find: Scope['find'] = (attribute) => values[args.indexOf(attribute)];
  return resolveCall({ kind: 'call', ...callee, args }, { ...scope, find });
}
