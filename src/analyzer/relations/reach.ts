// A sort or a filter can read what the select list beneath it left out, and can aggregate if that does.
import { ambiguousReference } from '../../errors/conditions/names.ts';
import { SqlError } from '../../errors/sql-error.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputIds, passThrough } from '../../plan/output.ts';
import { freeColumnsOf, mapInputs } from '../../plan/plan-tree.ts';
import type { Attribute } from '../../plan/unresolved/expression.ts';
import type { Environment } from '../environment.ts';
import { columnNotFound, findColumn } from '../expressions/columns.ts';
import type { Enclosure, Scope, Term } from '../expressions/scope.ts';
import type { Resolved } from '../resolved.ts';
import type { Grouping } from './grouping.ts';

export class Reach {
  readonly scope: Scope;
  /** The relation, and then each input beneath it, down to that of the first aggregation. */
  readonly #levels: Resolved[];
  readonly #grouping: Grouping | undefined;
  readonly #isLenient: boolean;

  /** With `isLenient`, a name that is ambiguous in the select list is tried beneath it, as ORDER BY does. */
  constructor(input: Resolved, env: Environment, isLenient = false) {
    this.#levels = [input];
    for (let { beneath } = input; beneath && !this.#grouping; beneath = beneath.input.beneath) {
      this.#levels.push(beneath.input);
      this.#grouping = beneath.grouping;
    }
    this.#isLenient = isLenient;
    this.scope = { env, input, grouping: this.#grouping, find: (attribute, within) => this.#find(attribute, within) };
  }

  /** The scope in which a name is tried beneath the select list before it is tried there. */
  inputFirst(): Scope {
    const { env, find } = this.scope;
    const input = this.#levels.at(1);
    return {
      ...this.scope,
      find: (attribute, within) => (input && findColumn(attribute, input, env)) ?? find(attribute, within),
    };
  }

  /** Turns keys and aggregate calls into the columns of the aggregation beneath, if there is one. */
  lift(expr: Expr): Expr {
    const refuse = ({ name }: Column): never => {
      throw columnNotFound({ name: [name] }, this.scope.input);
    };
    return this.#grouping?.lift(expr, refuse) ?? expr;
  }

  /** The relation's plan, made to give all that the lifted expressions read. */
  planFor(exprs: readonly Expr[]): Plan {
    const [{ plan }] = this.#levels;
    if (this.#levels.length === 1) return plan;
    return this.#expose(plan, [...freeColumnsOf(exprs).values()]);
  }

  #find(attribute: Attribute, within: Enclosure | undefined): Term | undefined {
    const levels = within === 'aggregate' && this.#grouping ? this.#levels.slice(-1) : this.#levels;
    let firstError: SqlError | undefined;
    for (const level of levels) {
      try {
        const term = findColumn(attribute, level, this.scope.env);
        if (term) return term;
      } catch (thrown) {
        if (!this.#isLenient || !(thrown instanceof SqlError)) throw thrown;
        firstError ??= thrown;
      }
    }
    if (ambiguousReference.matches(firstError)) {
      // Spark reports such a name as unknown. The message says why.
      throw new SqlError({ ...columnNotFound(attribute, this.scope.input).toReport(), message: firstError.message });
    }
    if (firstError) throw firstError;
    return undefined;
  }

  /** Columns of an enclosing query are found nowhere, and change nothing. */
  #expose(plan: Plan, columns: readonly Column[]): Plan {
    const given = outputIds(plan);
    const missing = columns.filter(({ id }) => !given.has(id));
    if (missing.length === 0 || !('input' in plan)) return plan;
    if (plan.kind === 'aggregate') return this.#grouping?.build() ?? plan;
    if (plan.kind !== 'project') return mapInputs(plan, (input) => this.#expose(input, missing));
    const input = this.#expose(plan.input, missing);
    const available = outputIds(input);
    const added = missing.filter(({ id }) => available.has(id)).map(passThrough);
    return added.length === 0 ? plan : { ...plan, input, assignments: [...plan.assignments, ...added] };
  }
}
