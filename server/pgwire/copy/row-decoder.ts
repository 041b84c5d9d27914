import { limitExceeded } from '../../../src/errors/conditions/general.ts';
import type { Datum } from '../../../src/types/datum.ts';

/** Turns COPY data into rows, wherever the client has cut it into messages. */
export interface RowDecoder {
  /** The number of the line or row that is being read, from 1. */
  readonly line: number;
  /** Adds the rows that `bytes` completes. */
  push(bytes: Buffer, rows: Datum[][]): void;
  end(rows: Datum[][]): void;
}

export function rowTooLarge(maxBytes: number): Error {
  return limitExceeded('A row of COPY data', `${maxBytes} bytes (--max-message-size)`);
}
