import type { Query, TableFile, Workload } from '../workload.ts';

export type Row = readonly (string | null)[];

/** `ms` runs from sending the statement to having all of its rows. */
export type Answer = Readonly<{ ms: number; rows: readonly Row[] }>;

/** An engine that is running, with a workload's tables. */
export interface Connection {
  readonly pid: number;
  run(sql: string): Promise<Answer>;
  stop(): Promise<void>;
}

export interface Peer {
  readonly name: string;
  start(workload: Workload, threads: number): Promise<Connection>;
  /** The query in the peer's dialect. */
  spell(query: Query): string;
  /** The statements that read a file into memory as a table. */
  load(table: TableFile): string[];
  drop(table: TableFile): string[];
}

export function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Spark's statement for a view that reads a file in place. */
export function fileView(name: string, path: string): string {
  const [format, options] = path.endsWith('.csv') ? ['csv', ', header true, inferSchema true'] : ['parquet', ''];
  return `CREATE OR REPLACE TEMPORARY VIEW ${name} USING ${format} OPTIONS (path ${quoted(path)}${options})`;
}

/** Runs the statements that make the tables, and stops the engine if one fails. */
export async function withTables(connection: Connection, statements: readonly string[]): Promise<Connection> {
  try {
    for (const sql of statements) await connection.run(sql);
    return connection;
  } catch (error) {
    await connection.stop();
    throw error;
  }
}
