import type { Column } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Flow } from '../pipeline/pipeline.ts';
import type { Restrictions } from '../pipeline/restrictions.ts';
import type { FlowRunner } from '../pipeline/runner.ts';

/** What the plan above a node needs of it. */
export type Demand = Readonly<{
  restrictions: Restrictions;
  /** No more than this many leading rows will be read. */
  rows?: number;
  /** If set, no other column will be read. */
  columns?: ReadonlyMap<number, Column>;
}>;

/** What an operator can ask of the query that it is part of. */
export interface Query {
  readonly runner: FlowRunner;
  /** Runs whatever must finish before the plan's rows can stream, and returns the pipelines that stream them. */
  flowOf(plan: Plan, demand: Demand): Promise<Flow>;
  /** A new seed for a hash at each call, the same in every run of the query. */
  nextSeed(): number;
}
