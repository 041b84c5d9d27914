// The relations that stand for a query's tables on the cluster.
import { tooLargeToSend } from '../errors/conditions/cluster.ts';
import { execute } from '../executor/execute.ts';
import type { TableSource } from '../executor/table-source.ts';
import type { Work } from '../executor/work.ts';
import { newColumn } from '../plan/expr.ts';
import type { Scan, TableHandle } from '../plan/logical.ts';
import type { SparkRead } from '../sources/location.ts';
import { privateMemory } from '../storage/allocator.ts';
import { chunkFromRows } from '../storage/builders.ts';
import { CHUNK_ROWS, type Chunk, countRows } from '../storage/vector.ts';
import type { Field } from '../types/data-type.ts';
import { arrowStream, encodeChunks } from './arrow.ts';
import { keyValues, type Message, UNION } from './connect/protocol.ts';
import { literalPath, type PathMap } from './paths.ts';
import { type InlineRows, positionName } from './translate/query.ts';
import { columnsSql, quoteName } from './translate/types.ts';

/** Half of the largest request that Spark takes by default. */
const MAX_SENT_MEGABYTES = 64;

/** Rows that the cluster can find by itself. */
export type ClusterRows = Readonly<{ read: SparkRead } | { table: readonly string[] }>;

/** Some of a table's rows. */
export type TablePart = ClusterRows | Readonly<{ local: TableSource }>;

export function relationOf(rows: ClusterRows, paths: PathMap): Message {
  if ('table' in rows) return { read: { namedTable: { unparsedIdentifier: rows.table.map(quoteName).join('.') } } };
  const { format, options, schema, files } = rows.read;
  const isFile = new Set(files?.map(({ location }) => location));
  const mapped = Object.entries(options).map(([name, value]): [string, string] => [
    name,
    name.toLowerCase() === 'basepath' ? paths.onCluster(value) : value,
  ]);
  const dataSource = {
    format,
    schema: schema && columnsSql(schema),
    options: keyValues(mapped),
    paths: rows.read.paths.map((path) =>
      isFile.has(path) ? literalPath(paths.onCluster(path)) : paths.onCluster(path),
    ),
  };
  return { read: { dataSource } };
}

/** The inputs of one statement. Each relation has its columns named by position. */
export class Inputs {
  /** Every path that the cluster is told to read, as this server names it, and the real files behind any links. */
  readonly pathsRead: string[] = [];
  readonly #paths: PathMap;
  readonly #work: Work;
  #sentBytes = 0;

  constructor(paths: PathMap, work: Work) {
    this.#paths = paths;
    this.#work = work;
  }

  async table(table: TableHandle, parts: readonly TablePart[]): Promise<Message> {
    const relations: Message[] = [];
    for (const part of parts) {
      relations.push('local' in part ? await this.#copy(table, part.local) : this.#located(table.fields, part));
    }
    return relations.reduce((leftInput, rightInput) => ({
      setOp: { leftInput, rightInput, setOpType: UNION, isAll: true },
    }));
  }

  inline({ fields, rows }: InlineRows): Promise<Message> {
    const types = fields.map(({ type }) => type);
    return this.#send('a VALUES list', fields, [[chunkFromRows(types, rows, privateMemory)]]);
  }

  #located(fields: readonly Field[], rows: ClusterRows): Message {
    if ('read' in rows) {
      const { paths, files = [] } = rows.read;
      for (const path of paths) this.pathsRead.push(path);
      for (const { location } of files) this.pathsRead.push(String(location));
    }
    const expressions = fields.map(({ name }) => ({ unresolvedAttribute: { text: quoteName(name) } }));
    const input = { project: { input: relationOf(rows, this.#paths), expressions } };
    return { toDf: { input, columnNames: fields.map((_, i) => positionName(i)) } };
  }

  #copy(table: TableHandle, source: TableSource): Promise<Message> {
    const output = table.fields.map(({ name, type, nullable }) => newColumn(name, type, nullable));
    const scan: Scan = { kind: 'scan', table, fields: [...output.keys()], output };
    return this.#send(table.name, table.fields, execute(scan, { work: this.#work, sourceOf: () => source }));
  }

  async #send(
    name: string,
    columns: readonly Field[],
    batches: AsyncIterable<readonly Chunk[]> | Chunk[][],
  ): Promise<Message> {
    const fields = columns.map(({ type }, i) => ({ name: positionName(i), type, nullable: true }));
    const messages: Uint8Array[] = [];
    let rows = 0;
    for await (const chunks of batches) {
      rows += countRows(chunks);
      for (const message of await encodeChunks(fields, chunks, this.#work)) {
        this.#sentBytes += message.length;
        if (this.#sentBytes > MAX_SENT_MEGABYTES * 2 ** 20) throw tooLargeToSend(name, `${MAX_SENT_MEGABYTES} MB`);
        messages.push(message);
      }
    }
    const input = { localRelation: { data: await arrowStream(fields, messages) } };
    // Spark would cut even a few rows into a task for each core, and their order would not outlast a write.
    return rows > CHUNK_ROWS ? input : { repartition: { input, numPartitions: 1, shuffle: false } };
  }
}
