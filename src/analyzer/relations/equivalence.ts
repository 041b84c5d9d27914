// When an expression of the select list counts as a grouping key.

import { coreCall } from '../../plan/calls.ts';
import type { Call, Column, Expr, Subquery } from '../../plan/expr.ts';
import { fingerprint, mapChildren, someExpr } from '../../plan/expr-tree.ts';
import type { Plan } from '../../plan/logical.ts';
import { outerColumnsOf, replaceColumns } from '../../plan/plan-tree.ts';
import { spellingOf } from '../../plan/unresolved/node.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import { sameType } from '../../types/data-type.ts';

const COMMUTATIVE: ReadonlySet<string> = new Set(['+', '*', '=', '<=>', 'and', 'or', '&', '|', '^']);

const sources = new WeakMap<Plan, Relation>();
const canonicalForms = new WeakMap<Expr, Expr>();

/** Equal for expressions that differ only in the order of commutative operands, or in their lambdas' parameters. */
export function canonicalText(expr: Expr): string {
  return fingerprint(canonical(expr));
}

/** Resolved subqueries cannot be compared, so their written forms are. */
export function noteSource(plan: Plan, query: Relation): void {
  sources.set(plan, query);
}

function canonical(expr: Expr): Expr {
  if (expr.kind === 'column' || expr.kind === 'literal') return expr;
  const known = canonicalForms.get(expr);
  if (known) return known;
  let form = mapChildren<Expr>(expr.kind === 'lambda' ? renumbered(expr) : expr, canonical);
  if (form.kind === 'subquery') form = asCall(form);
  if (form.kind === 'call' && COMMUTATIVE.has(form.name)) {
    form = { ...form, overload: 0, args: operandsOf(form).sort((a, b) => (fingerprint(a) < fingerprint(b) ? -1 : 1)) };
  }
  canonicalForms.set(expr, form);
  return form;
}

function asCall(subquery: Subquery): Expr {
  const query = sources.get(subquery.plan);
  if (!query) return subquery;
  const args = [...subquery.args, ...outerColumnsOf(subquery.plan).values()];
  return { ...coreCall('in', args, subquery.type, true), name: `${subquery.test} ${spellingOf(query)}` };
}

/** The operands of `(a + b) + c` are `a`, `b` and `c`. */
function operandsOf({ name, args, type }: Call): Expr[] {
  const isAssociative = name !== '=' && name !== '<=>';
  return args.flatMap((arg) =>
    isAssociative && arg.kind === 'call' && arg.name === name && sameType(arg.type, type) ? arg.args : [arg],
  );
}

/** Numbers the parameters below zero, past those of the lambdas inside, so that no two collide. */
function renumbered(lambda: Extract<Expr, { kind: 'lambda' }>): Expr {
  let inner = 0;
  someExpr(lambda.body, (node) => {
    if (node.kind === 'lambda') inner += node.parameters.length;
    return false;
  });
  const parameters = lambda.parameters.map((parameter, i): Column => ({ ...parameter, id: -(inner + i + 1) }));
  const body = replaceColumns(lambda.body, new Map(lambda.parameters.map(({ id }, i) => [id, parameters[i]])));
  return { ...lambda, parameters, body };
}
