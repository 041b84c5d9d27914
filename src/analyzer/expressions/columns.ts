// Finds what a dotted name means among the columns of a relation.
import {
  ambiguousDataFrameColumn,
  ambiguousReference,
  foreignDataFrameColumn,
  unresolvedColumn,
} from '../../errors/conditions/names.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import type { Attribute } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import { ANONYMOUS_SUBQUERY } from '../../plan/unresolved/relation.ts';
import type { Environment } from '../environment.ts';
import type { NamedColumn, Namespace } from '../resolved.ts';
import { followPath } from './extraction.ts';
import type { Term } from './scope.ts';

/** `path` is the rest of the name, which leads into the column's fields. */
export type ColumnMatch = Readonly<{ named: NamedColumn; writtenAs: string; path: Name }>;

/** A catalog, a database and a table. */
const LONGEST_QUALIFIER = 3;

export function findColumn(attribute: Attribute, input: Namespace, env: Environment): Term | undefined {
  const { name, planId } = attribute;
  const match = planId === undefined ? matchName(name, input, env) : matchInDataFrame(name, planId, input, env);
  return match && followPath(columnTerm(match.named, match.writtenAs), match.path, env);
}

/** A column takes the spelling that it was asked for by. */
export function columnTerm({ column, qualifier }: NamedColumn, name = column.name): Term {
  return { expr: { ...column, name }, label: () => name, name, qualifier };
}

export function matchName(name: Name, input: Namespace, env: Environment): ColumnMatch | undefined {
  return matchAmong(name, input.columns, 0, env) ?? matchAmong(name, input.hidden, 1, env);
}

export function hasQualifier(named: NamedColumn, written: Name, env: Environment): boolean {
  const skipped = named.qualifier.length - written.length;
  return skipped >= 0 && written.every((part, i) => env.fold(part) === env.fold(named.qualifier[skipped + i]));
}

export function columnsNamed<Named extends NamedColumn>(
  name: string,
  columns: readonly Named[],
  env: Environment,
): Named[] {
  const alike = (byLowerCaseName(columns).get(name.toLowerCase()) ?? []) as readonly Named[];
  return alike.filter(({ column }) => env.fold(column.name) === env.fold(name));
}

export function columnNotFound({ name, planId }: Omit<Attribute, 'kind'>, input: Namespace): SqlError {
  if (planId !== undefined) return foreignDataFrameColumn(name.join('.'));
  const known = input.columns.map((named) => (name.length > 1 ? shortName(named) : named.column.name));
  const others = known.filter((other) => other !== name.join('.'));
  return unresolvedColumn.variant(others.length > 0 ? 'WITH_SUGGESTION' : 'WITHOUT_SUGGESTION', name.join('.'), others);
}

/** The longest qualifier wins: `a.b` is table `a`'s column before it is column `a`'s field. */
function matchAmong(
  name: Name,
  columns: readonly NamedColumn[],
  shortestQualifier: number,
  env: Environment,
): ColumnMatch | undefined {
  for (let length = Math.min(name.length - 1, LONGEST_QUALIFIER); length >= shortestQualifier; length--) {
    const qualifier = name.slice(0, length);
    const alike = columnsNamed(name[length], columns, env).filter((named) => hasQualifier(named, qualifier, env));
    const exact = env.dialect.prefersExactNames ? alike.filter(({ column }) => column.name === name[length]) : [];
    const found = exact.length > 0 ? exact : alike;
    if (found.length === 0) continue;
    if (found.some(({ column }) => column.id !== found[0].column.id)) {
      throw ambiguousReference(name.join('.'), found.map(shortName));
    }
    return { named: found[0], writtenAs: name[length], path: name.slice(length + 1) };
  }
  return undefined;
}

/** Where a DataFrame is used more than once, its nearest use is meant. */
function matchInDataFrame(name: Name, planId: number, input: Namespace, env: Environment): ColumnMatch | undefined {
  const visible = [...input.columns, ...input.hidden];
  const matches = (env.statement.dataFrames.get(planId) ?? []).flatMap(({ resolved, depth }) => {
    const match = matchName(name, resolved, env);
    const named = match && visible.find(({ column }) => column.id === match.named.column.id);
    return match && named ? [{ ...match, named, depth }] : [];
  });
  const [nearest, next] = matches.sort((a, b) => a.depth - b.depth);
  if (next && next.depth === nearest.depth) throw ambiguousDataFrameColumn(name.join('.'));
  return nearest;
}

function shortName({ column, qualifier }: NamedColumn): string {
  const table = qualifier.at(-1);
  return table === undefined || table === ANONYMOUS_SUBQUERY ? column.name : `${table}.${column.name}`;
}

const indexes = new WeakMap<readonly NamedColumn[], ReadonlyMap<string, readonly NamedColumn[]>>();

function byLowerCaseName(columns: readonly NamedColumn[]): ReadonlyMap<string, readonly NamedColumn[]> {
  const known = indexes.get(columns);
  if (known) return known;
  const index = new Map<string, NamedColumn[]>();
  for (const named of columns) {
    const key = named.column.name.toLowerCase();
    if (!index.get(key)?.push(named)) index.set(key, [named]);
  }
  indexes.set(columns, index);
  return index;
}
