import assert from 'node:assert/strict';
import { after } from 'node:test';
import { loadSystemCatalogs } from '../../server/pgwire/catalogs/load.ts';
import { SqlError } from '../../src/errors/sql-error.ts';
import { shellPrinter } from '../../src/runtime/text/datum-text.ts';
import type { Engine, EngineOptions, ParameterValues, Session, SessionOptions } from '../../src/session/contract.ts';
import { startEngine } from '../../src/session/engine.ts';
import { rowsOfChunk } from '../../src/storage/readers.ts';
import { type Field, typeName } from '../../src/types/data-type.ts';
import type { Datum } from '../../src/types/datum.ts';

export type Answer = Readonly<{
  fields: readonly Field[];
  datums: Datum[][];
  tag: string;
  rowCount?: number;
  warnings: readonly string[];
}>;

/** A session for tests. Each method takes one or more statements, and answers for the last. */
export class TestSession {
  readonly session: Session;

  constructor(session: Session) {
    this.session = session;
  }

  async run(sql: string, parameters?: ParameterValues): Promise<Answer> {
    const result = await this.session.sql(sql, { parameters });
    const fields = result.fields ?? [];
    const types = fields.map(({ type }) => type);
    const datums: Datum[][] = [];
    for await (const chunk of result.chunks) for (const row of rowsOfChunk(chunk, types)) datums.push(row);
    return { fields, datums, tag: result.tag, rowCount: result.rowCount, warnings: result.warnings };
  }

  /** Each cell as the spark-sql shell prints it, with `NULL` for NULL. */
  async rows(sql: string, parameters?: ParameterValues): Promise<string[][]> {
    const { fields, datums } = await this.run(sql, parameters);
    const printers = fields.map(({ type }) => shellPrinter(type, this.session.settings.timeZone));
    return datums.map((row) => row.map((datum, i) => (datum === null ? 'NULL' : printers[i](datum))));
  }

  /** Each row as one string, with `|` between its cells. */
  async lines(sql: string, parameters?: ParameterValues): Promise<string[]> {
    return (await this.rows(sql, parameters)).map((row) => row.join('|'));
  }

  /** The only cell of the only row. */
  async value(sql: string, parameters?: ParameterValues): Promise<string> {
    const cells = (await this.rows(sql, parameters)).flat();
    assert.equal(cells.length, 1, `expected one cell from ${sql}`);
    return cells[0];
  }

  /** `name:type` for each column. */
  async schema(sql: string): Promise<string[]> {
    return (await this.run(sql)).fields.map(({ name, type }) => `${name}:${typeName(type)}`);
  }

  /** The error that the statement must fail with. */
  async error(sql: string, parameters?: ParameterValues): Promise<SqlError> {
    const outcome = await this.run(sql, parameters).catch((thrown: unknown) => thrown);
    assert.ok(outcome instanceof SqlError, `expected an error from ${sql}`);
    return outcome;
  }

  /** That error's condition, up to its first dot. */
  async condition(sql: string, parameters?: ParameterValues): Promise<string> {
    return (await this.error(sql, parameters)).condition.split('.')[0];
  }
}

/** A session in UTC, unless its settings say otherwise. */
export function openSession(engine: Engine, options: SessionOptions = {}): TestSession {
  return new TestSession(
    engine.openSession({ ...options, settings: [['TimeZone', 'UTC'], ...(options.settings ?? [])] }),
  );
}

/** An engine in this process, with one session. Call it at the top of a test file: it closes after the file's tests. */
export async function startSql(options: EngineOptions = {}): Promise<Readonly<{ engine: Engine; sql: TestSession }>> {
  const engine = await startEngine({ threads: 2, loadSystemCatalogs, ...options });
  after(() => engine.close());
  return { engine, sql: openSession(engine) };
}
