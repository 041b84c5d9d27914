// A projection that calls JavaScript cuts each pipeline in two. The first half becomes the source of the second: for
// each morsel it is run into chunks, which gain a column for each call. Only a few morsels are ever held.
import type { Column, Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Assignment, Generate } from '../../plan/logical.ts';
import { asBatchedCall, guarded } from '../../plan/scripts.ts';
import {
  ColumnList,
  type Flow,
  maxRowsOf,
  morselCountOf,
  type Pipeline,
  project,
  residentsOf,
} from '../pipeline/pipeline.ts';
import { UNRESTRICTED } from '../pipeline/restrictions.ts';
import { type FlowRunner, pickedFields } from '../pipeline/runner.ts';
import { ScanPlanner } from '../pipeline/scan.ts';
import type { SinkPlan } from '../pipeline/sinks.ts';
import { labelOf } from '../pipeline/step-label.ts';
import type { ColumnGuarantee, ReaderScan } from '../table-source.ts';
import type { PlacedCall } from './script-caller.ts';
import { type CallsInput, callsReader } from './script-reader.ts';

export function callsScripts(assignments: readonly Assignment[]): boolean {
  return assignments.some(({ expr }) => asBatchedCall(expr));
}

/** Whether the node makes rows of what the one call in the projection under it gives, which need not become datums. */
export function flattensScript({ input, generator, outer }: Generate): boolean {
  if (outer || generator.name !== 'inline' || input.kind !== 'project') return false;
  const [list] = generator.args;
  const calls = input.assignments.filter(({ expr }) => asBatchedCall(expr));
  const hasNoNullRows = list.type.kind === 'array' && !list.type.containsNull;
  return hasNoNullRows && list.kind === 'column' && calls.length === 1 && calls[0].column.id === list.id;
}

/** A projection with calls. With `generated`, those columns come of flattening its one call. */
export function scriptFlow(
  flow: Flow,
  assignments: readonly Assignment[],
  runner: FlowRunner,
  generated?: readonly Column[],
): Flow {
  const batched = assignments.flatMap(({ column, expr }) => {
    const found = asBatchedCall(expr);
    return found ? [{ column, ...found }] : [];
  });
  const others = assignments.filter(({ expr }) => !asBatchedCall(expr));
  const carried = [...columnsRead(others.map(({ expr }) => expr)).values()];
  const list = new ColumnList(carried);
  const calls = batched.map(({ call, guard }): PlacedCall => {
    const position = guard && list.add(guard);
    const test = position === undefined ? undefined : list.columns[position];
    // An argument may fail on the rows that the guard leaves out.
    const place = (arg: Expr): number => list.add(arg.kind === 'call' ? guarded(arg, test) : arg);
    return { call, args: call.args.map(place), guard: position };
  });
  const added = generated ?? batched.map(({ column }) => column);
  const label = `Call ${batched.map(({ call }) => call.script.name).join(', ')}`;
  let morselsBefore = 0;
  const called = list.computeIn(flow).flatMap((pipeline) => {
    const { rows, rowCount } = pipeline.source;
    const maxRows = maxRowsOf([pipeline]);
    const sink: SinkPlan = { kind: 'chunks', columns: list.columns, maxRows, ordered: true, limit: Infinity };
    const input: CallsInput = {
      upstream: { ...runner.jobFor(pipeline, sink, morselsBefore), profiled: false },
      picked: pickedFields(pipeline, list.columns),
      carried: carried.length,
      calls,
      flattens: generated !== undefined,
    };
    const scan: ReaderScan = {
      kind: 'reader',
      reader: callsReader,
      fetches: true,
      input,
      residents: residentsOf(pipeline),
      parts: morselCountOf(pipeline),
      guarantees: carried.map((column) => guaranteeOf(column, pipeline)),
      summarize: (summaries) => rows.kind === 'reader' && rows.summarize?.(summaries),
    };
    morselsBefore += scan.parts;
    const labels = [pipeline.source.label, ...pipeline.steps.map(labelOf), label];
    return new ScanPlanner(labels.join('; '), [...carried, ...added], [], UNRESTRICTED).overReader(scan, rowCount);
  });
  return project(called, others);
}

function guaranteeOf({ id, nullable }: Column, { source }: Pipeline): ColumnGuarantee {
  const shape = source.columns.find(({ column }) => column.id === id)?.shape;
  return { neverNull: !nullable, bounds: shape?.layout === 'numbers' ? { min: shape.min, max: shape.max } : undefined };
}
