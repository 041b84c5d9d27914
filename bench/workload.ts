export type TableFile = Readonly<{ name: string; path: string }>;

export interface Query {
  readonly name: string;
  /** Spark SQL, in which double quotes mark identifiers. */
  readonly sql: string;
  /** DuckDB's spelling, where the two differ. */
  readonly duckdb?: string;
  /** Loading this file is what is timed. The query then checks what was loaded. */
  readonly load?: TableFile;
}

export interface Workload {
  readonly tables: readonly TableFile[];
  /** Whether the tables are loaded first, or read from their files by each query. */
  readonly inMemory: boolean;
  /** Firesteel's statements that define the functions which the queries call. */
  readonly functions?: readonly string[];
  readonly queries: readonly Query[];
}

export interface Suite {
  readonly name: string;
  readonly summary: string;
  /** Generates the data if the cache lacks it. */
  prepare(scale: number): Promise<Workload>;
}
