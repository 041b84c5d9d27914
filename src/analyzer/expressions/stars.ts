import { columnIndexOutOfRange } from '../../errors/conditions/data-frames.ts';
import { cannotExpandStar, nestedExceptNotStruct, overlappingExcept } from '../../errors/conditions/names.ts';
import { type Expr, newColumn } from '../../plan/expr.ts';
import type { ColumnAt, ColumnPattern, Expression, Star } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import { hasMatch } from '../../runtime/regex/matching.ts';
import { translateRegex } from '../../runtime/regex/translate.ts';
import { type Environment, positioned } from '../environment.ts';
import type { NamedColumn, Namespace } from '../resolved.ts';
import { readOuter } from './attributes.ts';
import { columnNotFound, columnTerm, findColumn, hasQualifier, matchName } from './columns.ts';
import { fieldIndex, membersOf, structOf } from './extraction.ts';
import { outputName, type Scope, type Term } from './scope.ts';

export function isStar(node: Expression): node is Star | ColumnPattern {
  return node.kind === 'star' || node.kind === 'columnPattern';
}

export function expandStar(star: Star | ColumnPattern, scope: Scope): Term[] {
  try {
    const terms = expandTarget(star, scope);
    if (star.kind === 'columnPattern') return matching(terms, star.pattern, scope.env);
    return star.except ? leaveOut(terms, star.except, scope.env) : terms;
  } catch (thrown) {
    throw positioned(thrown, star.position);
  }
}

export function resolveColumnAt({ index, planId }: ColumnAt, scope: Scope): Term {
  const terms = expandTarget({ kind: 'star', planId }, scope);
  const term = terms.at(index);
  if (!term) throw columnIndexOutOfRange(index, terms.length);
  return term;
}

function expandTarget(star: Star | ColumnPattern, { input, env }: Scope): Term[] {
  if (star.kind === 'star' && star.planId !== undefined) return dataFrameColumns(star.planId, input, env);
  if (!star.target) return input.columns.map((named) => columnTerm(named));
  const { outer } = env;
  const terms =
    findTarget(star.target, input, env) ??
    (outer && findTarget(star.target, outer.scope.input, env)?.map((term) => readOuter(term, { ...star }, env)));
  if (!terms) throw cannotExpandStar(star.target.join('.'), 'no table or column has that name');
  return terms;
}

/** The columns of a table, or else the fields of a struct. */
function findTarget(target: Name, input: Namespace, env: Environment): Term[] | undefined {
  const columns = [...input.hidden, ...input.columns].filter((named) => hasQualifier(named, target, env));
  if (columns.length > 0) return columns.map((named) => columnTerm(named));
  const struct = findColumn({ kind: 'attribute', name: target }, input, env);
  if (!struct) return undefined;
  if (struct.expr.type.kind !== 'struct') throw cannotExpandStar(target.join('.'), 'it is not a struct');
  const members = membersOf(struct.expr, struct.expr.type, env);
  return members.map(({ name, expr }) => ({ expr, name, label: () => `${struct.label()}.${name}` }));
}

function dataFrameColumns(planId: number, input: Namespace, env: Environment): Term[] {
  const visible = new Map([...input.hidden, ...input.columns].map((named) => [named.column.id, named]));
  const uses = (env.statement.dataFrames.get(planId) ?? []).toSorted((a, b) => a.depth - b.depth);
  const use = uses.find(({ resolved }) => resolved.columns.every(({ column }) => visible.has(column.id)));
  if (!use) throw columnNotFound({ name: ['*'], planId }, input);
  return use.resolved.columns.map(({ column }) => columnTerm(visible.get(column.id) as NamedColumn));
}

function matching(terms: readonly Term[], pattern: string, env: Environment): Term[] {
  // Read alone first, so that it cannot close the group around it.
  translateRegex(pattern, 'colRegex');
  const regex = translateRegex(String.raw`\A(?${env.fold('A') === 'A' ? '' : 'i'}:${pattern})\z`, 'colRegex');
  return terms.filter((term) => hasMatch(regex, outputName(term)));
}

function leaveOut(terms: readonly Term[], names: readonly Name[], env: Environment): Term[] {
  const columns = terms.map((term): NamedColumn => {
    const { expr, qualifier = [] } = term;
    return { column: expr.kind === 'column' ? expr : newColumn(outputName(term), expr.type, true), qualifier };
  });
  const paths = new Map<number, Name[]>();
  for (const name of names) {
    const match = matchName(name, { columns, hidden: [] }, env);
    if (!match) throw columnNotFound({ name }, { columns, hidden: [] });
    const { id } = match.named.column;
    paths.set(id, [...(paths.get(id) ?? []), match.path]);
  }
  return terms.flatMap((term, i) => {
    const name = outputName(term);
    const expr = withoutPaths(name, term.expr, paths.get(columns[i].column.id) ?? [], env);
    if (!expr) return [];
    return [expr === term.expr ? term : { expr, name, label: term.label }];
  });
}

/** What is left of a value without the fields at `paths`. An empty path takes the whole value away. */
function withoutPaths(name: string, expr: Expr, paths: readonly Name[], env: Environment): Expr | undefined {
  if (paths.length === 0) return expr;
  if (paths.some((path) => path.length === 0)) {
    if (paths.length > 1) throw overlappingExcept(name);
    return undefined;
  }
  const { type } = expr;
  if (type.kind !== 'struct') throw nestedExceptNotStruct(name);
  const kept = membersOf(expr, type, env).flatMap((member, i) => {
    const inner = paths.filter((path) => fieldIndex(type, path[0], env) === i).map((path) => path.slice(1));
    const rest = withoutPaths(member.name, member.expr, inner, env);
    return rest ? [{ name: member.name, expr: rest }] : [];
  });
  return structOf(kept, env);
}
