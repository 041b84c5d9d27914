import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyRequest } from 'fastify';
import { foreignRequest, loginFailed, loginRequired } from '../../src/errors/conditions/server.ts';
import type { Logins } from '../auth/logins.ts';
import type { Identity } from '../auth/users-file.ts';
import { isLoopback } from '../operations/network.ts';

export type HostPolicy = Readonly<{ host: string; allowedHosts: readonly string[] }>;

/** Who every request is on a server with no users. */
const LOCAL_USER: Identity = { name: 'firesteel', role: 'admin' };

/**
 * Keeps a web page from driving the server. A page on another site gives itself away by its Origin, and one whose
 * name was pointed at this address by its Host. A server on the network cannot know its names unless it is told, and
 * has logins.
 */
export function refuseForeign({ host, origin }: IncomingHttpHeaders, policy: HostPolicy): void {
  const listed = (url: URL | undefined): boolean =>
    policy.allowedHosts.some((name) => name.toLowerCase() === url?.hostname);
  const target = parseUrl(`http://${host}`);
  const anyHost = !isLoopback(policy.host) && policy.allowedHosts.length === 0;
  if (!target || !(anyHost || isLoopback(target.hostname) || target.hostname === policy.host || listed(target))) {
    throw foreignRequest('Host', String(host), '--allow-host');
  }
  if (origin === undefined) return;
  const source = parseUrl(origin);
  if (source?.host !== target.host && !listed(source)) throw foreignRequest('Origin', origin, '--allow-host');
}

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

export async function identify(request: FastifyRequest, logins: Logins): Promise<Identity> {
  if (!logins.required) return LOCAL_USER;
  const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (!token) throw loginRequired('a token, in the header "Authorization: Bearer TOKEN"');
  const identity = logins.withToken(token);
  if (identity) return identity;
  await logins.refuse(request.ip);
  throw loginFailed('token');
}
