import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { limitExceeded } from '../../src/errors/conditions/general.ts';
import { invalidRequest } from '../../src/errors/conditions/server.ts';
import { HttpError } from './errors.ts';

/** The format of each kind of upload. Without one it is worked out from the bytes. */
export const UPLOAD_FORMATS = new Map([
  ['text/csv', 'csv'],
  ['text/tab-separated-values', 'csv'],
  ['application/x-ndjson', 'json'],
  ['application/ndjson', 'json'],
  ['application/jsonl', 'json'],
  ['application/vnd.apache.parquet', 'parquet'],
  ['application/x-parquet', 'parquet'],
  ['application/parquet', 'parquet'],
  ['application/vnd.apache.arrow.stream', 'arrow'],
  ['application/vnd.apache.arrow.file', 'arrow'],
  ['application/octet-stream', undefined],
]);

/** A body that has not been read yet. */
export class Upload {
  readonly format: string | undefined;

  constructor(format: string | undefined) {
    this.format = format;
  }
}

/** Keeps the request's body in a temporary file for as long as `use` runs. */
export async function withSavedUpload<Result>(
  request: IncomingMessage,
  maxBytes: number,
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'firesteel-upload-'));
  try {
    const path = join(folder, 'upload');
    await pipeline(limited(request, maxBytes), createWriteStream(path));
    return await use(path);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* limited(request: IncomingMessage, maxBytes: number): AsyncGenerator<Buffer> {
  const check = (bytes: number): void => {
    if (bytes > maxBytes)
      throw new HttpError(413, limitExceeded('The upload', `${maxBytes} bytes (--max-upload-size)`));
  };
  check(Number(request.headers['content-length']));
  let received = 0;
  try {
    // The request is left open after a refusal, so that the client can still be told.
    for await (const piece of request.iterator({ destroyOnReturn: false })) {
      received += piece.length;
      check(received);
      yield piece;
    }
  } catch (error) {
    request.resume();
    throw request.errored ? invalidRequest('the upload was cut short') : error;
  }
}
