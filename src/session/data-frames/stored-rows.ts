import { analyzeForCache, type CachedNames } from '../../analyzer/data-frames/cached.ts';
import type { Segment } from '../../catalog/segment.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import { type Field, field } from '../../types/data-type.ts';
import type { Run } from '../run.ts';

/** A DataFrame's rows in memory, and what their columns can be called. */
export interface StoredRows {
  readonly segment: Segment;
  readonly fields: readonly Field[];
  readonly names: CachedNames;
}

/** The segment lasts until the run's work is closed, unless it is retained. */
export async function storeRows(query: Relation, run: Run): Promise<StoredRows> {
  const { plan, names } = await run.analyzeWith(() => analyzeForCache(query, run.resolver));
  const fields = outputFields(plan);
  return { segment: await run.materialize(await run.optimize(plan), fields), fields, names };
}

export function outputFields(plan: Plan): Field[] {
  return outputOf(plan).map(({ name, type, nullable }) => field(name, type, nullable));
}
