import { notOnCluster } from '../errors/conditions/cluster.ts';
import { MemoryTable } from '../executor/memory-table.ts';
import type { Work } from '../executor/work.ts';
import type { CallSettings } from '../plan/expr.ts';
import type { Plan, TableHandle } from '../plan/logical.ts';
import { mayOverlap } from '../sources/files/glob.ts';
import type { WriteRequest } from '../sources/write/write.ts';
import type { Region } from '../storage/arena.ts';
import type { Chunk } from '../storage/vector.ts';
import type { Field } from '../types/data-type.ts';
import { decodeBatch } from './arrow.ts';
import { EXPLAIN_MODES, type ExecuteResponse, keyValues, type Message, SAVE_MODES } from './connect/protocol.ts';
import type { SparkSession, SparkSettings } from './connect/session.ts';
import { type ClusterRows, Inputs, relationOf, type TablePart } from './inputs.ts';
import type { PathMap } from './paths.ts';
import { newInputName, positionName, translate } from './translate/query.ts';
import { fieldsFromSpark } from './translate/types.ts';

/** A relation that is ready to send. */
export type RemoteQuery = Readonly<{ relation: Message; settings?: CallSettings; pathsRead?: readonly string[] }>;

/**
 * How a write's rows fall into `count` files: as they come, dealt out evenly, or by the number in a column that the
 * query has after the written ones.
 */
export type FileLayout = Readonly<{ count: number; by: 'order' | 'turns' | 'number' }>;

export interface RemoteContext {
  readonly session: SparkSession;
  readonly paths: PathMap;
  readonly work: Work;
  /** Those of the client's session. */
  readonly callSettings: CallSettings;
  sparkSettings(under: CallSettings): SparkSettings;
}

/** What one statement does on the cluster. All of it stops when the statement's work is canceled or closed. */
export class RemoteWork {
  readonly #context: RemoteContext;
  readonly #signal: AbortSignal;

  constructor(context: RemoteContext) {
    const { work } = context;
    const stopping = new AbortController();
    const stop = (): void => {
      work.signal?.removeEventListener('abort', stop);
      try {
        work.throwIfCanceled();
      } catch (reason) {
        stopping.abort(reason);
      }
    };
    work.throwIfCanceled();
    work.signal?.addEventListener('abort', stop);
    work.hold({ release: stop });
    this.#context = context;
    this.#signal = stopping.signal;
  }

  /** Whatever cannot be sent fails here, before the cluster is asked for anything. */
  async prepare(plan: Plan, partsOf: (table: TableHandle) => Promise<readonly TablePart[]>): Promise<RemoteQuery> {
    const { paths, work, callSettings } = this.#context;
    const query = translate(plan, callSettings);
    const inputs = new Inputs(paths, work);
    const references: Message[] = [];
    for (const [source, alias] of query.inputs) {
      const input = await ('rows' in source ? inputs.inline(source) : inputs.table(source, await partsOf(source)));
      references.push({ subqueryAlias: { input, alias } });
    }
    const root = { sql: { query: query.text, namedArguments: query.parameters } };
    // Spark 4.1 binds parameters as values only in SQL that comes with at least one relation.
    if (references.length === 0)
      references.push({ subqueryAlias: { input: { sql: { query: 'SELECT 1' } }, alias: newInputName() } });
    return { relation: { withRelations: { root, references } }, settings: query.settings, pathsRead: inputs.pathsRead };
  }

  read(rows: ClusterRows): RemoteQuery {
    return { relation: relationOf(rows, this.#context.paths) };
  }

  /** Each batch is valid until the next is asked for, unless it is put in a `region` of the caller's. */
  async *stream(query: RemoteQuery, columns: number, region?: Region): AsyncGenerator<readonly Chunk[]> {
    const { work } = this.#context;
    for await (const { arrowBatch } of this.#execute({ root: query.relation }, query)) {
      if (!arrowBatch?.rowCount) continue;
      const target = region ?? work.newRegion();
      yield await decodeBatch(arrowBatch.data, arrowBatch.rowCount, columns, work, target);
      if (!region) work.drop(target);
    }
  }

  /** All the rows, as a table that the work holds. */
  async fetch(query: RemoteQuery, fields: readonly Field[]): Promise<MemoryTable> {
    const { work } = this.#context;
    const region = work.newRegion();
    const batches: (readonly Chunk[])[] = [];
    for await (const chunks of this.stream(query, fields.length, region)) batches.push(chunks);
    return work.hold(await MemoryTable.seal(fields, batches.flat(), region, work));
  }

  async fieldsOf(query: RemoteQuery): Promise<Field[]> {
    const { schema } = await this.#analyze({ schema: { plan: { root: query.relation } } }, query);
    return fieldsFromSpark(schema?.schema ?? {});
  }

  async explain(query: RemoteQuery, mode: keyof typeof EXPLAIN_MODES): Promise<string> {
    const question = { explain: { plan: { root: query.relation }, explainMode: EXPLAIN_MODES[mode] } };
    return (await this.#analyze(question, query)).explain?.explainString.trimEnd() ?? '';
  }

  /** `request.path` is absolute, or a URL. It gives the number of rows written. */
  async write(
    query: RemoteQuery,
    { path, format, mode, options, partitionBy, fields, timeZone }: WriteRequest,
    files?: FileLayout,
  ): Promise<number> {
    if (mode === 'overwrite' && query.pathsRead?.some((read) => mayOverlap(read, path))) {
      // Spark empties the folder before it reads it.
      throw notOnCluster(`Overwriting ${path} with a query that reads it`, 'Write to another folder');
    }
    const input = files ? laidOut(query.relation, fields.length, files) : query.relation;
    const named = { toDf: { input, columnNames: fields.map(({ name }) => name) } };
    const metrics = [{ expressionString: { text: 'count(1)' } }];
    const writeOperation = {
      input: { common: { planId: 0 }, collectMetrics: { input: named, name: 'written', metrics } },
      source: format,
      path: this.#context.paths.onCluster(path),
      mode: SAVE_MODES[mode],
      partitioningColumns: partitionBy,
      options: keyValues(Object.entries({ timeZone, ...options })),
    };
    let rows = 0;
    for await (const { observedMetrics } of this.#execute({ command: { writeOperation } }, query)) {
      rows = observedMetrics?.[0].values?.[0].long ?? rows;
    }
    return rows;
  }

  #execute(plan: Message, query: RemoteQuery): AsyncGenerator<ExecuteResponse> {
    return this.#context.session.execute(plan, this.#settingsOf(query), this.#signal);
  }

  #analyze(question: Message, query: RemoteQuery): ReturnType<SparkSession['analyze']> {
    return this.#context.session.analyze(question, this.#settingsOf(query), this.#signal);
  }

  #settingsOf({ settings = this.#context.callSettings }: RemoteQuery): SparkSettings {
    return this.#context.sparkSettings(settings);
  }
}

function laidOut(input: Message, columns: number, { count, by }: FileLayout): Message {
  if (by !== 'number') return { repartition: { input, numPartitions: count, shuffle: by === 'turns' } };
  const column = (position: number): Message => ({ unresolvedAttribute: { text: positionName(position) } });
  const partitionExprs = [{ directShufflePartitionId: { child: column(columns) } }];
  const expressions = Array.from({ length: columns }, (_, position) => column(position));
  return {
    project: { input: { repartitionByExpression: { input, partitionExprs, numPartitions: count } }, expressions },
  };
}
