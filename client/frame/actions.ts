import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import type { Table } from 'apache-arrow';
import type { Scope } from '../../src/plan/unresolved/definition.ts';
import type { Relation } from '../../src/plan/unresolved/relation.ts';
import type { Explain } from '../../src/plan/unresolved/statement.ts';
import type { Field } from '../../src/types/data-type.ts';
import { type ActionOptions, requireCount, withOptions } from '../arguments.ts';
import { illegalArgument } from '../errors.ts';
import { builtIn, literal, reference } from '../expressions.ts';
import { parseName } from '../names.ts';
import type { Row } from '../row.ts';
import type { SparkSession } from '../session.ts';
import type { Connection } from '../transport/connection.ts';
import { type StructType, wrapFields } from '../types/index.ts';
import { rowsOfBatch, tableOfStream } from '../values/decode.ts';
import { canonicalText, newPlanId } from './plan-ids.ts';
import { type ShowOptions, showText } from './show.ts';
import { StorageLevel } from './storage-level.ts';

type ShowArguments =
  | [n?: number, truncate?: boolean | number, vertical?: boolean]
  | [options: ShowOptions & ActionOptions]
  | [n: number, options: ShowOptions & ActionOptions];

export type ExplainMode = Explain['mode'] | 'formatted' | 'cost';
type ExplainOptions = boolean | ExplainMode | (Readonly<{ extended?: boolean; mode?: ExplainMode }> & ActionOptions);

/** The half of a DataFrame that talks to the server. Whatever needs its answer is a promise, `columns` included. */
export abstract class DataFrameActions {
  readonly sparkSession: SparkSession;
  /** What is sent to the server, as JSON. */
  readonly plan: Relation;
  #storageLevel = StorageLevel.NONE;

  constructor(sparkSession: SparkSession, plan: Relation) {
    this.sparkSession = sparkSession;
    this.plan = plan.planId === undefined ? { ...plan, planId: newPlanId() } : plan;
  }

  get schema(): Promise<StructType> {
    return this.#inspect().then(({ fields }) => wrapFields(fields));
  }

  get columns(): Promise<string[]> {
    return this.schema.then(({ names }) => names);
  }

  get dtypes(): Promise<[name: string, type: string][]> {
    return this.schema.then(({ fields }) => fields.map(({ name, dataType }) => [name, dataType.simpleString()]));
  }

  /** Prints the columns as a tree, down to `levels` deep. */
  async printSchema(levels?: number): Promise<void> {
    console.log((await this.schema).treeString(levels));
  }

  /** Prints the first rows: `show(5)`, `show(5, false)` or `show({ vertical: true })`. */
  async show(...args: ShowArguments): Promise<void> {
    console.log(await this.showString(...args));
  }

  /** The text that `show` prints. */
  async showString(...args: ShowArguments): Promise<string> {
    const [listed, options] = withOptions<unknown, ShowOptions & ActionOptions>(args);
    const given = listed as [number?, (boolean | number)?, boolean?];
    const { n = given[0] ?? 20, truncate = given[1] ?? true, vertical = given[2] ?? false } = options;
    const count = requireCount(Math.min(Math.max(n, 0), 2 ** 31 - 2), 'The number of rows');
    const { schema, rows } = await this.#connection.json(
      { plan: this.#limited('limit', count + 1), values: 'show' },
      options,
    );
    return showText(
      schema.map(({ name }) => name),
      rows,
      { n: count, truncate, vertical },
    );
  }

  /** Prints the plan. The modes `analyze` and `codegen` run the query. */
  async explain(options?: ExplainOptions): Promise<void> {
    console.log(await this.explainString(options));
  }

  /** The text that `explain` prints. */
  async explainString(options: ExplainOptions = {}): Promise<string> {
    const given =
      typeof options === 'object' ? options : typeof options === 'string' ? { mode: options } : { extended: options };
    const asked = given.mode ?? (given.extended ? 'extended' : 'simple');
    const { endpoint, sessionId: session } = this.#connection;
    const body = { plan: this.plan, session, mode: asked === 'formatted' || asked === 'cost' ? 'simple' : asked };
    await this.#connection.ready(given.signal);
    return (await endpoint.json<{ plan: string }>({ method: 'POST', path: 'v1/explain', body, signal: given.signal }))
      .plan;
  }

  async count(options?: ActionOptions): Promise<number> {
    const expressions = [builtIn('count', literal(1))];
    const { rows } = await this.#connection.json(
      { plan: { kind: 'aggregate', input: this.plan, groupBy: [], expressions } },
      options,
    );
    return Number(rows[0][0]);
  }

  async isEmpty(options?: ActionOptions): Promise<boolean> {
    const plan: Relation = { kind: 'project', input: this.#limited('limit', 1), expressions: [literal(1)] };
    return (await this.#connection.json({ plan }, options)).rows.length === 0;
  }

  collect(options?: ActionOptions): Promise<Row[]> {
    return this.#collect(this.plan, options);
  }

  async take(count: number, options?: ActionOptions): Promise<Row[]> {
    return this.#collect(this.#limited('limit', count), options);
  }

  async tail(count: number, options?: ActionOptions): Promise<Row[]> {
    return this.#collect(this.#limited('tail', count), options);
  }

  /** Null if there are no rows. */
  async first(options?: ActionOptions): Promise<Row | null> {
    return (await this.take(1, options))[0] ?? null;
  }

  /** With a count it is `take`, and without one `first`. */
  head(options?: ActionOptions): Promise<Row | null>;
  head(count: number, options?: ActionOptions): Promise<Row[]>;
  head(count?: number | ActionOptions, options?: ActionOptions): Promise<Row[] | Row | null> {
    return typeof count === 'number' ? this.take(count, options) : this.first(count);
  }

  /** Streams the rows, as `for await (const row of df)` does. Leaving the loop cancels the query. */
  async *toLocalIterator(options?: ActionOptions): AsyncGenerator<Row> {
    for await (const batch of this.#connection.batches(this.plan, options)) {
      for (const row of rowsOfBatch(batch)) {
        options?.signal?.throwIfAborted();
        yield row;
      }
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Row> {
    return this.toLocalIterator();
  }

  /** Calls `visit` in this process, for each row in turn. */
  async foreach(visit: (row: Row) => unknown, options?: ActionOptions): Promise<void> {
    for await (const row of this.toLocalIterator(options)) await visit(row);
  }

  /** Calls `visit` in this process, with the rows of each partition that has any. */
  async foreachPartition(visit: (rows: IterableIterator<Row>) => unknown, options?: ActionOptions): Promise<void> {
    const expressions = [builtIn('spark_partition_id'), builtIn('struct', reference('*'))];
    const rows: Row[] = [];
    let current = 0;
    for await (const batch of this.#connection.batches({ kind: 'project', input: this.plan, expressions }, options)) {
      for (const [partition, row] of rowsOfBatch(batch)) {
        if (partition !== current && rows.length > 0) await visit(rows.splice(0).values());
        current = partition;
        rows.push(row);
      }
    }
    if (rows.length > 0) await visit(rows.values());
  }

  /** All rows as an `apache-arrow` table. Unlike a Date, it keeps microseconds. */
  async toArrow(options?: ActionOptions): Promise<Table> {
    return tableOfStream(await buffer(this.#connection.arrowBytes(this.plan, options)));
  }

  async getNumPartitions(options?: ActionOptions): Promise<number> {
    return (await this.#inspect(options)).partitions;
  }

  /** The URLs of the files that it reads. */
  async inputFiles(options?: ActionOptions): Promise<string[]> {
    return (await this.#connection.json({ command: { kind: 'inputFiles', query: this.plan } }, options)).rows.flat();
  }

  /** Whether it is nothing but rows that this process has: its own, or the result of a statement. */
  isLocal(): boolean {
    return ['localRows', 'localArrow'].includes(this.plan.kind) || 'toJSON' in this.plan;
  }

  get isStreaming(): boolean {
    return false;
  }

  /** Whether the two were built by the same steps. DataFrames that were not may still have the same rows. */
  sameSemantics(other: DataFrameActions): boolean {
    return canonicalText(this.plan) === canonicalText(other.plan);
  }

  /** An INT that is equal for DataFrames of the same semantics. */
  semanticHash(): number {
    return createHash('sha256').update(canonicalText(this.plan)).digest().readInt32LE();
  }

  /** Keeps the rows from the next action on, for every plan of this session that contains this one. */
  cache(): this {
    return this.persist();
  }

  persist(level = StorageLevel.MEMORY_AND_DISK_DESER): this {
    if (!(level instanceof StorageLevel))
      throw illegalArgument('persist takes a level such as StorageLevel.MEMORY_ONLY.');
    this.#connection.inBackground({
      command: { kind: 'persist', query: this.plan, keep: level !== StorageLevel.NONE },
    });
    this.#storageLevel = level;
    return this;
  }

  unpersist(): this {
    return this.persist(StorageLevel.NONE);
  }

  /** What was last asked for through this object. */
  get storageLevel(): StorageLevel {
    return this.#storageLevel;
  }

  get is_cached(): boolean {
    return this.#storageLevel !== StorageLevel.NONE;
  }

  /** Fails if the name is taken. */
  createTempView(name: string): Promise<void> {
    return this.#createView(name, 'temporary', 'error');
  }

  createOrReplaceTempView(name: string): Promise<void> {
    return this.#createView(name, 'temporary', 'replace');
  }

  registerTempTable(name: string): Promise<void> {
    return this.createOrReplaceTempView(name);
  }

  /** All sessions see it as `global_temp.NAME`, until the server stops. */
  createGlobalTempView(name: string): Promise<void> {
    return this.#createView(name, 'global', 'error');
  }

  createOrReplaceGlobalTempView(name: string): Promise<void> {
    return this.#createView(name, 'global', 'replace');
  }

  get #connection(): Connection {
    return this.sparkSession.connection;
  }

  async #createView(name: string, scope: Scope, onExisting: 'error' | 'replace'): Promise<void> {
    await this.#connection.command({ kind: 'createView', name: parseName(name), scope, onExisting, query: this.plan });
  }

  async #collect(plan: Relation, options?: ActionOptions): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const batch of this.#connection.batches(plan, options))
      for (const row of rowsOfBatch(batch)) rows.push(row);
    return rows;
  }

  #limited(kind: 'limit' | 'tail', count: number): Relation {
    return { kind, input: this.plan, count: literal(requireCount(count, 'The number of rows')) };
  }

  async #inspect(options?: ActionOptions): Promise<Readonly<{ fields: readonly Field[]; partitions: number }>> {
    const { rows } = await this.#connection.json({ command: { kind: 'inspect', query: this.plan } }, options);
    const [[fields, partitions]] = rows;
    return { fields: JSON.parse(fields), partitions };
  }
}
