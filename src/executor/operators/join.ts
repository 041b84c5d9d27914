import type { ProbeStep } from '../../codegen/probe.ts';
import { conjuncts, predicate } from '../../plan/calls.ts';
import { type Column, literal, newColumn } from '../../plan/expr.ts';
import type { Join, JoinType } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { allocateZeroed } from '../../storage/allocator.ts';
import { rowsOfChunk } from '../../storage/readers.ts';
import type { NumberVector } from '../../storage/vector.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import { addStep, type Flow, project } from '../pipeline/pipeline.ts';
import { columnBehind, type Restrictions, restrict, UNRESTRICTED } from '../pipeline/restrictions.ts';
import { ScanPlanner } from '../pipeline/scan.ts';
import { type BuiltSide, buildSide, markMatches } from './join-build.ts';
import { type KeyPair, splitCondition } from './join-condition.ts';
import type { Query } from './operator.ts';
import { threeValuedMarkFlow } from './three-valued-mark.ts';

/** How the probe runs, and which of the build side's rows are given afterwards. */
type Strategy = Readonly<{ mode: ProbeStep['mode']; afterwards?: 'unmatched' | 'matched' | 'all' }>;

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
  const { mode, afterwards } = mirrored ?? STRATEGIES[join.type].right;
  const [probePlan, buildPlan] = mirrored ? [join.right, join.left] : [join.left, join.right];
  const buildColumns = outputOf(buildPlan);
  const condition = splitCondition(conjuncts(join.condition), buildColumns);
  const restrictions = acrossKeys(incoming, condition.keys);
  const buildFlow = await query.flowOf(buildPlan, { restrictions });
  const built = await buildSide(query.runner, buildFlow, buildColumns, condition, mode === 'exists');

  const needsMatch = mode === 'inner' || mode === 'flag' || join.type === 'semi';
  if (needsMatch && !built) return [];
  const probeRestrictions = new Map(restrictions);
  condition.keys.forEach(({ probe }, i) => {
    const learned = built?.restrictions[i];
    if (needsMatch && learned) restrict(probeRestrictions, probe, [learned]);
  });
  const flow = await query.flowOf(probePlan, { restrictions: probeRestrictions });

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
  if (mode !== 'flag') return [...probed, ...withNulls(rest, outputOf(probePlan))];
  await query.runner.drain(probed, { kind: 'none' }, 'Flag matches');
  return rest;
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
