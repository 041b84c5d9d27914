import { type AnalyzedQuery, analyze, analyzeConstant } from '../analyzer/analyze.ts';
import type { AnalysisContext, CatalogEntry, ParameterKey } from '../analyzer/context.ts';
import { withRoom } from '../catalog/eviction.ts';
import { Segment } from '../catalog/segment.ts';
import type { Entry } from '../catalog/snapshot.ts';
import type { Transaction } from '../catalog/transaction.ts';
import { noCluster } from '../errors/conditions/cluster.ts';
import { insufficientPrivilege, notAConstantString, readOnlyTransaction } from '../errors/conditions/session.ts';
import { SqlError } from '../errors/sql-error.ts';
import { collect, execute } from '../executor/execute.ts';
import type { Execution } from '../executor/execution.ts';
import { MemoryTable } from '../executor/memory-table.ts';
import type { Evaluate } from '../optimizer/expressions/fold-constants.ts';
import { optimize } from '../optimizer/optimize.ts';
import type { Literal } from '../plan/expr.ts';
import type { Plan } from '../plan/logical.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import type { Read, Relation, Table } from '../plan/unresolved/relation.ts';
import type { LocatedSource } from '../sources/location.ts';
import type { Syntax } from '../sql/options.ts';
import { rowsOfChunk } from '../storage/readers.ts';
import type { Chunk } from '../storage/vector.ts';
import type { DataType, Field } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { ClusterRun } from './cluster/cluster-run.ts';
import type { ParameterValue } from './contract.ts';
import { DataFrameInputs } from './data-frames/data-frame-inputs.ts';
import { withinPlanningTime } from './limits/planning-time.ts';
import { StatementWork } from './limits/statement-work.ts';
import { Constants } from './plans/constants.ts';
import type { ParameterUses } from './plans/parameter-uses.ts';
import { Resolver } from './resolver.ts';
import type { Batches } from './result.ts';
import { millisecondsOf } from './settings/table.ts';
import type { SessionState } from './state.ts';
import type { SystemNames } from './system.ts';
import { NotReady, TableBindings } from './table-bindings.ts';

export type ParameterLookup = (key: ParameterKey) => ParameterValue | undefined;

const NOT_LISTED: ReadonlyMap<string, Entry> = new Map();

/** One run of one statement: it takes a query through analyzer, optimizer and executor. Its `work` must be closed. */
export class Run {
  readonly session: SessionState;
  readonly transaction: Transaction;
  readonly work: StatementWork;
  readonly constants: Constants;
  readonly tables = new TableBindings();
  readonly dataFrames: DataFrameInputs = new DataFrameInputs(this);
  /** Table nodes that the statement made itself, and what each stands for. */
  readonly boundTables = new Map<Table, CatalogEntry>();
  /** Every object that the statement reads, through views too, by key. */
  readonly used = new Map<string, Entry>();
  /** The paths and globs that it names, through views and caches too. */
  readonly paths = new Set<string>();
  readonly parameterTypes = new Map<ParameterKey, DataType>();
  readonly resolver: Resolver;
  /** What is done once the statement has ended without an error. */
  readonly effects: (() => void)[] = [];
  parameter: ParameterLookup;
  /** How the statement's text was read, which a SET since then does not change. */
  syntax: Syntax;
  /** The statement's text does not say all: see `Command.dynamic`. */
  dynamic = false;
  /** False while the statement is only being described. */
  executing = false;
  /** Set by an analysis whose plan may be kept. */
  parameterUses: ParameterUses | undefined;
  /** The analysis has read something that differs from run to run, such as the time. */
  isOneOff = false;
  readonly #startedAt = Date.now();
  /** The cluster's databases and tables by key, once a statement that only lists objects has called `listCluster`. */
  listedOnCluster: ReadonlyMap<string, Entry> = NOT_LISTED;
  #system: SystemNames | undefined;
  #cluster: Promise<ClusterRun> | undefined;

  constructor(session: SessionState, transaction: Transaction, parameter: ParameterLookup, signal?: AbortSignal) {
    this.session = session;
    this.transaction = transaction;
    this.parameter = parameter;
    this.syntax = session.settings.syntax;
    this.work = new StatementWork(
      session.engine,
      signal,
      Number(session.settings.get('firesteel.threads')) || undefined,
    );
    this.constants = new Constants(this.work);
    this.resolver = new Resolver(this);
  }

  /** In microseconds since the epoch. */
  get startedAt(): bigint {
    this.isOneOff = true;
    return BigInt(this.#startedAt) * 1000n;
  }

  get system(): SystemNames | undefined {
    this.#system ??= this.session.engine.system.loaded?.({
      session: this.session.owner,
      settings: this.session.settings,
      entries: () => this.listedEntries(),
      afterwards: (effect) => this.effects.push(effect),
      sleepCounter: () => this.work.sleepCounter,
    });
    return this.#system;
  }

  get usesCluster(): boolean {
    return this.session.settings.get('engine') === 'spark';
  }

  async onCluster(): Promise<ClusterRun> {
    const { cluster } = this.session.engine;
    if (!cluster) throw noCluster();
    this.#cluster ??= import('./cluster/cluster-run.ts').then(({ ClusterRun }) => ClusterRun.open(cluster, this));
    return this.#cluster;
  }

  /** Undefined if there is nothing to wait for. */
  listCluster(): Promise<void> | undefined {
    if (!this.usesCluster || this.listedOnCluster !== NOT_LISTED) return undefined;
    return import('./cluster/listing.ts').then(async ({ clusterEntries }) => {
      this.listedOnCluster = await clusterEntries(this);
      this.#system = undefined;
    });
  }

  listedEntries(): Entry[] {
    return [...this.transaction.entries(), ...this.listedOnCluster.values()];
  }

  async analyze(query: Relation, context: AnalysisContext = this.resolver): Promise<AnalyzedQuery> {
    const analyzed = await this.analyzeWith(() => analyze(query, context));
    for (const [key, type] of analyzed.parameterTypes) this.parameterTypes.set(key, type);
    return analyzed;
  }

  async analyzeWith<Value>(analysis: () => Value): Promise<Value> {
    try {
      return await this.whenReady(analysis);
    } catch (thrown) {
      // A sort or a filter may name a column that lies beneath a cached plan, and was not stored.
      if (!(thrown instanceof SqlError && thrown.sqlState.startsWith('42') && this.dataFrames.hasUsedCache))
        throw thrown;
      this.dataFrames.ignoreCaches();
      return this.whenReady(analysis);
    }
  }

  /** Starts an analysis again each time that it has had to stop for data. */
  async whenReady<Value>(analysis: () => Value): Promise<Value> {
    for (;;) {
      try {
        return this.#planning(() => this.constants.waiting(analysis));
      } catch (thrown) {
        if (!(thrown instanceof NotReady)) throw thrown;
        await thrown.ready;
      }
    }
  }

  constant(expression: Expression): Literal {
    try {
      return this.#planning(() => analyzeConstant(expression, this.resolver));
    } catch (thrown) {
      if (!(thrown instanceof NotReady)) throw thrown;
      thrown.ready.catch(() => {});
      throw notAConstantString().at(expression.position);
    }
  }

  readonly constantText = (expression: Expression): string => {
    const { value } = this.constant(expression);
    if (typeof value !== 'string') throw notAConstantString().at(expression.position);
    return value;
  };

  /** A plan that is ready to run here. Under `engine = spark` it reads what the cluster has computed of it. */
  async optimize(plan: Plan): Promise<Plan> {
    return (this.usesCluster && (await (await this.onCluster()).fetch(plan))) || this.optimizeHere(plan);
  }

  /** The rows of a plan that has not been optimized, from whichever engine the session uses. */
  async query(plan: Plan): Promise<Batches> {
    return (
      (this.usesCluster && (await (await this.onCluster()).stream(plan))) || this.stream(await this.optimizeHere(plan))
    );
  }

  /** Also opens the plan's tables, which must be done before it runs. */
  async optimizeHere(plan: Plan): Promise<Plan> {
    await this.tables.load();
    return this.constants.fold((evaluate) => this.optimizeLoaded(plan, evaluate));
  }

  optimizeLoaded(plan: Plan, evaluate: Evaluate = this.constants.folding()): Plan {
    this.work.throwIfCanceled();
    const enabled = this.session.settings.isOn('firesteel.optimizer.enabled');
    return this.#planning(() => optimize(plan, { evaluate, enabled }));
  }

  get execution(): Execution {
    const generalNumbers = !this.session.settings.isOn('firesteel.narrowNumbers.enabled');
    return { work: this.work, sourceOf: this.tables.sourceOf, generalNumbers };
  }

  /** Each batch is valid until the next is asked for. */
  stream(optimized: Plan): AsyncIterable<readonly Chunk[]> {
    return execute(optimized, this.execution);
  }

  /** The plan's rows in lasting memory. */
  materialize(optimized: Plan, fields: readonly Field[]): Promise<Segment> {
    return withRoom(this.work, async () => {
      const region = this.work.newRegion();
      const chunks = await collect(optimized, this.execution, region);
      return Segment.of(await MemoryTable.seal(fields, chunks, region, this.work), this.work);
    });
  }

  /** For results of a few rows only. */
  async rows(optimized: Plan, fields: readonly Field[]): Promise<Datum[][]> {
    const types = fields.map(({ type }) => type);
    return (await collect(optimized, this.execution)).flatMap((chunk) => rowsOfChunk(chunk, types));
  }

  async openFiles(read: Read, timeZone: string): Promise<LocatedSource> {
    return this.usesCluster ? (await this.onCluster()).openFiles(read, timeZone) : this.openFilesHere(read, timeZone);
  }

  async openFilesHere({ paths, format, options = [], schema }: Read, timeZone: string): Promise<LocatedSource> {
    for (const path of paths) this.paths.add(path);
    const { openFiles } = await import('../sources/open.ts');
    const request = { paths, format, options: Object.fromEntries(options), schema, timeZone };
    return openFiles(request, this.session.engine.guard, this.work);
  }

  /** A run in the same transaction, whose reads do not count as this one's. Its `work` must be closed too. */
  nested(): Run {
    return new Run(this.session, this.transaction, () => undefined, this.work.signal);
  }

  requireAdmin(action: string): void {
    if (this.session.role !== 'admin') throw insufficientPrivilege(action, 'admin');
  }

  /** For any change that another session could see. */
  requireWriter(): void {
    if (this.session.role === 'reader') throw insufficientPrivilege('Changing a shared object', 'writer');
    if (this.session.settings.isOn('transaction_read_only')) throw readOnlyTransaction();
  }

  #planning<Value>(step: () => Value): Value {
    return withinPlanningTime(() => millisecondsOf(this.session.settings.text('statement_timeout')), step);
  }
}
