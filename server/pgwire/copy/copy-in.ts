import { queryCanceled } from '../../../src/errors/conditions/general.ts';
import { protocolViolation } from '../../../src/errors/conditions/server.ts';
import { SqlError } from '../../../src/errors/sql-error.ts';
import { toSqlError } from '../../../src/errors/to-sql-error.ts';
import type { Relation } from '../../../src/plan/unresolved/relation.ts';
import type { ConnectionStatement } from '../../../src/plan/unresolved/statement.ts';
import { zoneOf } from '../../../src/runtime/datetime/zone.ts';
import type { Datum } from '../../../src/types/datum.ts';
import { finishing } from '../../operations/queries.ts';
import type { Client } from '../client.ts';
import { decodeMessage } from '../frontend.ts';
import type { Outcome } from '../namespace.ts';
import type { Transport } from '../transport.ts';
import { BinaryRows } from './binary-rows.ts';
import { readCopyOptions } from './options.ts';
import type { RowDecoder } from './row-decoder.ts';
import { TextRows } from './text-rows.ts';

/** How much is decoded before other clients get a turn, and before the rows go to the table. */
const PIECE_BYTES = 64 * 1024;
const BATCH_BYTES = 2 * 1024 * 1024;

type CopyIn = ConnectionStatement & { kind: 'copyIn' };

export function copyIn(client: Client, statement: CopyIn): Promise<Outcome> {
  const { session, transport, services } = client;
  const query = client.begin(client.sql);
  return finishing(query, async () => {
    const fields = (await session.describe({ statement: { kind: 'query', query: columnsOf(statement) } })).fields ?? [];
    const options = readCopyOptions('in', statement.options, fields);
    const zone = zoneOf(session.settings.timeZone);
    const { messageBytes } = services.limits;
    const decoder = options.delimiting
      ? new TextRows(fields, options, zone, messageBytes)
      : new BinaryRows(fields, zone, messageBytes);
    // Only once the session asks for rows is the client told to send them, so a refusal comes first.
    const invite = (): void => transport.out.copyResponse('in', options.delimiting ? 'text' : 'binary', fields.length);
    const batches = decodeBatches(copyData(transport, invite, query.signal), decoder);
    query.rows = await session.insertRows(statement.table, statement.columns, batches, query.signal);
    return { tag: `COPY ${query.rows}` };
  });
}

function columnsOf({ table, columns }: CopyIn): Relation {
  const input: Relation = { kind: 'table', name: table };
  if (!columns) return input;
  return { kind: 'project', input, expressions: columns.map((name) => ({ kind: 'attribute', name: [name] })) };
}

async function* copyData(transport: Transport, invite: () => void, signal: AbortSignal): AsyncGenerator<Buffer> {
  invite();
  transport.flush();
  for (let frame = await transport.read(); frame; frame = await transport.read()) {
    const message = decodeMessage(frame);
    signal.throwIfAborted();
    if (message.kind === 'copyDone') return;
    if (message.kind === 'copyFail') throw queryCanceled(`the client gave up the COPY (${message.reason})`);
    // Drivers send these without looking at what kind of statement they ran.
    if (message.kind === 'flush' || message.kind === 'sync') continue;
    if (message.kind !== 'copyData') throw protocolViolation('another message came in the middle of COPY data');
    for (let at = 0; at < message.data.length; at += PIECE_BYTES) {
      yield message.data.subarray(at, at + PIECE_BYTES);
      if (transport.shouldPause) await transport.pause();
    }
  }
  throw queryCanceled('the client has gone');
}

async function* decodeBatches(pieces: AsyncIterable<Buffer>, decoder: RowDecoder): AsyncGenerator<Datum[][]> {
  let rows: Datum[][] = [];
  let bytes = 0;
  for await (const piece of pieces) {
    namingLine(decoder, () => decoder.push(piece, rows));
    bytes += piece.length;
    if (bytes < BATCH_BYTES || rows.length === 0) continue;
    yield rows;
    [rows, bytes] = [[], 0];
  }
  namingLine(decoder, () => decoder.end(rows));
  if (rows.length > 0) yield rows;
}

function namingLine(decoder: RowDecoder, decode: () => void): void {
  try {
    decode();
  } catch (thrown) {
    const error = toSqlError(thrown);
    throw new SqlError(
      { ...error.toReport(), message: `Line ${decoder.line}: ${error.message}` },
      { cause: error.cause },
    );
  }
}
