import { once } from 'node:events';
import type { OutgoingHttpHeaders } from 'node:http';
import type { FastifyReply } from 'fastify';
import { invalidRequest } from '../../src/errors/conditions/server.ts';
import type { SqlError } from '../../src/errors/sql-error.ts';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import {
  arrowDocument,
  csvDocument,
  type Document,
  ndjsonDocument,
  type Parts,
  replyDocument,
} from '../results/documents.ts';
import { errorBody, HttpError } from './errors.ts';

export interface Representation {
  readonly mediaType: string;
  readonly document: Document;
  /** The last bytes of a reply that fails after it has begun, made from the error's JSON. */
  readonly lastWords?: (body: string) => string;
}

export const REPRESENTATIONS: readonly Representation[] = [
  { mediaType: 'application/json', document: replyDocument, lastWords: (body) => `],${body.slice(1)}` },
  { mediaType: 'application/vnd.apache.arrow.stream', document: arrowDocument, lastWords: (body) => body },
  { mediaType: 'text/csv', document: csvDocument },
  { mediaType: 'application/x-ndjson', document: ndjsonDocument, lastWords: (body) => `${body}\n` },
];

/** A reply is held back until it is this large, so that nearly every failure still gets its status. */
const HELD_BYTES = 1024 * 1024;

/** Clients limit the size of a reply's headers. */
const WARNINGS_IN_HEADER = 5;

export function negotiate(accept: string | undefined): Representation {
  const ranges = (accept || '*/*')
    .toLowerCase()
    .split(',')
    .map((entry) => ({ range: entry.split(';')[0].trim(), weight: Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1) }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
  for (const { range } of ranges) {
    const found = REPRESENTATIONS.find(({ mediaType }) =>
      [mediaType, mediaType.replace(/\/.*/, '/*'), '*/*'].includes(range),
    );
    if (found) return found;
  }
  const known = REPRESENTATIONS.map(({ mediaType }) => mediaType).join(', ');
  throw new HttpError(406, invalidRequest(`Accept must allow one of ${known}`));
}

export interface Delivery {
  readonly representation: Representation;
  readonly signal: AbortSignal;
  warnings(): readonly string[];
  /** Told of a failure that came too late to be thrown. */
  onLateFailure(error: SqlError): void;
}

/** Sends a document no faster than the client reads it. */
export async function sendResult(reply: FastifyReply, parts: Parts, delivery: Delivery): Promise<void> {
  const { representation, signal } = delivery;
  const { raw } = reply;
  const held: Uint8Array[] = [];
  let heldBytes = 0;
  const begin = (): Buffer => {
    const { mediaType } = representation;
    reply.type(mediaType.includes('arrow') ? mediaType : `${mediaType}; charset=utf-8`);
    const warnings = delivery.warnings();
    if (warnings.length > 0) reply.header('firesteel-warnings', asciiJson(warnings));
    return Buffer.concat(held.splice(0));
  };
  try {
    for await (const part of parts) {
      if (raw.headersSent) {
        raw.write(part);
      } else {
        held.push(part);
        heldBytes += part.length;
        if (heldBytes < HELD_BYTES) continue;
        const start = begin();
        reply.hijack();
        raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders).write(start);
      }
      if (raw.writableNeedDrain) await once(raw, 'drain', { signal });
    }
  } catch (thrown) {
    if (!raw.headersSent) throw thrown;
    const error = toSqlError(signal.aborted ? signal.reason : thrown);
    delivery.onLateFailure(error);
    // The reply is never ended properly, so that no client takes a part of the result for the whole.
    raw.write(representation.lastWords?.(JSON.stringify(errorBody(error, undefined))) ?? '');
    raw.socket?.destroySoon();
    return;
  }
  if (raw.headersSent) raw.end();
  else reply.send(begin());
}

function asciiJson(warnings: readonly string[]): string {
  const json = JSON.stringify(warnings.slice(0, WARNINGS_IN_HEADER).map((warning) => warning.slice(0, 400)));
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
