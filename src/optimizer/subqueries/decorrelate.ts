import { unsupportedSubquery } from '../../errors/conditions/queries.ts';
import { asLeftJoin, filtered, joined, selected } from '../../plan/build.ts';
import { allOf, conjuncts, isCall, predicate } from '../../plan/calls.ts';
import { type Expr, newColumn, type Subquery } from '../../plan/expr.ts';
import { holds, mapChildren, withChanges } from '../../plan/expr-tree.ts';
import type { Filter, Join, Plan } from '../../plan/logical.ts';
import { asNullable, outputIds, outputOf } from '../../plan/output.ts';
import { freeColumnsOf, mapExpressions, mapInputs, subqueriesOf } from '../../plan/plan-tree.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import { copyPlan } from '../copy-plan.ts';
import { partition } from '../partition.ts';
import { dependentJoin } from './dependent-join.ts';
import { valuesAsUnion } from './pull-up.ts';

/** Turns every subquery and lateral join into plain joins, innermost first. */
export function decorrelate(plan: Plan): Plan {
  return new Decorrelator().rewrite(plan);
}

/** A node's input, which grows by a join for each subquery that is attached to it. */
type Host = { plan: Plan };

class Decorrelator {
  readonly #shared = new Map<number, Plan>();
  readonly #attached = new Set<Plan>();

  rewrite(original: Plan): Plan {
    const plan = mapInputs(original, (input) => this.rewrite(input));
    const rewritten = this.#rewriteNode(plan);
    return rewritten === plan ? plan : selected(rewritten, outputOf(plan));
  }

  #rewriteNode(plan: Plan): Plan {
    if (plan.kind === 'shared') {
      const body = this.#shared.get(plan.id) ?? this.rewrite(plan.plan);
      this.#shared.set(plan.id, body);
      return withChanges(plan, { plan: body });
    }
    if (subqueriesOf(plan).length === 0) return plan.kind === 'join' && plan.lateral ? dependentJoin(plan) : plan;
    if (plan.kind === 'filter') return this.#rewriteFilter(plan);
    if (plan.kind === 'join') return this.#rewriteJoin(plan);
    if (plan.kind === 'values') return this.rewrite(valuesAsUnion(plan));
    if (!('input' in plan)) return plan;
    const host = { plan: plan.input };
    const node = mapExpressions(
      plan,
      this.#attacher(() => host),
    );
    return { ...node, input: host.plan };
  }

  /** The plain conditions go first, so that subqueries run for fewer rows. */
  #rewriteFilter({ input, condition }: Filter): Plan {
    const [nested, plain] = partition(conjuncts(condition), hasSubquery);
    const host = { plan: filtered(input, plain) };
    const attach = this.#attacher(() => host);
    for (const conjunct of nested) {
      const isNegated = isCall(conjunct, 'not');
      const test = isNegated ? conjunct.args[0] : conjunct;
      if (test.kind === 'subquery' && test.test !== 'scalar' && !(isNegated && canBeUnknown(test))) {
        const { right, equalities } = this.#prepare(mapChildren(test, attach));
        host.plan = dependentJoin(joined(isNegated ? 'anti' : 'semi', host.plan, right, equalities));
      } else {
        const rewritten = attach(conjunct);
        host.plan = filtered(host.plan, [rewritten]);
      }
    }
    return host.plan;
  }

  #rewriteJoin(join: Join): Plan {
    const [nested, plain] = partition(conjuncts(join.condition), hasSubquery);
    if (join.type === 'inner') {
      const input = this.#rewriteNode({ ...join, condition: allOf(plain) });
      return this.#rewriteFilter({ kind: 'filter', input, condition: allOf(nested) });
    }
    const reads = (subquery: Subquery, side: Plan): boolean =>
      [...freeColumnsOf([subquery]).keys()].some((id) => outputIds(side).has(id));
    if (!subqueriesOf(join).some((subquery) => reads(subquery, join.left) && reads(subquery, join.right))) {
      const [left, right] = [{ plan: join.left }, { plan: join.right }];
      const node = mapExpressions(
        join,
        this.#attacher((subquery) => (reads(subquery, join.right) ? right : left)),
      );
      return this.#rewriteNode({ ...node, left: left.plan, right: right.plan });
    }
    if (join.type === 'full') {
      const problem = 'it reads both sides of a FULL JOIN';
      throw unsupportedSubquery.variant('UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION', problem);
    }
    if (join.type === 'right') return this.#rewriteJoin(asLeftJoin(join));
    const right = this.#rewriteFilter({ kind: 'filter', input: join.right, condition: allOf([...plain, ...nested]) });
    return dependentJoin({ ...join, right, condition: null });
  }

  /** A rewrite that replaces each subquery by a column, which it adds to the subquery's host. */
  #attacher(hostOf: (subquery: Subquery) => Host): (expr: Expr) => Expr {
    const results = new Map<Subquery, Expr>();
    const attach = (expr: Expr): Expr => {
      if (expr.kind !== 'subquery') return mapChildren(expr, attach);
      const host = hostOf(expr);
      const result =
        results.get(expr) ??
        this.#attach(
          mapChildren(
            expr,
            this.#attacher(() => host),
          ),
          host,
        );
      results.set(expr, result);
      return result;
    };
    return attach;
  }

  #attach(subquery: Subquery, host: Host): Expr {
    const { right, equalities } = this.#prepare(subquery);
    if (subquery.test === 'scalar') {
      host.plan = dependentJoin(joined('single', host.plan, right, []));
      return asNullable(outputOf(right)[0]);
    }
    const isThreeValued = canBeUnknown(subquery);
    const mark = {
      column: newColumn(subquery.test, BOOLEAN, isThreeValued),
      test: isThreeValued ? allOf(equalities) : null,
    };
    host.plan = dependentJoin({ ...joined('mark', host.plan, right, isThreeValued ? [] : equalities), mark });
    return mark.column;
  }

  /** The right side of a subquery's join, and for IN what a match is. */
  #prepare(subquery: Subquery): { right: Plan; equalities: Expr[] } {
    const plan = this.rewrite(subquery.test === 'exists' ? whatDecidesExistence(subquery.plan) : subquery.plan);
    // An expression that the analyzer repeats, as BETWEEN does, must not define its columns twice.
    const right = this.#attached.has(subquery.plan) ? copyPlan(plan) : plan;
    this.#attached.add(subquery.plan);
    const output = outputOf(right);
    return { right, equalities: subquery.args.map((arg, i) => predicate('=', arg, output[i])) };
  }
}

function hasSubquery(expr: Expr): boolean {
  return holds(expr, 'subquery');
}

function canBeUnknown({ test, args, plan }: Subquery): boolean {
  return test === 'in' && [...args, ...outputOf(plan)].some(({ nullable }) => nullable);
}

/** Drops the top steps that give rows exactly when their input has some. */
function whatDecidesExistence(plan: Plan): Plan {
  const keepsExistence =
    plan.kind === 'project' ||
    plan.kind === 'sort' ||
    plan.kind === 'window' ||
    (plan.kind === 'limit' && plan.skip === 0 && plan.take !== 0) ||
    (plan.kind === 'aggregate' && plan.keys.length > 0);
  return keepsExistence ? whatDecidesExistence(plan.input) : plan;
}
