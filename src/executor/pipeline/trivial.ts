import { type Step, stepMultipliesRows } from '../../codegen/pipeline.ts';
import type { Expr } from '../../plan/expr.ts';
import { someExpr } from '../../plan/expr-tree.ts';
import { CHUNK_ROWS, type Chunk, chunkBytes, countRows } from '../../storage/vector.ts';
import type { Pipeline } from './pipeline.ts';
import type { SinkPlan } from './sinks.ts';

/** Work on no more than this takes less time than the round trip to a worker. */
export const TRIVIAL_ROWS = 1024;
const TRIVIAL_BYTES = 2 ** 16;
const TRIVIAL_COLUMNS = 64;

/** Calls whose time is bounded by the size of their arguments. Any other, such as a regex, must be cancelable. */
const BOUNDED_CALLS: ReadonlySet<string> = new Set(
  'and or not isnull isnotnull = <=> < <= > >= in case coalesce cast + - * /'.split(' '),
);

export function isTrivialTable(chunks: readonly Chunk[]): boolean {
  return (
    countRows(chunks) <= TRIVIAL_ROWS && chunks.reduce((bytes, chunk) => bytes + chunkBytes(chunk), 0) <= TRIVIAL_BYTES
  );
}

/** Whether a pipeline is certain to be so quick that the main thread should run it: a tiny table, or a key lookup. */
export function isTrivialPipeline({ source, steps }: Pipeline, sink: SinkPlan): boolean {
  const { rows, rowCount, filters, columns } = source;
  if (rows.kind !== 'chunks' || rowCount > CHUNK_ROWS || columns.length > TRIVIAL_COLUMNS) return false;
  const isLookUp = sink.kind === 'chunks' && filters.some(({ min, max }) => min === max) && steps.length <= 1;
  if (rowCount > TRIVIAL_ROWS && !isLookUp) return false;
  if (sink.kind === 'groups' && ![...sink.grouping.keys, ...sink.grouping.aggregates].every(isBounded)) return false;
  return sink.kind !== 'spill' && steps.every(isTrivialStep);
}

function isTrivialStep(step: Step): boolean {
  if (stepMultipliesRows(step)) return false;
  if (step.kind === 'filter') return isBounded(step.condition);
  if (step.kind === 'project') return step.assignments.every(({ expr }) => isBounded(expr));
  if (step.kind !== 'probe' || step.index.kind !== 'dense' || step.index.next) return false;
  const tests = [step.guard, step.equalities, step.residual].filter((test) => test !== null);
  return [...tests, ...step.keys.map(({ expr }) => expr)].every(isBounded);
}

function isBounded(expr: Expr): boolean {
  return !someExpr(expr, (part) => part.kind === 'call' && !BOUNDED_CALLS.has(part.name));
}
