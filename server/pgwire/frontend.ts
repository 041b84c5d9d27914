import { protocolViolation } from '../../src/errors/conditions/server.ts';
import { ByteReader } from '../values/byte-reader.ts';
import type { Format } from '../values/pg-types.ts';
import type { Frame } from './framing.ts';

export type Target = 'statement' | 'portal';

export type Parse = Readonly<{ kind: 'parse'; name: string; sql: string; oids: readonly number[] }>;

export type Bind = Readonly<{
  kind: 'bind';
  portal: string;
  statement: string;
  parameterFormats: readonly Format[];
  values: readonly (Buffer | null)[];
  resultFormats: readonly Format[];
}>;

export type FrontendMessage =
  | Parse
  | Bind
  | Readonly<{ kind: 'query'; sql: string }>
  | Readonly<{ kind: 'describe' | 'close'; target: Target; name: string }>
  | Readonly<{ kind: 'execute'; portal: string; maxRows: number }>
  | Readonly<{ kind: 'copyData' | 'password' | 'functionCall'; data: Buffer }>
  | Readonly<{ kind: 'copyFail'; reason: string }>
  | Readonly<{ kind: 'sync' | 'flush' | 'copyDone' | 'terminate' }>;

export type Startup = Readonly<{
  kind: 'startup';
  major: number;
  minor: number;
  parameters: ReadonlyMap<string, string>;
}>;

export type StartupPacket =
  | Startup
  | Readonly<{ kind: 'sslRequest' }>
  | Readonly<{ kind: 'gssRequest' }>
  | Readonly<{ kind: 'cancel'; processId: number; secret: number }>;

const CANCEL_CODE = 80877102;
const SSL_CODE = 80877103;
const GSS_CODE = 80877104;

export function decodeStartup({ body }: Frame): StartupPacket {
  const reader = new ByteReader(body, protocolViolation);
  const code = reader.int32();
  if (code === SSL_CODE) return { kind: 'sslRequest' };
  if (code === GSS_CODE) return { kind: 'gssRequest' };
  if (code === CANCEL_CODE) return { kind: 'cancel', processId: reader.int32(), secret: reader.int32() };
  const [major, minor] = [code >>> 16, code & 0xffff];
  const parameters = new Map<string, string>();
  if (major === 3) {
    for (let name = reader.string(); name !== ''; name = reader.string()) parameters.set(name, reader.string());
    reader.end();
  }
  return { kind: 'startup', major, minor, parameters };
}

/** The frame's length was sound, so after an error here the connection can go on with the next one. */
export function decodeMessage({ type, body }: Frame): FrontendMessage {
  const reader = new ByteReader(body, protocolViolation);
  const message = readFields(type, reader);
  reader.end();
  return message;
}

function readFields(type: string, reader: ByteReader): FrontendMessage {
  switch (type) {
    case 'Q':
      return { kind: 'query', sql: reader.string() };
    case 'P':
      return {
        kind: 'parse',
        name: reader.string(),
        sql: reader.string(),
        oids: reader.list(reader.uint16(), () => reader.int32() >>> 0),
      };
    case 'B':
      return {
        kind: 'bind',
        portal: reader.string(),
        statement: reader.string(),
        parameterFormats: readFormats(reader),
        values: reader.list(reader.uint16(), () => reader.sizedBytes()),
        resultFormats: readFormats(reader),
      };
    case 'D':
      return { kind: 'describe', target: readTarget(reader), name: reader.string() };
    case 'C':
      return { kind: 'close', target: readTarget(reader), name: reader.string() };
    case 'E':
      return { kind: 'execute', portal: reader.string(), maxRows: reader.int32() };
    case 'S':
      return { kind: 'sync' };
    case 'H':
      return { kind: 'flush' };
    case 'X':
      return { kind: 'terminate' };
    case 'd':
      return { kind: 'copyData', data: reader.bytes(reader.remaining) };
    case 'c':
      return { kind: 'copyDone' };
    case 'f':
      return { kind: 'copyFail', reason: reader.string() };
    case 'p':
      return { kind: 'password', data: reader.bytes(reader.remaining) };
    case 'F':
      return { kind: 'functionCall', data: reader.bytes(reader.remaining) };
    default:
      throw protocolViolation(`there is no message of type ${JSON.stringify(type)}`);
  }
}

function readFormats(reader: ByteReader): Format[] {
  return reader.list(reader.uint16(), () => {
    const code = reader.int16();
    if (code !== 0 && code !== 1) throw protocolViolation(`there is no format ${code}`);
    return code === 0 ? 'text' : 'binary';
  });
}

function readTarget(reader: ByteReader): Target {
  const code = String.fromCharCode(reader.byte());
  if (code !== 'S' && code !== 'P') throw protocolViolation('Describe and Close name a statement or a portal');
  return code === 'S' ? 'statement' : 'portal';
}

/** A Bind gives no format (all text), one for all, or one for each. */
export function expandFormats(formats: readonly Format[], count: number, what: string): readonly Format[] {
  if (formats.length === count) return formats;
  if (formats.length > 1) throw protocolViolation(`Bind gives ${formats.length} formats for ${count} ${what}`);
  return new Array<Format>(count).fill(formats[0] ?? 'text');
}
