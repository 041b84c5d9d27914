import { recursionLevelLimitExceeded, recursionRowLimitExceeded } from '../errors/conditions/execution.ts';
import { internalError } from '../errors/conditions/general.ts';
import { allOf, conjuncts } from '../plan/calls.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { columnsRead } from '../plan/expr-tree.ts';
import type { Assignment, Limit, Plan, Recursion, Shared, Sort, Window } from '../plan/logical.ts';
import { outputOf } from '../plan/output.ts';
import { expressionsOf } from '../plan/plan-tree.ts';
import { finishHash } from '../runtime/hash.ts';
import { type Chunk, countRows } from '../storage/vector.ts';
import type { Execution } from './execution.ts';
import { aggregateRows } from './operators/aggregate.ts';
import { rangeScan, valuesChunks } from './operators/constant-rows.ts';
import { joinFlow } from './operators/join.ts';
import type { Demand, Query } from './operators/operator.ts';
import { callsScripts, flattensScript, scriptFlow } from './operators/script-calls.ts';
import { sortedRows } from './operators/sort.ts';
import { windowRows } from './operators/window.ts';
import { addStep, concatFlows, type Flow, project } from './pipeline/pipeline.ts';
import { type Restrictions, traceBack, UNRESTRICTED } from './pipeline/restrictions.ts';
import { FlowRunner } from './pipeline/runner.ts';
import { ScanPlanner } from './pipeline/scan.ts';
import { type Rows, SpilledRows, scanRows } from './spill/spilled-rows.ts';

const EVERYTHING: Demand = { restrictions: UNRESTRICTED };

type Streaming = Extract<Plan, { kind: 'filter' | 'project' | 'join' | 'expand' | 'generate' | 'union' }>;

/** A node whose rows are all made before any is passed on. */
type Materialized = Exclude<Plan, Streaming | { kind: 'scan' | 'range' }>;

/**
 * One run of a plan. A pipeline's code is generated only when the pipelines before it have ended, so it is written for
 * the bounds, NULLs and dictionaries that their rows really have.
 */
export class QueryRun implements Query {
  readonly runner: FlowRunner;
  readonly #execution: Execution;
  /** The rows of shared subplans, and the last round of each recursion. */
  readonly #shared = new Map<number, Rows>();
  readonly #rounds = new Map<number, Chunk[]>();
  #seeds = 0;

  constructor(execution: Execution) {
    this.#execution = execution;
    this.runner = new FlowRunner(execution);
  }

  nextSeed(): number {
    return finishHash(++this.#seeds);
  }

  async flowOf(plan: Plan, demand: Demand = EVERYTHING, conditions: readonly Expr[] = []): Promise<Flow> {
    // Yielding here keeps the stack flat, however deep the plan.
    await undefined;
    const { restrictions } = demand;
    const planner = (label: string, columns = outputOf(plan)): ScanPlanner =>
      new ScanPlanner(label, columns, conditions, restrictions);
    switch (plan.kind) {
      case 'filter':
        return this.flowOf(plan.input, { restrictions, columns: alsoReading(demand, plan) }, [
          ...conjuncts(plan.condition),
          ...conditions,
        ]);
      case 'scan': {
        const { table, fields, output } = plan;
        const scanner = planner(`Scan ${table.name}`);
        const request = { fields, ranges: scanner.ranges, conditions, columnIds: output.map(({ id }) => id) };
        const scan = await this.#execution.sourceOf(table.id).scan(request, this.runner.work);
        return scan.kind === 'chunks'
          ? scanner.overChunks(scan.chunks, [...fields], true)
          : scanner.overReader(scan, table.statistics.rows);
      }
      case 'range': {
        const { scan, rows } = rangeScan(plan);
        return planner('Range').overReader(scan, rows);
      }
      case 'project':
      case 'join':
      case 'expand':
      case 'generate':
      case 'union': {
        const flow = await this.#streamingFlow(plan, demand);
        return conditions.length > 0 ? addStep(flow, { kind: 'filter', condition: allOf(conditions) }) : flow;
      }
      default: {
        const output = plan.kind === 'sort' || plan.kind === 'window' ? wantedOutput(plan, demand) : outputOf(plan);
        const fields = plan.kind === 'shared' ? plan.fields : [...output.keys()];
        const scanner = planner(`Scan ${plan.kind} result`, output);
        return scanRows(await this.#rowsOf(plan, demand, scanner), scanner, fields);
      }
    }
  }

  /** Streams a LIMIT's rows, or any other plan's. */
  async *stream(plan: Plan, keep: boolean): AsyncGenerator<Chunk[]> {
    const { input, skip, take }: Omit<Limit, 'kind'> =
      plan.kind === 'limit' ? plan : { input: plan, skip: 0, take: null };
    if (take === 0) return;
    const flow = await this.flowOf(input, take === null ? EVERYTHING : { ...EVERYTHING, rows: skip + take });
    const region = keep ? this.runner.work.region : undefined;
    yield* this.runner.stream(flow, outputOf(plan), { skip, take: take ?? Infinity, region });
  }

  async #streamingFlow(plan: Exclude<Streaming, { kind: 'filter' }>, demand: Demand): Promise<Flow> {
    const { restrictions } = demand;
    switch (plan.kind) {
      case 'project': {
        const { input, assignments } = plan;
        const flow = await this.flowOf(input, {
          ...demand,
          restrictions: throughAssignments(restrictions, assignments),
          columns: columnsRead(expressionsOf(plan)),
        });
        return callsScripts(assignments) ? scriptFlow(flow, assignments, this.runner) : project(flow, assignments);
      }
      case 'join':
        return joinFlow(this, plan, restrictions);
      case 'expand':
      case 'generate': {
        const { input, ...step } = plan;
        if (plan.kind === 'generate' && input.kind === 'project' && flattensScript(plan)) {
          return scriptFlow(await this.flowOf(input.input), input.assignments, this.runner, plan.generated);
        }
        return addStep(await this.flowOf(input, plan.kind === 'generate' ? { restrictions } : EVERYTHING), step);
      }
      case 'union': {
        const flows: Flow[] = [];
        for (const input of plan.inputs) {
          const renames = outputOf(input).map((expr, i) => ({ column: plan.output[i], expr }));
          const flow = await this.flowOf(input, {
            rows: demand.rows,
            restrictions: throughAssignments(restrictions, renames),
          });
          flows.push(project(flow, renames));
        }
        return concatFlows(flows);
      }
    }
  }

  async #rowsOf(plan: Materialized, demand: Demand, { ranges }: ScanPlanner): Promise<Rows> {
    const { restrictions, rows } = demand;
    switch (plan.kind) {
      case 'values':
        return valuesChunks(plan, this.runner.work);
      case 'aggregate': {
        const below = throughAssignments(restrictions, plan.keys);
        return aggregateRows(
          this,
          plan,
          await this.flowOf(plan.input, { restrictions: below, columns: columnsRead(expressionsOf(plan)) }),
        );
      }
      case 'window': {
        const keys = plan.functions[0].expr.partitionBy.filter((expr) => expr.kind === 'column');
        const below = traceBack(
          restrictions,
          keys.map((column): [Column, Expr] => [column, column]),
        );
        return windowRows(
          this,
          plan,
          await this.flowOf(plan.input, { restrictions: below, columns: alsoReading(demand, plan) }),
          wantedOutput(plan, demand),
          ranges.at(-1)?.max ?? Infinity,
        );
      }
      case 'sort': {
        const below = {
          restrictions: plan.limit === undefined ? restrictions : UNRESTRICTED,
          columns: alsoReading(demand, plan),
        };
        return sortedRows(this.runner, plan, await this.flowOf(plan.input, below), wantedOutput(plan, demand));
      }
      case 'limit': {
        const batches: Chunk[][] = [];
        for await (const batch of this.stream(plan, true)) batches.push(batch);
        return batches.flat();
      }
      case 'shared':
        return this.#sharedRows(plan);
      case 'recursion':
        return this.#recurse(plan, rows);
      case 'previousRound': {
        const round = this.#rounds.get(plan.id);
        if (!round) throw internalError('a recursive reference is outside its recursion');
        return round;
      }
    }
  }

  async #materialize(plan: Plan, label: string): Promise<Chunk[]> {
    return this.runner.materialize(await this.flowOf(plan), outputOf(plan), label, true);
  }

  async #sharedRows({ id, plan }: Shared): Promise<Rows> {
    const known = this.#shared.get(id);
    if (known) return known;
    const [flow, columns] = [await this.flowOf(plan), outputOf(plan)];
    const rows = await this.runner.work.inMemoryOr<Rows>(
      () => this.runner.materialize(flow, columns, 'Keep for reuse', true),
      async () => {
        const spilled = new SpilledRows(this.runner, columns);
        await spilled.append(flow);
        return spilled;
      },
    );
    this.#shared.set(id, rows);
    return rows;
  }

  /** A LIMIT above ends the recursion early and, as in Spark, stands in for the limit on rows. */
  async #recurse({ id, anchor, step, maxLevels, maxRows }: Recursion, wanted: number | undefined): Promise<Chunk[]> {
    const rounds: Chunk[][] = [];
    let rows = 0;
    for (let round = await this.#materialize(anchor, 'Keep first round'); countRows(round) > 0; ) {
      if (rounds.length >= maxLevels && maxLevels >= 0) throw recursionLevelLimitExceeded(maxLevels);
      rounds.push(round);
      rows += countRows(round);
      if (wanted !== undefined && rows >= wanted) break;
      if (wanted === undefined && rows > maxRows && maxRows >= 0) throw recursionRowLimitExceeded(maxRows);
      this.#rounds.set(id, round);
      round = await this.#materialize(step, 'Keep next round');
    }
    return rounds.flat();
  }
}

function alsoReading({ columns }: Demand, plan: Plan): Demand['columns'] {
  return columns && columnsRead(expressionsOf(plan), new Map(columns));
}

/** Leaves out the input columns that nothing reads, such as sort keys, as copying them into order is costly. */
function wantedOutput(plan: Sort | Window, { columns }: Demand): readonly Column[] {
  const inputs = outputOf(plan.input).length;
  return outputOf(plan).filter(({ id }, position) => position >= inputs || !columns || columns.has(id));
}

function throughAssignments(restrictions: Restrictions, assignments: readonly Assignment[]): Restrictions {
  return traceBack(
    restrictions,
    assignments.map(({ column, expr }) => [column, expr] as const),
  );
}
