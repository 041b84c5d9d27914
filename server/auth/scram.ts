import { createHash, createHmac, pbkdf2Sync, randomBytes, timingSafeEqual } from 'node:crypto';
import { protocolViolation } from '../../src/errors/conditions/server.ts';

export const SCRAM_MECHANISM = 'SCRAM-SHA-256';

/** PostgreSQL's count. Every client repeats this work at each login. */
const ITERATIONS = 4096;

/** PostgreSQL's stored form: the mechanism, then iterations:salt, then stored key:server key. */
export const VERIFIER_PATTERN = /^SCRAM-SHA-256\$(\d+):([\w+/=]+)\$([\w+/]{43}=):([\w+/]{43}=)$/;

const hmac = (key: Buffer, text: string): Buffer => createHmac('sha256', key).update(text).digest();
const sha256 = (bytes: Buffer): Buffer => createHash('sha256').update(bytes).digest();

function spell(salt: Buffer, storedKey: Buffer, serverKey: Buffer): string {
  const keys = `${storedKey.toString('base64')}:${serverKey.toString('base64')}`;
  return `${SCRAM_MECHANISM}$${ITERATIONS}:${salt.toString('base64')}$${keys}`;
}

/** What is stored in place of a password. */
export function createVerifier(password: string): string {
  const salt = randomBytes(16);
  // The part of SASLprep that clients apply to ordinary passwords.
  const prepared = password
    .replace(/\p{Zs}/gu, ' ')
    .replaceAll('\u00ad', '')
    .normalize('NFKC');
  const salted = pbkdf2Sync(prepared, salt, ITERATIONS, 32, 'sha256');
  return spell(salt, sha256(hmac(salted, 'Client Key')), hmac(salted, 'Server Key'));
}

const decoyKey = randomBytes(32);

/** A verifier that no password fits, with a steady salt, so that an unknown name looks like a known one. */
export function decoyVerifier(name: string): string {
  return spell(hmac(decoyKey, name).subarray(0, 16), randomBytes(32), randomBytes(32));
}

export interface ScramExchange {
  readonly challenge: string;
  /** The server's last message if the client's proof holds. */
  finish(clientFinal: string): string | undefined;
}

/** The server's side of RFC 5802, without channel binding. */
export function beginScram(verifier: string, clientFirst: string): ScramExchange {
  const [, iterations, salt, stored, server] = VERIFIER_PATTERN.exec(verifier) ?? [];
  const first = /^([ny],,)(n=[^,]*,r=([\x21-\x2b\x2d-\x7e]+)(?:,.*)?)$/s.exec(clientFirst);
  if (!first) throw protocolViolation('the first SCRAM message is malformed');
  const [, header, clientFirstBare, clientNonce] = first;
  const nonce = clientNonce + randomBytes(18).toString('base64');
  const challenge = `r=${nonce},s=${salt},i=${iterations}`;

  function finish(clientFinal: string): string | undefined {
    const final = /^(c=([^,]*),r=([^,]*)(?:,.*)?),p=([\w+/]{43}=)$/s.exec(clientFinal);
    if (!final || final[2] !== btoa(header) || final[3] !== nonce) {
      throw protocolViolation('the last SCRAM message is malformed');
    }
    const transcript = `${clientFirstBare},${challenge},${final[1]}`;
    const storedKey = Buffer.from(stored, 'base64');
    const signature = hmac(storedKey, transcript);
    const clientKey = Buffer.from(Buffer.from(final[4], 'base64').map((byte, i) => byte ^ signature[i]));
    if (!timingSafeEqual(sha256(clientKey), storedKey)) return undefined;
    return `v=${hmac(Buffer.from(server, 'base64'), transcript).toString('base64')}`;
  }

  return { challenge, finish };
}
