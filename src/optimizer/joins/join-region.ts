import { asLeftJoin } from '../../plan/build.ts';
import { conjuncts } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/logical.ts';
import { isPassThrough } from '../../plan/output.ts';
import { mapExpressions } from '../../plan/plan-tree.ts';
import { substitute } from '../columns.ts';
import { isVolatileNode } from '../properties.ts';

/** Sets of relations are bit masks. */
const MAX_RELATIONS = 30;

/** One input of a region. */
export interface Relation {
  readonly plan: Plan;
  /** Set for the right side of a semi, anti, left, single or mark join, which only that join can bring in. */
  readonly via?: Join;
  /** The relations that must be joined before this one, besides those that `via` reads. */
  readonly after: number;
}

/** A tree of joins, filters and renamings, taken apart so that it can be put together in any order. */
export class JoinRegion {
  readonly relations: Relation[] = [];
  /** These hold for the region's rows, wherever they are tested. */
  readonly conditions: Expr[] = [];
  /** For each column that a projection inside the region renames, the relation's column. */
  readonly aliases = new Map<number, Expr>();
  readonly #planRelation: (plan: Plan) => Plan;
  #joins = 0;

  /** `planRelation` optimizes the inside of a relation. */
  constructor(root: Plan, planRelation: (plan: Plan) => Plan) {
    this.#planRelation = planRelation;
    this.#add(root);
  }

  #add(plan: Plan): void {
    if (!isRegion(plan) || this.#joins === MAX_RELATIONS - 1) {
      this.relations.push({ plan: this.#planRelation(plan), after: 0 });
    } else if (plan.kind === 'join') {
      this.#addJoin(plan.type === 'right' ? asLeftJoin(plan) : plan);
    } else if (plan.kind === 'filter') {
      this.#add(plan.input);
      this.#addConditions(plan.condition);
    } else if (plan.kind === 'project') {
      this.#add(plan.input);
      for (const assignment of plan.assignments) {
        if (!isPassThrough(assignment)) this.aliases.set(assignment.column.id, this.resolve(assignment.expr));
      }
    }
  }

  #addJoin(join: Join): void {
    this.#joins++;
    const first = this.relations.length;
    this.#add(join.left);
    if (join.type === 'inner') {
      this.#add(join.right);
      this.#addConditions(join.condition);
      return;
    }
    const plan = this.#planRelation(join.right);
    // A correlated scalar subquery can fail, so it must see no row that it would not have seen where it was written.
    const after = join.type === 'single' && join.condition ? (1 << this.relations.length) - (1 << first) : 0;
    this.relations.push({ plan, via: { ...mapExpressions(join, (expr) => this.resolve(expr)), right: plan }, after });
  }

  #addConditions(condition: Expr | null): void {
    for (const conjunct of conjuncts(condition)) this.conditions.push(this.resolve(conjunct));
  }

  /** The expression in terms of the relations' own columns. */
  resolve(expr: Expr): Expr {
    return this.aliases.size > 0 ? substitute(expr, this.aliases) : expr;
  }
}

/** Whether this is a join that may be reordered, perhaps under filters and renamings. */
export function isRegion(plan: Plan): boolean {
  switch (plan.kind) {
    case 'join':
      return plan.type !== 'full' && !isVolatileNode(plan);
    case 'filter':
      return isRegion(plan.input) && !isVolatileNode(plan);
    case 'project':
      return plan.assignments.every(({ expr }) => expr.kind === 'column') && isRegion(plan.input);
    default:
      return false;
  }
}
