import type { SecureContext } from 'node:tls';
import { unsupportedFeature } from '../../src/errors/conditions/general.ts';
import { loginFailed, loginRequired, protocolViolation, unknownDatabase } from '../../src/errors/conditions/server.ts';
import type { Dialect } from '../../src/plan/unresolved/node.ts';
import { fromZoneSetting } from '../../src/runtime/postgres/zones.ts';
import type { SessionOptions } from '../../src/session/contract.ts';
import type { Logins } from '../auth/logins.ts';
import { beginScram, decoyVerifier, SCRAM_MECHANISM } from '../auth/scram.ts';
import type { Identity } from '../auth/users-file.ts';
import { isLoopback } from '../operations/network.ts';
import { ByteReader } from '../values/byte-reader.ts';
import { decodeStartup, type Startup, type StartupPacket } from './frontend.ts';
import type { Transport } from './transport.ts';

const PROTOCOL_3_0 = 3 << 16;
const PROTOCOL_OPTION = '_pq_.';

type Opening = Extract<StartupPacket, { kind: 'startup' | 'cancel' }>;

/** Settles encryption, and gives the packet that says what the client wants. */
export async function readOpening(transport: Transport, tls: SecureContext | undefined): Promise<Opening | undefined> {
  const asked = new Set<string>();
  for (let frame = await transport.read('nextStartup'); frame; frame = await transport.read('nextStartup')) {
    const packet = decodeStartup(frame);
    if (packet.kind === 'cancel') return packet;
    if (packet.kind === 'startup') {
      if (tls && !transport.encrypted && !isLoopback(transport.address)) throw loginRequired('TLS (sslmode=require)');
      return packet;
    }
    if (asked.has(packet.kind) || transport.encrypted) throw protocolViolation('encryption was asked for twice');
    asked.add(packet.kind);
    transport.answerEncryption(packet.kind === 'sslRequest' ? tls : undefined);
  }
  return undefined;
}

/** Logs the client in, and gives the options of its session. */
export async function logIn(transport: Transport, startup: Startup, logins: Logins): Promise<SessionOptions> {
  const { major, minor, parameters } = startup;
  if (major !== 3) throw unsupportedFeature(`Version ${major}.${minor} of the protocol`);
  const protocolOptions = [...parameters.keys()].filter((name) => name.startsWith(PROTOCOL_OPTION));
  if (minor > 0 || protocolOptions.length > 0) transport.out.negotiateProtocolVersion(PROTOCOL_3_0, protocolOptions);
  const user = parameters.get('user');
  if (!user) throw loginRequired('a user name');
  const role = logins.required ? (await authenticate(transport, user, logins)).role : 'admin';
  transport.out.authentication('ok');
  const dialect = dialectOf(databaseOf(startup), user);
  return { user, role, dialect, wire: true, settings: settingsOf(parameters) };
}

export function databaseOf({ parameters }: Startup): string {
  return parameters.get('database') || parameters.get('user') || '';
}

function dialectOf(database: string, user: string): Dialect {
  if (database === 'postgres') return 'postgres';
  if (database === 'spark' || database === user) return 'spark';
  throw unknownDatabase(database);
}

function settingsOf(parameters: ReadonlyMap<string, string>): [string, string][] {
  const named = [...parameters].filter(
    ([name]) => !['user', 'database', 'options'].includes(name) && !name.startsWith(PROTOCOL_OPTION),
  );
  // Drivers spell the zone for PostgreSQL, whichever the dialect: Java's GMT+2 arrives as GMT-02:00.
  return [...commandLineSettings(parameters.get('options') ?? ''), ...named].map(([name, value]) => [
    name,
    name.toLowerCase() === 'timezone' ? fromZoneSetting(value) : value,
  ]);
}

/** PGOPTIONS: `-c name=value` or `--name=value`, with a backslash before a space in a value. */
function commandLineSettings(options: string): [string, string][] {
  const words = (options.match(/(?:\\.|\S)+/gs) ?? []).map((word) => word.replace(/\\(.)/gs, '$1'));
  return words
    .filter((word) => word !== '-c')
    .map((word) => {
      const setting = /^(?:-c|--)?([^=-][^=]*)=(.*)$/s.exec(word);
      if (!setting) throw unsupportedFeature(`The connection option ${word}`);
      return [setting[1].replaceAll('-', '_'), setting[2]];
    });
}

async function authenticate(transport: Transport, name: string, logins: Logins): Promise<Identity> {
  const user = logins.named(name);
  transport.out.authentication('sasl', `${SCRAM_MECHANISM}\0\0`);
  const first = new ByteReader(await passwordMessage(transport), protocolViolation);
  if (first.string() !== SCRAM_MECHANISM) throw protocolViolation(`the only login mechanism is ${SCRAM_MECHANISM}`);
  const exchange = beginScram(user?.password ?? decoyVerifier(name), String(first.sizedBytes()));
  transport.out.authentication('saslContinue', exchange.challenge);
  const signature = exchange.finish(String(await passwordMessage(transport)));
  if (!user || !signature) {
    await logins.refuse(transport.address);
    throw loginFailed('user name or password');
  }
  transport.out.authentication('saslFinal', signature);
  return user;
}

async function passwordMessage(transport: Transport): Promise<Buffer> {
  transport.flush();
  const frame = await transport.read();
  if (frame?.type !== 'p') throw protocolViolation('a password message was expected');
  return frame.body;
}
