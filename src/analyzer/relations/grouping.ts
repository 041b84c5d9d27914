import {
  groupingColumnMismatch,
  groupingIdMismatch,
  missingAggregation,
  missingGroupBy,
  tooManyGroupingKeys,
  ungroupedSubquery,
} from '../../errors/conditions/queries.ts';
import { assign } from '../../plan/build.ts';
import { type AggregateCall, type Call, type Column, type Expr, literal, newColumn } from '../../plan/expr.ts';
import { childrenOf, fingerprint, mapChildren } from '../../plan/expr-tree.ts';
import type { Assignment, Plan } from '../../plan/logical.ts';
import { outputIds, passThrough } from '../../plan/output.ts';
import { outerColumnsOf, replaceColumns } from '../../plan/plan-tree.ts';
import { BIGINT, INT, TINYINT } from '../../types/data-type.ts';
import { type Environment, positioned } from '../environment.ts';
import { isGroupingMarker } from '../expressions/grouping-functions.ts';
import type { Resolved } from '../resolved.ts';
import { canonicalText } from './equivalence.ts';
import { aggregateSets, MAX_GROUPING_KEYS } from './grouping-sets.ts';

/** Is told of each column that is neither a key nor inside an aggregate. */
export type StrayHandler = (column: Column, inScalarSubquery: boolean) => void;

/**
 * One aggregation, while the clauses above it are resolved. They are resolved against its input, and then lifted:
 * keys and aggregate calls become its columns. ORDER BY may still add aggregates, so it can be built more than once.
 */
export class Grouping {
  /** With grouping sets, a bit for each key that the row's set leaves out; the first key's is the highest. */
  readonly id: Column | undefined;
  readonly #input: Plan;
  readonly #inputIds: ReadonlySet<number>;
  readonly #env: Environment;
  readonly #keys: Assignment[] = [];
  readonly #keyIndexes = new Map<string, number>();
  readonly #aggregates = new Map<string, Assignment<AggregateCall>>();
  #sets: readonly ReadonlySet<number>[] = [];
  #hasComputedKey = false;

  constructor(input: Resolved, env: Environment, hasSets: boolean) {
    this.id = hasSets ? newColumn('grouping_id', BIGINT, false) : undefined;
    this.#input = input.plan;
    this.#inputIds = outputIds(input.plan);
    this.#env = env;
  }

  /** Returns the key's index. Equal keys are one. */
  addKey(expr: Expr): number {
    const text = canonicalText(expr);
    const known = this.#keyIndexes.get(text);
    if (known !== undefined) return known;
    if (this.id && this.#keys.length === MAX_GROUPING_KEYS) throw tooManyGroupingKeys(MAX_GROUPING_KEYS);
    const name = expr.kind === 'column' ? expr.name : 'key';
    const passes = expr.kind === 'column' && this.#inputIds.has(expr.id) && !this.id;
    const column = newColumn(name, expr.type, expr.nullable || this.id !== undefined);
    this.#hasComputedKey ||= expr.kind !== 'column';
    this.#keyIndexes.set(text, this.#keys.length);
    return this.#keys.push(passes ? passThrough(expr) : { column, expr }) - 1;
  }

  /** Each set holds indexes of keys. */
  useSets(sets: readonly ReadonlySet<number>[]): void {
    this.#sets = sets;
  }

  lift(expr: Expr, onStray: StrayHandler = (column, inScalarSubquery) => this.#refuse(column, inScalarSubquery)): Expr {
    // A literal inside a call may have to stay one, so only a whole expression is taken for a constant key.
    const visit = (node: Expr): Expr => (node.kind === 'literal' ? node : this.#liftNode(node, visit, onStray));
    return this.#liftNode(expr, visit, onStray);
  }

  liftAt(expr: Expr, position: number | undefined): Expr {
    try {
      return this.lift(expr);
    } catch (thrown) {
      throw positioned(thrown, position);
    }
  }

  build(): Plan {
    const [input, keys, aggregates] = [this.#input, [...this.#keys], [...this.#aggregates.values()]];
    const node = { kind: 'aggregate', input, keys, aggregates } as const;
    return this.id ? aggregateSets(node, this.#sets, this.id) : node;
  }

  #liftNode(expr: Expr, visit: (expr: Expr) => Expr, onStray: StrayHandler): Expr {
    if (expr.kind === 'aggregate') return this.#aggregateColumn(expr);
    if (isGroupingMarker(expr)) return this.#groupingValue(expr);
    const key = expr.kind === 'column' || this.#hasComputedKey ? this.#keyFor(expr) : undefined;
    if (key) return key;
    if (expr.kind === 'column' && this.#inputIds.has(expr.id)) onStray(expr, false);
    const lifted = mapChildren(expr.kind === 'subquery' ? this.#liftCorrelation(expr, onStray) : expr, visit);
    if (lifted === expr || lifted.nullable || !this.id) return lifted;
    const before = childrenOf(expr);
    const gainsNulls = childrenOf(lifted).some((child, i) => child.nullable && !before[i].nullable);
    return gainsNulls ? { ...lifted, nullable: true } : lifted;
  }

  #liftCorrelation(subquery: Extract<Expr, { kind: 'subquery' }>, onStray: StrayHandler): Expr {
    const replacements = new Map<number, Column>();
    for (const column of outerColumnsOf(subquery.plan).values()) {
      if (!this.#inputIds.has(column.id)) continue;
      const key = this.#keyFor(column);
      if (!key) onStray(column, subquery.test === 'scalar');
      else if (key.id !== column.id) replacements.set(column.id, key);
    }
    if (replacements.size === 0) return subquery;
    const { plan } = replaceColumns({ ...subquery, args: [] }, replacements) as typeof subquery;
    return { ...subquery, plan };
  }

  #keyFor(expr: Expr): Column | undefined {
    const index = this.#keyIndexes.get(canonicalText(expr));
    return index === undefined ? undefined : this.#keys[index].column;
  }

  #aggregateColumn(call: AggregateCall): Column {
    const assignment = this.#aggregates.get(fingerprint(call)) ?? assign(call.name, call);
    this.#aggregates.set(fingerprint(call), assignment);
    return assignment.column;
  }

  #groupingValue({ name, args: [id, ...written] }: Call): Expr {
    const indexes = written.map(
      (key) =>
        this.#keyIndexes.get(canonicalText(key)) ??
        this.#keys.findIndex(({ column }) => key.kind === 'column' && column.id === key.id),
    );
    if (name === 'grouping_id') {
      const isAllKeys = indexes.length === this.#keys.length && indexes.every((index, i) => index === i);
      if (indexes.length > 0 && !isAllKeys) throw groupingIdMismatch();
      return id;
    }
    if (indexes[0] < 0) throw groupingColumnMismatch();
    const { binder } = this.#env;
    const shifted = binder.call('shiftright', [id, literal(this.#keys.length - 1 - indexes[0], INT)]);
    return { ...binder.cast(binder.call('&', [shifted, literal(1n, BIGINT)]), TINYINT), nullable: false };
  }

  #refuse({ name }: Column, inScalarSubquery: boolean): never {
    if (inScalarSubquery) throw ungroupedSubquery(name);
    throw this.#keys.length === 0 && !this.id ? missingGroupBy(name) : missingAggregation(name);
  }
}
