import { once } from 'node:events';
import { text as readText } from 'node:stream/consumers';
import type { SqlError } from '../../src/errors/sql-error.ts';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import type { Command, Engine, Session } from '../../src/session/contract.ts';
import { startEngine } from '../../src/session/engine.ts';
import { rowsOfChunk } from '../../src/storage/readers.ts';
import { STRING } from '../../src/types/data-type.ts';
import { loadSystemCatalogs } from '../pgwire/catalogs/load.ts';
import { csvDocument, jsonDocument, ndjsonDocument } from '../results/documents.ts';
import { ResultStream } from '../results/result-stream.ts';
import { type EngineFlags, engineOptions } from './flags.ts';
import { loadTables } from './load-tables.ts';
import { formatTable } from './table.ts';
import { displayWidth, printable, printWarnings } from './terminal.ts';

const DOCUMENTS = { csv: csvDocument, json: jsonDocument, ndjson: ndjsonDocument };

type SqlFlags = EngineFlags &
  Readonly<{ format: 'table' | keyof typeof DOCUMENTS; maxRows: number; escapeFormulas?: boolean }>;

/** How much of a long line is shown on each side of an error. */
const CONTEXT = 60;

export async function runSql(query: string, tableArguments: readonly string[], flags: SqlFlags): Promise<void> {
  const sql = query === '-' ? await readText(process.stdin) : query;
  // A reader such as `head` may stop early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.stderr.write(`firesteel: ${error.message}\n`);
    process.exit(error.code === 'EPIPE' ? 0 : 1);
  });
  const engine = await startEngine({ ...engineOptions(flags), loadSystemCatalogs });
  try {
    await loadTables(engine, tableArguments);
    const session = engine.openSession();
    for (const command of session.parse(sql)) await runCommand(engine, session, command, flags);
  } catch (thrown) {
    process.stderr.write(describeError(toSqlError(thrown), sql));
    process.exitCode = 1;
  } finally {
    await engine.close();
  }
}

async function runCommand(engine: Engine, session: Session, command: Command, flags: SqlFlags): Promise<void> {
  const { format, maxRows, escapeFormulas = false } = flags;
  const unlisted = { signal: new AbortController().signal, rows: 0, finish(): void {} };
  const stream = await ResultStream.open(engine.pool, unlisted, () => session.execute(command));
  const { statement } = command;
  const { timeZone } = session.settings;
  // SET echoes the setting as a row, which would spoil the output of the query after it.
  const printed = stream.result.fields && !(statement.kind === 'set' && statement.value !== undefined);
  try {
    if (printed) {
      const parts =
        format === 'table'
          ? [await formatResult(stream, command, timeZone, maxRows)]
          : DOCUMENTS[format](stream, { values: 'json', timeZone, escapeFormulas });
      for await (const part of parts) if (!process.stdout.write(part)) await once(process.stdout, 'drain');
    }
    printWarnings(stream.result.warnings);
  } finally {
    await stream.close();
  }
}

/** A plan has lines of its own, which a table's cell cannot show. */
async function formatResult(
  stream: ResultStream,
  { statement }: Command,
  timeZone: string,
  maxRows: number,
): Promise<string> {
  if (statement.kind !== 'explain') return formatTable(stream, timeZone, maxRows);
  let text = '';
  for (let chunk = await stream.take(); chunk; chunk = await stream.take()) {
    for (const [lines] of rowsOfChunk(chunk, [STRING])) text += `${printableLines(String(lines))}\n`;
  }
  return text;
}

function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

function describeError({ condition, message, position }: SqlError, sql: string): string {
  const headline = `firesteel: [${condition}] ${printableLines(message)}\n`;
  if (position === undefined || position > sql.length) return headline;
  const earlier = sql.slice(0, position).split('\n');
  const flat = (text: string): string => printable(text.replace(/\s/g, ' '));
  const before = `Line ${earlier.length}: ${flat(earlier[earlier.length - 1].slice(-CONTEXT))}`;
  const after = flat(sql.slice(position, position + CONTEXT).split('\n')[0]);
  return `${headline}${before}${after}\n${' '.repeat(displayWidth(before))}^\n`;
}
