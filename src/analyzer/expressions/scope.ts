import type { Expr } from '../../plan/expr.ts';
import type { Attribute } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Environment } from '../environment.ts';
import type { SetCalls } from '../postgres/set-functions.ts';
import type { Grouping } from '../relations/grouping.ts';
import { type Namespace, ONE_ROW } from '../resolved.ts';
import { findColumn } from './columns.ts';

/** A resolved expression, with what Spark would call it. */
export interface Term {
  readonly expr: Expr;
  /** Its text within a generated column name. */
  readonly label: () => string;
  /** The name that it has by itself, as a column, a field or an alias does. */
  readonly name?: string;
  /** Set when it is nothing but a column of the input. */
  readonly qualifier?: Name;
}

/** The kind of function whose arguments are being resolved. */
export type Enclosure = 'aggregate' | 'window' | 'generator';

/** What the names of one clause can mean. */
export interface Scope {
  readonly env: Environment;
  /** What a star stands for, and what is suggested for an unknown name. */
  readonly input: Namespace;
  /** The clause's own names: the input's columns, and in some clauses aliases. */
  find(attribute: Attribute, within: Enclosure | undefined): Term | undefined;
  /** In a select list, the aliases of earlier items. A subquery does not see them. */
  findAlias?(attribute: Attribute, within: Enclosure | undefined): Term | undefined;
  /** Set where the clause is computed for each group. */
  readonly grouping?: Grouping;
  readonly within?: Enclosure;
  /** Set in a select list, where functions may give rows. */
  readonly sets?: SetCalls;
  /** The parameters of the enclosing lambdas, by folded name. */
  readonly lambdaParameters?: ReadonlyMap<string, Term>;
}

export function scopeOf(input: Namespace, env: Environment): Scope {
  return { env, input, find: (attribute) => findColumn(attribute, input, env) };
}

export function emptyScope(env: Environment): Scope {
  return scopeOf(ONE_ROW, env);
}

export function outputName(term: Term): string {
  return term.name ?? term.label();
}

export function labelsOf(terms: readonly Pick<Term, 'label'>[]): string[] {
  return terms.map((term) => term.label());
}

export function exprsOf(terms: readonly Pick<Term, 'expr'>[]): Expr[] {
  return terms.map((term) => term.expr);
}
