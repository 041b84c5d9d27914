import type { Partitioned } from '../../analyzer/data-frames/partitions.ts';
import { type ClusterSource, findClusterTable, openOnCluster } from '../../cluster/catalog.ts';
import type { Cluster } from '../../cluster/cluster.ts';
import { type Division, divide, needsThisServer, simplify, stepsOver } from '../../cluster/divide.ts';
import { type RemoteQuery, RemoteWork } from '../../cluster/remote-work.ts';
import { sparkSettings } from '../../cluster/settings.ts';
import { notOnCluster } from '../../errors/conditions/cluster.ts';
import { pathNotAllowed, pathNotFound } from '../../errors/conditions/files.ts';
import { execute } from '../../executor/execute.ts';
import { MemoryTable } from '../../executor/memory-table.ts';
import type { TableSource } from '../../executor/table-source.ts';
import { readsRowPosition } from '../../functions/registry.ts';
import { explainPlan } from '../../plan/explain.ts';
import type { Plan, Scan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { expressionsOf, holdsNode } from '../../plan/plan-tree.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Read } from '../../plan/unresolved/relation.ts';
import type { Explain } from '../../plan/unresolved/statement.ts';
import { isUrl } from '../../sources/files/path-guard.ts';
import { formatOfExtension } from '../../sources/formats.ts';
import { sparkUnderstands } from '../../sources/location.ts';
import type { WriteRequest } from '../../sources/write/write.ts';
import type { Chunk } from '../../storage/vector.ts';
import { StatementWork } from '../limits/statement-work.ts';
import type { Batches } from '../result.ts';
import type { Run } from '../run.ts';
import { layoutOf, numbered } from './file-layout.ts';
import { partsOf } from './table-parts.ts';

/** A plan that is ready for the cluster. `output` stands for the cluster's rows beneath the steps that are taken here. */
type Sent = Division & Readonly<{ query: RemoteQuery; output: Scan }>;

/** One statement under `engine = spark`. A method that gives undefined leaves the work to this server. */
export class ClusterRun {
  readonly remote: RemoteWork;
  readonly #cluster: Cluster;
  readonly #run: Run;

  private constructor(remote: RemoteWork, cluster: Cluster, run: Run) {
    this.remote = remote;
    this.#cluster = cluster;
    this.#run = run;
  }

  static async open(cluster: Cluster, run: Run): Promise<ClusterRun> {
    const { settings, role } = run.session;
    const changed = settings.changed();
    run.work.throwIfCanceled();
    const remote = new RemoteWork({
      session: await cluster.sessionOf(run.session),
      paths: cluster.paths,
      work: run.work,
      callSettings: { ansi: settings.ansi, timeZone: settings.timeZone },
      sparkSettings: (under) => sparkSettings(changed, role === 'admin', under),
    });
    return new ClusterRun(remote, cluster, run);
  }

  /** The rows of a query. */
  async stream(plan: Plan): Promise<Batches | undefined> {
    const sent = await this.#send(plan);
    if (!sent) return undefined;
    const batches = this.remote.stream(sent.query, sent.output.output.length);
    if (sent.steps.length === 0) return batches;
    const isRowWise = (step: Plan): boolean =>
      (step.kind === 'project' || step.kind === 'filter' || step.kind === 'generate') &&
      !expressionsOf(step).some(readsRowPosition);
    return sent.steps.every(isRowWise)
      ? this.#batchByBatch(sent, batches)
      : this.#run.stream(await this.#fetched(sent));
  }

  /** For a statement that keeps the rows: an optimized plan that gives them, once the cluster has computed its part. */
  async fetch(plan: Plan): Promise<Plan | undefined> {
    const sent = readsData(plan) ? await this.#send(plan) : undefined;
    return sent && this.#fetched(sent);
  }

  async explain(plan: Plan, mode: Explain['mode']): Promise<string | undefined> {
    const sent = await this.#send(plan);
    if (!sent) return undefined;
    if (mode === 'analyze') throw notOnCluster('EXPLAIN ANALYZE', "See the query in Spark's own UI");
    const theirs = await this.remote.explain(sent.query, mode);
    return sent.steps.length === 0
      ? theirs
      : `${theirs}\n\n== Run Here on Its Output ==\n${explainPlan(stepsOver(sent.output, sent.steps))}`;
  }

  /** Gives the number of rows. What Spark cannot write is written here from the cluster's output. */
  async write(plan: Plan, request: WriteRequest, partitions: Partitioned | undefined): Promise<number | undefined> {
    const { path, format, options = {} } = request;
    const elsewhere = this.#placeOnlyThere(path);
    const writable = elsewhere ? format.toLowerCase() !== 'arrow' : sparkUnderstands(format, options);
    const files = partitions && layoutOf(plan, partitions);
    const sent = writable
      ? await this.#send(partitions && files?.by === 'number' ? numbered(plan, partitions) : plan)
      : undefined;
    if (sent?.steps.length === 0) {
      const place = elsewhere ?? this.#run.session.engine.guard.forWriting(path);
      return this.remote.write(sent.query, { ...request, path: place }, files);
    }
    if (elsewhere) throw notOnCluster(`This write to ${path}`, 'Write to a folder of this server');
    return undefined;
  }

  /** A name that means nothing here. */
  findTable(fullName: Name): Promise<ClusterSource | undefined> {
    return findClusterTable(fullName, this.remote);
  }

  /** Files that are here are opened here, which gives them the same columns under both engines. */
  async openFiles(read: Read, timeZone: string): Promise<TableSource> {
    const { guard } = this.#run.session.engine;
    const elsewhere = read.paths.map((path) => this.#placeOnlyThere(path));
    try {
      if (!elsewhere.some(Boolean)) return await this.#run.openFilesHere(read, timeZone);
    } catch (thrown) {
      if (
        !pathNotFound.matches(thrown) ||
        !read.paths.every((path) => this.#cluster.paths.covers(guard.absolute(path)))
      )
        throw thrown;
    }
    const paths = read.paths.map((path, i) => elsewhere[i] ?? guard.forReading(path));
    const format = read.format ?? formatOfExtension(paths[0])?.name ?? 'parquet';
    const detected =
      read.format === undefined && format === 'csv' ? { header: 'true', inferSchema: 'true' } : undefined;
    const options = { timeZone, ...detected, ...Object.fromEntries(read.options ?? []) };
    return openOnCluster({ read: { format, paths, options, schema: read.schema } }, this.remote);
  }

  /** A URL, or a mapped path outside the roots. Any other path is for the guard to judge. */
  #placeOnlyThere(path: string): string | undefined {
    if (isUrl(path)) return path;
    const { guard } = this.#run.session.engine;
    const absolute = guard.absolute(path);
    if (guard.isUnderRoot(absolute) || !this.#cluster.paths.covers(absolute)) return undefined;
    if (guard.mayReachExcluded(absolute)) throw pathNotAllowed(path, "it may hold the server's own data");
    return absolute;
  }

  /** Undefined for a plan that reads the system catalogs, or the rows that its statement is changing. */
  async #send(plan: Plan): Promise<Sent | undefined> {
    const run = this.#run;
    if (holdsNode(plan, (node) => node.kind === 'scan' && run.tables.originOf(node.table) === undefined))
      return undefined;
    const simplified = run.session.settings.isOn('firesteel.optimizer.enabled')
      ? await run.constants.fold((evaluate) => simplify(plan, evaluate))
      : plan;
    if (!readsData(plan) && needsThisServer(simplified)) return undefined;
    const division = divide(simplified);
    if (division.steps.some(({ kind }) => kind === 'aggregate' || kind === 'window')) {
      const message =
        'An aggregate or window needs a function that Spark lacks, so all of its input is fetched and it runs here.';
      run.work.warnings.push({ condition: 'RUNS_HERE', message });
    }
    const query = await this.remote.prepare(division.remote, (table) => partsOf(table, run));
    const output = outputOf(division.remote);
    const table = run.tables.deferred(undefined, 'Spark', output, async () => MemoryTable.empty(output));
    return { ...division, query, output: { kind: 'scan', table, fields: [...output.keys()], output } };
  }

  async #fetched({ query, output, steps }: Sent): Promise<Plan> {
    const rows = await this.remote.fetch(query, output.output);
    this.#run.tables.rebind(output.table, rows);
    return this.#run.optimizeLoaded(
      stepsOver({ ...output, table: { ...output.table, statistics: rows.statistics } }, steps),
    );
  }

  /** Each batch has a work of its own, so that memory does not grow with the result. */
  async *#batchByBatch(
    { output, steps }: Sent,
    batches: AsyncIterable<readonly Chunk[]>,
  ): AsyncGenerator<readonly Chunk[]> {
    const { work: whole, execution } = this.#run;
    const plan = this.#run.optimizeLoaded(stepsOver(output, steps));
    for await (const chunks of batches) {
      const source: TableSource = {
        fields: output.output,
        statistics: output.table.statistics,
        scan: () => ({ kind: 'chunks', chunks }),
      };
      const work = new StatementWork(this.#run.session.engine, whole.signal, whole.threads);
      const closing = whole.hold({ release: () => void work.close() });
      yield* execute(plan, { ...execution, work, sourceOf: () => source });
      whole.drop(closing);
    }
  }
}

function readsData(plan: Plan): boolean {
  return holdsNode(plan, ({ kind }) => kind === 'scan' || kind === 'range');
}
