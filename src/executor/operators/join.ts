import type { ProbeStep } from '../../codegen/probe.ts';
import { SqlError } from '../../errors/sql-error.ts';
import { conjuncts, predicate } from '../../plan/calls.ts';
import { type Column, literal, newColumn } from '../../plan/expr.ts';
import type { Join, JoinType, Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { inputsOf } from '../../plan/plan-tree.ts';
import { allocateZeroed } from '../../storage/allocator.ts';
import { rowsOfChunk } from '../../storage/readers.ts';
import type { NumberVector } from '../../storage/vector.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import { addStep, type Flow, project } from '../pipeline/pipeline.ts';
import { columnBehind, type Restrictions, restrict, UNRESTRICTED } from '../pipeline/restrictions.ts';
import { ScanPlanner } from '../pipeline/scan.ts';
import { byPartition } from '../spill/by-partition.ts';
import { flowOfRows } from '../spill/spilled-rows.ts';
import { type BuiltSide, buildSide, markMatches } from './join-build.ts';
import { type JoinCondition, type KeyPair, splitCondition } from './join-condition.ts';
import type { Query } from './operator.ts';
import { threeValuedMarkFlow } from './three-valued-mark.ts';

/** How the probe runs, and which of the build side's rows are given afterwards. */
type Strategy = Readonly<{ mode: ProbeStep['mode']; afterwards?: 'unmatched' | 'matched' | 'all' }>;

type Sides = Strategy &
  Readonly<{
    join: Join;
    condition: JoinCondition;
    probeColumns: readonly Column[];
    buildColumns: readonly Column[];
    probedRows: number;
  }>;

const STRATEGIES: Readonly<Record<JoinType, Readonly<{ right: Strategy; left?: Strategy }>>> = {
  inner: { right: { mode: 'inner' }, left: { mode: 'inner' } },
  left: { right: { mode: 'outer' }, left: { mode: 'inner', afterwards: 'unmatched' } },
  right: { right: { mode: 'inner', afterwards: 'unmatched' }, left: { mode: 'outer' } },
  full: { right: { mode: 'outer', afterwards: 'unmatched' }, left: { mode: 'outer', afterwards: 'unmatched' } },
  semi: { right: { mode: 'exists' }, left: { mode: 'flag', afterwards: 'matched' } },
  anti: { right: { mode: 'exists' }, left: { mode: 'flag', afterwards: 'unmatched' } },
  mark: { right: { mode: 'exists' }, left: { mode: 'flag', afterwards: 'all' } },
  single: { right: { mode: 'single' } },
};

/** Runs the build side first, so that its keys can restrict every scan under the probe side. */
export async function joinFlow(query: Query, join: Join, incoming: Restrictions): Promise<Flow> {
  if (join.mark?.test) return threeValuedMarkFlow(query, join, join.mark.column, join.mark.test, incoming);
  const mirrored = join.build === 'left' ? STRATEGIES[join.type].left : undefined;
  const [probePlan, buildPlan] = mirrored ? [join.right, join.left] : [join.left, join.right];
  const [probeColumns, buildColumns] = [outputOf(probePlan), outputOf(buildPlan)];
  const condition = splitCondition(conjuncts(join.condition), buildColumns);
  const restrictions = acrossKeys(incoming, condition.keys);
  const sides = {
    ...(mirrored ?? STRATEGIES[join.type].right),
    join,
    probeColumns,
    buildColumns,
    condition,
    probedRows: largestScanOf(probePlan),
  };
  const buildFlow = await query.flowOf(buildPlan, { restrictions });
  return joinSides(query, sides, buildFlow, (learned) => {
    const probeRestrictions = new Map(restrictions);
    for (const [i, { probe }] of condition.keys.entries())
      if (learned[i]) restrict(probeRestrictions, probe, [learned[i]]);
    return query.flowOf(probePlan, { restrictions: probeRestrictions });
  });
}

async function joinSides(
  query: Query,
  sides: Sides,
  buildFlow: Flow,
  probeFlowFor: (learned: BuiltSide['restrictions']) => Promise<Flow> | Flow,
): Promise<Flow> {
  const { join, mode, condition, buildColumns, probeColumns, probedRows } = sides;
  const built = await query.runner.work.inMemoryOr<BuiltSide | SqlError | undefined>(
    () =>
      buildSide(query.runner, buildFlow, buildColumns, condition, {
        onlyExistence: mode === 'exists',
        rows: probedRows,
      }),
    async (shortage) => shortage,
  );
  if (built instanceof SqlError) {
    const inputs = [
      { flow: buildFlow, columns: buildColumns, keys: condition.keys.map(({ build }) => build) },
      { flow: await probeFlowFor([]), columns: probeColumns, keys: condition.keys.map(({ probe }) => probe) },
    ];
    const joined = await byPartition(query, inputs, outputOf(join), built, ([build, probe]) =>
      joinSides(query, sides, build.flow, () => probe.flow),
    );
    return flowOfRows(joined, outputOf(join));
  }
  if (mode !== 'inner' && mode !== 'flag' && join.type !== 'semi')
    return probeFlow(query, sides, built, await probeFlowFor([]));
  return built ? probeFlow(query, sides, built, await probeFlowFor(built.restrictions)) : [];
}

async function probeFlow(query: Query, sides: Sides, built: BuiltSide | undefined, flow: Flow): Promise<Flow> {
  const { join, mode, afterwards, buildColumns, probeColumns } = sides;
  const mark = join.mark?.column ?? newColumn('matched', BOOLEAN, false);
  if (mode === 'exists') {
    const marked = markMatches(flow, built, mark);
    if (join.type === 'mark') return marked;
    return addStep(marked, { kind: 'filter', condition: join.type === 'semi' ? mark : predicate('not', mark) });
  }
  if (!built) return withNulls(flow, buildColumns);
  if (!afterwards && !join.condition && built.probe.table.length === 1) return withOnlyRow(flow, built);

  const matched = afterwards
    ? allocateZeroed(query.runner.work.region.allocator, Uint8Array, built.probe.table.length)
    : null;
  const probed = addStep(flow, { ...built.probe, mode, matched });
  if (!matched) return probed;
  const flagged = flaggedRows(built, matched, mark);
  const wanted = afterwards === 'matched' ? mark : predicate('not', mark);
  const rest = afterwards === 'all' ? flagged : addStep(flagged, { kind: 'filter', condition: wanted });
  // A flow's pipelines run in order, so the flags are complete by the time that they are read.
  if (mode !== 'flag') return [...probed, ...withNulls(rest, probeColumns)];
  await query.runner.drain(probed, { kind: 'none' }, 'Flag matches');
  return rest;
}

/** The build side's keys may filter any scan under the probe side. */
function largestScanOf(plan: Plan): number {
  if (plan.kind === 'scan') return plan.table.statistics.rows;
  return inputsOf(plan).reduce((most, input) => Math.max(most, largestScanOf(input)), 0);
}

/** A row can only matter through a match, or as itself, so what restricts one side of an equality restricts the other. */
function acrossKeys(incoming: Restrictions, keys: readonly KeyPair[]): Restrictions {
  if (incoming.size === 0) return incoming;
  const spread = new Map(incoming);
  for (const { probe, build } of keys) {
    restrict(spread, build, incoming.get(columnBehind(probe)?.id ?? -1));
    restrict(spread, probe, incoming.get(columnBehind(build)?.id ?? -1));
  }
  return spread;
}

function withNulls(flow: Flow, columns: readonly Column[]): Flow {
  return project(
    flow,
    columns.map((column) => ({ column, expr: literal(null, column.type) })),
  );
}

/** Joining to one row, as for a scalar subquery, is a projection of constants. */
function withOnlyRow(flow: Flow, { probe: { table, columns } }: BuiltSide): Flow {
  const [row] = rowsOfChunk(
    table,
    columns.map(({ type }) => type),
  );
  return project(
    flow,
    columns.map((column, i) => ({ column, expr: literal(row[i], column.type) })),
  );
}

/** The build side's rows, with `flags` as the column `mark`. */
function flaggedRows({ probe: { table, columns } }: BuiltSide, flags: Uint8Array, mark: Column): Flow {
  const { length } = table;
  const vector: NumberVector = {
    encoding: 'numbers',
    length,
    nulls: null,
    nullCount: 0,
    values: flags,
    min: 0,
    max: 1,
  };
  const planner = new ScanPlanner('Scan join table', [...columns, mark], [], UNRESTRICTED);
  return planner.overChunks([{ length, columns: [...table.columns, vector] }]);
}
