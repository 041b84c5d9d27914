import { limitExceeded } from '../../src/errors/conditions/general.ts';
import type { ErrorReport } from '../../src/errors/sql-error.ts';
import { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import type { Field } from '../../src/types/data-type.ts';
import { MAX_WIRE_COLUMNS } from '../operations/limits.ts';
import { type Format, pgTypeOf, typeModifier } from '../values/pg-types.ts';

const EMPTY_MESSAGES = {
  parseComplete: '1',
  bindComplete: '2',
  closeComplete: '3',
  noData: 'n',
  portalSuspended: 's',
  emptyQuery: 'I',
  copyDone: 'c',
} as const;

const AUTHENTICATION_STEPS = { ok: 0, sasl: 10, saslContinue: 11, saslFinal: 12 } as const;

export type TransactionCode = 'I' | 'T' | 'E';

/** `position` counts characters from 1. Some drivers act on `routine`. */
export type Diagnostic = Omit<ErrorReport, 'position'> & Readonly<{ position?: number; routine?: string }>;

const CAPACITY = 16 * 1024;

function checkWidth(columns: number): void {
  if (columns > MAX_WIRE_COLUMNS) throw limitExceeded('The number of columns in the result', MAX_WIRE_COLUMNS);
}

/** Collects the server's messages until they are sent. */
export class BackendWriter {
  #out = new ByteWriter(CAPACITY);

  get pending(): number {
    return this.#out.length;
  }

  take(): Buffer {
    const written = this.#out.written();
    if (written.length > CAPACITY) {
      this.#out = new ByteWriter(CAPACITY);
      return written;
    }
    this.#out.length = 0;
    return Buffer.from(written);
  }

  /** Messages that are framed already. */
  raw(bytes: Uint8Array): void {
    this.#out.bytes(bytes);
  }

  signal(name: keyof typeof EMPTY_MESSAGES): void {
    this.#end(this.#begin(EMPTY_MESSAGES[name]));
  }

  authentication(step: keyof typeof AUTHENTICATION_STEPS, data = ''): void {
    const start = this.#begin('R');
    this.#out.int32(AUTHENTICATION_STEPS[step]);
    this.#out.text(data);
    this.#end(start);
  }

  negotiateProtocolVersion(version: number, unknownOptions: readonly string[]): void {
    const start = this.#begin('v');
    this.#out.int32(version);
    this.#out.int32(unknownOptions.length);
    for (const option of unknownOptions) this.#string(option);
    this.#end(start);
  }

  parameterStatus(name: string, value: string): void {
    const start = this.#begin('S');
    this.#string(name);
    this.#string(value);
    this.#end(start);
  }

  backendKeyData(processId: number, secret: number): void {
    const start = this.#begin('K');
    this.#out.int32(processId);
    this.#out.int32(secret);
    this.#end(start);
  }

  readyForQuery(status: TransactionCode): void {
    const start = this.#begin('Z');
    this.#out.ascii(status);
    this.#end(start);
  }

  parameterDescription(oids: readonly number[]): void {
    const start = this.#begin('t');
    this.#out.int16(oids.length);
    for (const oid of oids) this.#out.int32(oid);
    this.#end(start);
  }

  /** A column with no format is text. */
  rowDescription(fields: readonly Field[], formats: readonly Format[]): void {
    checkWidth(fields.length);
    const out = this.#out;
    const start = this.#begin('T');
    out.int16(fields.length);
    fields.forEach(({ name, type }, i) => {
      const { oid, size } = pgTypeOf(type);
      this.#string(name);
      out.int32(0); // The table and the column in it, which are not tracked.
      out.int16(0);
      out.int32(oid);
      out.int16(size);
      out.int32(typeModifier(type));
      out.int16(Number(formats[i] === 'binary'));
    });
    this.#end(start);
  }

  commandComplete(tag: string): void {
    const start = this.#begin('C');
    this.#string(tag);
    this.#end(start);
  }

  copyResponse(direction: 'in' | 'out', format: Format, columns: number): void {
    checkWidth(columns);
    const start = this.#begin(direction === 'in' ? 'G' : 'H');
    const code = Number(format === 'binary');
    this.#out.byte(code);
    this.#out.int16(columns);
    for (let i = 0; i < columns; i++) this.#out.int16(code);
    this.#end(start);
  }

  copyData(bytes: Uint8Array): void {
    const start = this.#begin('d');
    this.#out.bytes(bytes);
    this.#end(start);
  }

  /** The protocol has no field for the condition, so it leads the message, as in Spark. */
  error(severity: 'FATAL' | 'ERROR', { condition, sqlState, message, position, routine }: Diagnostic): void {
    this.#report('E', {
      S: severity,
      V: severity,
      C: sqlState,
      M: `[${condition}] ${message}`,
      P: position,
      R: routine,
    });
  }

  notice(message: string): void {
    this.#report('N', { S: 'WARNING', V: 'WARNING', C: '01000', M: message });
  }

  #report(type: string, fields: Readonly<Record<string, string | number | undefined>>): void {
    const start = this.#begin(type);
    for (const [code, value] of Object.entries(fields)) if (value !== undefined) this.#string(code + value);
    this.#out.byte(0);
    this.#end(start);
  }

  #begin(type: string): number {
    this.#out.ascii(type);
    return this.#out.skipInt32();
  }

  #end(start: number): void {
    this.#out.setInt32(start, this.#out.length - start);
  }

  /** A zero inside a user's name or value would end the field early and forge the next. */
  #string(text: string): void {
    this.#out.text(text.replaceAll('\0', '\ufffd'));
    this.#out.byte(0);
  }
}
