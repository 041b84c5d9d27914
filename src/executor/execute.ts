import type { Plan } from '../plan/logical.ts';
import { outputOf } from '../plan/output.ts';
import type { Region } from '../storage/arena.ts';
import type { Chunk } from '../storage/vector.ts';
import type { Execution } from './execution.ts';
import { QueryRun } from './query-run.ts';

/** Streams an optimized plan's rows. A batch is valid until the next is asked for, and none is made before then. */
export function execute(plan: Plan, execution: Execution): AsyncGenerator<readonly Chunk[]> {
  return new QueryRun(execution).stream(plan, false);
}

/** All of a plan's rows, valid while the work is open. With a `region` they are copied there, ready to be sealed. */
export async function collect(plan: Plan, execution: Execution, region?: Region): Promise<Chunk[]> {
  const run = new QueryRun(execution);
  const [flow, columns] = [await run.flowOf(plan), outputOf(plan)];
  return region
    ? run.runner.copy(flow, columns, 'Output', true, region)
    : run.runner.materialize(flow, columns, 'Output', true);
}
