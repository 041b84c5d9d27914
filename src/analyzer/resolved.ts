import { assign, ONE_ROW as ONE_ROW_PLAN } from '../plan/build.ts';
import type { Column } from '../plan/expr.ts';
import type { Plan } from '../plan/logical.ts';
import { asNullable, outputOf, passThrough } from '../plan/output.ts';
import type { Name } from '../plan/unresolved/node.ts';
import type { Grouping } from './relations/grouping.ts';

/** A column as a query can name it. Several may share a column id, as after `SELECT a, a`. */
export type NamedColumn = Readonly<{ column: Column; qualifier: Name }>;

export interface Namespace {
  readonly columns: readonly NamedColumn[];
  /** The keys that USING merged away. Only a qualified name reaches them. */
  readonly hidden: readonly NamedColumn[];
}

/** A relation after analysis. The plan gives all the columns that can be named, in any order, and maybe more. */
export interface Resolved extends Namespace {
  readonly plan: Plan;
  /** What a select list was computed from. A sort or filter above it can still read that. */
  readonly beneath?: Readonly<{ input: Resolved; grouping?: Grouping }>;
}

export const ONE_ROW: Resolved = { plan: ONE_ROW_PLAN, columns: [], hidden: [] };

/** A relation that shows its plan's whole output. */
export function resolvedOf(plan: Plan, qualifier: Name = []): Resolved {
  return { plan, columns: qualify(outputOf(plan), qualifier), hidden: [] };
}

export function qualify(columns: readonly Column[], qualifier: Name = []): NamedColumn[] {
  return columns.map((column) => ({ column, qualifier }));
}

export function columnsOf({ columns }: Namespace): Column[] {
  return columns.map(({ column }) => column);
}

export function withNullableColumns<Names extends Namespace>(names: Names): Names {
  const loosen = (named: NamedColumn): NamedColumn => ({ ...named, column: asNullable(named.column) });
  return { ...names, columns: names.columns.map(loosen), hidden: names.hidden.map(loosen) };
}

/** A plan whose output is the relation's visible columns, in order, each with an id of its own. */
export function exactPlan(resolved: Resolved): Plan {
  const [columns, output] = [columnsOf(resolved), outputOf(resolved.plan)];
  const isSame = ({ id, name }: Column, i: number): boolean => id === output[i].id && name === output[i].name;
  if (columns.length === output.length && columns.every(isSame)) return resolved.plan;
  const seen = new Set<number>();
  const assignments = columns.map((column) => {
    if (seen.has(column.id)) return assign(column.name, column);
    seen.add(column.id);
    return passThrough(column);
  });
  return { kind: 'project', input: resolved.plan, assignments };
}

/** For each column, the first position that holds the same one on every side. Such twins are not ambiguous. */
export function firstTwins(sides: readonly Namespace[]): number[] {
  const firsts = new Map<string, number>();
  return sides[0].columns.map((_, i) => {
    const key = sides.map(({ columns }) => columns[i].column.id).join();
    if (!firsts.has(key)) firsts.set(key, i);
    return firsts.get(key) as number;
  });
}
