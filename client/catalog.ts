import { type OrNamed, unnamed, withOptions } from './arguments.ts';
import { SparkException } from './errors.ts';
import type { DataFrame } from './frame/data-frame.ts';
import { type OptionValue, type OptionValues, optionPairs } from './io/format-options.ts';
import { parseName, quoteName } from './names.ts';
import type { Cell } from './row.ts';
import type { SparkSession } from './session.ts';
import type { Connection } from './transport/connection.ts';
import { type StructType, toTableColumns } from './types/index.ts';
import type { UDFRegistration } from './udf/index.ts';

export type DatabaseInfo = Readonly<{ name: string; catalog: string; description: string }>;

export type TableInfo = Readonly<{
  name: string;
  catalog: string | null;
  namespace: readonly string[];
  description: string | null;
  tableType: 'TEMPORARY' | 'MANAGED' | 'EXTERNAL' | 'VIEW';
  isTemporary: boolean;
}>;

export type ColumnInfo = Readonly<{
  name: string;
  description: string | null;
  dataType: string;
  nullable: boolean;
  isPartition: boolean;
}>;

export type FunctionInfo = Readonly<{
  name: string;
  catalog: string | null;
  namespace: readonly string[] | null;
  isTemporary: boolean;
}>;

/** Any other member is one of the format's options, such as `header`. */
export interface CreateTableOptions {
  readonly path?: string;
  readonly source?: string;
  readonly schema?: StructType | string;
  readonly description?: string;
  readonly [option: string]: OptionValue | StructType;
}

const CATALOG = 'spark_catalog';
const NOT_FOUND = new Set(['TABLE_OR_VIEW_NOT_FOUND', 'SCHEMA_NOT_FOUND', 'UNRESOLVED_ROUTINE', 'ROUTINE_NOT_FOUND']);

type Listing = Readonly<{ dbName?: string; pattern?: string }>;
type ListingArguments = [database?: string, pattern?: string] | [...database: string[], named: Listing];

type Rows = readonly (readonly Cell[])[];

/** `spark.catalog`. In a pattern, `*` stands for any text and `|` parts alternatives. All else is literal. */
export class Catalog {
  readonly #session: SparkSession;
  readonly #connection: Connection;

  constructor(session: SparkSession) {
    this.#session = session;
    this.#connection = session.connection;
  }

  async currentCatalog(): Promise<string> {
    return (await this.#rows('SELECT current_catalog()'))[0][0];
  }

  async setCurrentCatalog(name: string): Promise<void> {
    await this.#rows(`SET CATALOG ${quoteName([name])}`);
  }

  async listCatalogs(pattern?: OrNamed<'pattern', string>): Promise<Readonly<{ name: string; description: null }>[]> {
    const rows = await this.#rows(`SHOW CATALOGS${like(unnamed('pattern', pattern))}`);
    return rows.map(([name]) => ({ name, description: null }));
  }

  async currentDatabase(): Promise<string> {
    return (await this.#rows('SELECT current_database()'))[0][0];
  }

  async setCurrentDatabase(name: string): Promise<void> {
    await this.#rows(`USE ${quoted(name)}`);
  }

  async listDatabases(pattern?: OrNamed<'pattern', string>): Promise<DatabaseInfo[]> {
    const rows = await this.#rows(`SHOW DATABASES${like(unnamed('pattern', pattern))}`);
    return Promise.all(rows.map(([name]) => this.getDatabase(quoteName([name]))));
  }

  async getDatabase(name: string): Promise<DatabaseInfo> {
    const facts = factsOf(await this.#rows(`DESCRIBE DATABASE ${quoted(name)}`));
    return { name: facts.get('Namespace Name'), catalog: CATALOG, description: facts.get('Comment') };
  }

  databaseExists(name: string): Promise<boolean> {
    return found(this.getDatabase(name));
  }

  /** The tables and views of a database, and the session's temporary ones. */
  async listTables(...args: ListingArguments): Promise<TableInfo[]> {
    const rows = await this.#rows(`SHOW TABLES${narrowed(args)}`);
    return Promise.all(
      rows.map(([namespace, name]) => this.getTable(quoteName(namespace ? [namespace, name] : [name]))),
    );
  }

  async getTable(table: string): Promise<TableInfo> {
    const facts = factsOf(
      section(await this.#rows(`DESCRIBE TABLE EXTENDED ${quoted(table)}`), '# Detailed Table Information'),
    );
    const name = parseName(table);
    const isTemporary = !facts.has('Type');
    return {
      name: facts.get('Table') ?? name.at(-1),
      catalog: isTemporary ? null : CATALOG,
      namespace: isTemporary ? name.slice(0, -1) : [facts.get('Database')],
      description: facts.get('Comment') ?? null,
      tableType: facts.get('Type') ?? 'TEMPORARY',
      isTemporary,
    };
  }

  tableExists(table: string, database?: string): Promise<boolean> {
    return found(this.getTable(qualified(table, database)));
  }

  async listColumns(table: string, database?: string): Promise<ColumnInfo[]> {
    const name = qualified(table, database);
    const [{ fields }, rows] = await Promise.all([
      this.#session.table(name).schema,
      this.#rows(`DESCRIBE TABLE ${name}`),
    ]);
    const partitions = factsOf(section(rows, '# col_name'));
    return fields.map(({ name, nullable }, i) => {
      const [, dataType, description] = rows[i];
      return { name, description, dataType, nullable, isPartition: partitions.has(name) };
    });
  }

  /** The built-in functions too, which count as temporary. */
  async listFunctions(...args: ListingArguments): Promise<FunctionInfo[]> {
    const rows = await this.#rows(`SHOW FUNCTIONS${narrowed(args)}`);
    return rows.map(([listed]) => functionInfo(listed));
  }

  async getFunction(name: string): Promise<FunctionInfo> {
    const [[heading]] = await this.#rows(`DESCRIBE FUNCTION ${quoted(name)}`);
    return functionInfo(heading.replace(/^Function:\s*/, ''));
  }

  get registerFunction(): UDFRegistration['register'] {
    return this.#session.udf.register.bind(this.#session.udf);
  }

  functionExists(name: string, database?: string): Promise<boolean> {
    return found(this.#rows(`DESCRIBE FUNCTION ${qualified(name, database)}`));
  }

  /** An empty table, or with `path` one that stands for those files. */
  async createTable(
    table: string,
    { path, source, schema, description, ...options }: CreateTableOptions = {},
  ): Promise<DataFrame> {
    const columns = schema === undefined ? undefined : toTableColumns(schema);
    const name = parseName(table);
    await this.#connection.command({
      kind: 'createTable',
      name,
      onExisting: 'error',
      columns,
      format: source,
      options: optionPairs(options as OptionValues),
      location: path,
      comment: description,
    });
    return this.#session.table(table);
  }

  createExternalTable(table: string, options?: CreateTableOptions): Promise<DataFrame> {
    return this.createTable(table, options);
  }

  /** Whether there was one. A shared view of that name stays. */
  dropTempView(name: string): Promise<boolean> {
    return this.#dropView(name, false);
  }

  dropGlobalTempView(name: string): Promise<boolean> {
    return this.#dropView(name, true);
  }

  async cacheTable(table: string): Promise<void> {
    await this.#rows(`CACHE TABLE ${quoted(table)}`);
  }

  async uncacheTable(table: string): Promise<void> {
    await this.#rows(`UNCACHE TABLE ${quoted(table)}`);
  }

  async isCached(table: string): Promise<boolean> {
    const query = this.#session.table(table).plan;
    const [[, , cached]] = (await this.#connection.command({ kind: 'inspect', query })).rows;
    return cached;
  }

  /** Cached DataFrames too. */
  async clearCache(): Promise<void> {
    await this.#rows('CLEAR CACHE');
  }

  async refreshTable(table: string): Promise<void> {
    await this.#rows(`REFRESH TABLE ${quoted(table)}`);
  }

  async refreshByPath(path: string): Promise<void> {
    await this.#connection.command({ kind: 'refresh', path });
  }

  /** A table's folders are listed each time that it is read, so this is `refreshTable`. */
  recoverPartitions(table: string): Promise<void> {
    return this.refreshTable(table);
  }

  #dropView(name: string, global: boolean): Promise<boolean> {
    return found(this.#connection.command({ kind: 'dropTemporaryView', name: parseName(name).join('.'), global }));
  }

  async #rows(sql: string): Promise<Rows> {
    return (await this.#connection.sql(sql)).rows;
  }
}

function functionInfo(fullName: string): FunctionInfo {
  const [, namespace, name = fullName] = /^spark_catalog\.([^.]+)\.(.+)$/s.exec(fullName) ?? [];
  return {
    name,
    catalog: namespace ? CATALOG : null,
    namespace: namespace ? [namespace] : null,
    isTemporary: !namespace,
  };
}

function narrowed(args: ListingArguments): string {
  const [listed, named] = withOptions<string | undefined, Listing>(args);
  const { dbName = listed[0], pattern = listed[1] } = named;
  return within(dbName) + like(pattern);
}

function quoted(name: string): string {
  return quoteName(parseName(name));
}

function qualified(name: string, database: string | undefined): string {
  return database === undefined ? quoted(name) : `${quoted(database)}.${quoted(name)}`;
}

export function within(database: string | undefined): string {
  return database === undefined ? '' : ` IN ${quoted(database)}`;
}

/** In backquotes, a pattern reads the same however the session reads strings. They cannot be empty. */
function like(pattern: string | undefined): string {
  return pattern === undefined ? '' : ` LIKE ${pattern === '' ? "''" : quoteName([pattern])}`;
}

/** The rows of DESCRIBE after a heading. */
function section(rows: Rows, heading: string): Rows {
  const start = rows.findLastIndex(([name]) => name === heading);
  const end = rows.findIndex(([name], i) => i > start && name === '');
  return start < 0 ? [] : rows.slice(start + 1, end < 0 ? undefined : end);
}

function factsOf(rows: Rows): Map<string, Cell> {
  return new Map(rows.map(([name, value]) => [name, value]));
}

async function found(lookUp: Promise<unknown>): Promise<boolean> {
  try {
    await lookUp;
    return true;
  } catch (thrown) {
    if (thrown instanceof SparkException && NOT_FOUND.has(thrown.condition)) return false;
    throw thrown;
  }
}
