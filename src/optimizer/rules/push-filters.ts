import { isVolatile } from '../../functions/registry.ts';
import { filtered, noRows } from '../../plan/build.ts';
import { allOf, anyOf, conjuncts } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Expand, Filter, Plan } from '../../plan/logical.ts';
import { idsOf, outputIds, outputOf } from '../../plan/output.ts';
import { mapInputs } from '../../plan/plan-tree.ts';
import {
  byPosition,
  type ColumnIds,
  columnsOf,
  definitionsOf,
  readsOnly,
  type Substitution,
  sizeOf,
  substitute,
} from '../columns.ts';
import { hasValue, isHarmless, withoutRepeats } from '../expressions/analysis.ts';
import type { Simplifier } from '../expressions/simplify.ts';
import { partition } from '../partition.ts';
import { isVolatileNode } from '../properties.ts';
import { rewriteUsesFirst, sharedColumnsOf, type Use } from '../shared-plans.ts';
import { pushThroughJoin } from './push-through-join.ts';

/** Without a bound, a condition could double in size at each of a stack of projections. */
const MAX_GROWTH = 64;
const MAX_SIZE_TO_GROW = 512;

/** Moves each condition as near to the scans as it can go. */
export function pushFilters(root: Plan, simplifier: Simplifier): Plan {
  const { push } = new FilterPusher(simplifier);
  return rewriteUsesFirst(
    root,
    (plan) => push(plan, []),
    (plan, uses) => push(plan, simplifier.conditions(neededByAny(uses))),
  );
}

/**
 * A shared plan need give only the rows that some use keeps. What that demands of each column is also stated apart,
 * since it may go further down than the whole.
 */
function neededByAny(uses: readonly Use[]): Expr {
  const filters = uses.map(({ shared, parent }) => {
    const renaming = byPosition(shared.output, sharedColumnsOf(shared));
    const conditions = parent?.kind === 'filter' ? conjuncts(parent.condition).filter(isHarmless) : [];
    return conditions.map((condition) => substitute(condition, renaming));
  });
  const demandsOn = (ids: ColumnIds): Expr =>
    anyOf(filters.map((conditions) => allOf(conditions.filter((condition) => readsOnly(condition, ids)))));
  const ofEachColumn = [...columnsRead(filters[0]).keys()].map((id) => demandsOn(new Set([id])));
  return allOf([...ofEachColumn, anyOf(filters.map(allOf))]);
}

class FilterPusher {
  readonly #simplifier: Simplifier;

  constructor(simplifier: Simplifier) {
    this.#simplifier = simplifier;
  }

  /** The plan's rows that pass the conditions, none of which is volatile. */
  readonly push = (plan: Plan, conditions: readonly Expr[]): Plan => {
    if (conditions.some((condition) => hasValue(condition, false))) return noRows(outputOf(plan));
    if (plan.kind === 'filter') return this.#throughFilter(plan, conditions);
    if (plan.kind === 'join') return pushThroughJoin(plan, conditions, this.#simplifier, this.push);
    if (conditions.length === 0 || isVolatileNode(plan)) return this.#stopAt(plan, conditions);
    switch (plan.kind) {
      case 'project':
        return this.#throughDefinitions(plan, definitionsOf(plan.assignments), conditions);
      case 'aggregate':
        // Without keys there is a row even when there is no input.
        if (plan.keys.length === 0) return this.#stopAt(plan, conditions);
        return this.#throughDefinitions(plan, definitionsOf(plan.keys), conditions);
      case 'window': {
        const partitionIds = idsOf(plan.functions[0].expr.partitionBy.filter((key) => key.kind === 'column'));
        return this.#through(
          plan,
          partition(conditions, (condition) => readsOnly(condition, partitionIds)),
        );
      }
      case 'generate':
        return this.#through(
          plan,
          partition(conditions, (condition) => readsOnly(condition, outputIds(plan.input))),
        );
      case 'sort':
        return this.#through(plan, plan.limit === undefined ? [conditions, []] : [[], conditions]);
      case 'expand':
        return this.#throughExpand(plan, conditions);
      case 'union':
        return mapInputs(plan, (input) =>
          this.push(input, this.#rewritten(conditions, byPosition(plan.output, outputOf(input)))),
        );
      default:
        return this.#stopAt(plan, conditions);
    }
  };

  #stopAt(plan: Plan, conditions: readonly Expr[]): Plan {
    return this.#through(plan, [[], conditions]);
  }

  #through(plan: Plan, [below, above]: readonly [readonly Expr[], readonly Expr[]]): Plan {
    return filtered(
      mapInputs(plan, (input) => this.push(input, below)),
      withoutRepeats(above),
    );
  }

  #rewritten(conditions: readonly Expr[], definitions: Substitution): Expr[] {
    return conditions.flatMap((condition) => this.#simplifier.conditions(substitute(condition, definitions)));
  }

  /** Nothing passes a volatile condition, since that would change the rows that it sees. */
  #throughFilter({ input, condition }: Filter, conditions: readonly Expr[]): Plan {
    const all = [...this.#simplifier.conditions(condition), ...conditions];
    const firstVolatile = all.findIndex(isVolatile);
    if (firstVolatile < 0) return this.push(input, all);
    return filtered(this.push(input, all.slice(0, firstVolatile)), all.slice(firstVolatile));
  }

  #throughDefinitions(plan: Plan, definitions: Substitution, conditions: readonly Expr[]): Plan {
    const canMove = (condition: Expr): boolean => {
      if (!readsOnly(condition, definitions)) return false;
      const growth = columnsOf(condition).reduce((sum, column) => sum + sizeOf(substitute(column, definitions)) - 1, 0);
      return growth === 0 || (growth <= MAX_GROWTH && sizeOf(condition) <= MAX_SIZE_TO_GROW);
    };
    const [movable, above] = partition(conditions, canMove);
    return this.#through(plan, [this.#rewritten(movable, definitions), above]);
  }

  /** An input row is needed only if one of its projections passes. */
  #throughExpand(expand: Expand, conditions: readonly Expr[]): Plan {
    const rows = expand.projections.map((row) => byPosition(expand.output, row));
    const implied = conditions
      .map((condition) => anyOf(rows.map((row) => substitute(condition, row))))
      .filter(isHarmless);
    return this.#through(expand, [this.#simplifier.conditions(allOf(implied)), conditions]);
  }
}
