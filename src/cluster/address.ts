import { invalidConfiguration } from '../errors/conditions/server.ts';

const DEFAULT_PORT = 15002;
const FORM = /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?:\/(?:;(.*))?)?$/i;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/i;
const HEADER_NAME = /^[a-z\d_.-]+$/;
const HEADER_VALUE = /^[ -~]*$/;

/** A Spark Connect string. Its secrets are in private fields, so no log line or message can show them. */
export class ClusterAddress {
  /** `host:port`, which is all that is ever shown. */
  readonly target: string;
  readonly tls: boolean;
  readonly userId: string | undefined;
  readonly userAgent: string;
  readonly #token: string | undefined;
  readonly #headers: ReadonlyMap<string, string>;

  constructor(text: string) {
    const [, host, port = DEFAULT_PORT, rest = ''] = FORM.exec(text) ?? [];
    if (!host || Number(port) < 1 || Number(port) > 65535) {
      throw invalidAddress('it must look like sc://host:port or sc://host:port/;name=value');
    }
    const parameters = new Map(rest.split(';').filter(Boolean).map(readParameter));
    const take = (name: string): string | undefined => {
      const value = parameters.get(name);
      parameters.delete(name);
      return value;
    };
    const ssl = take('use_ssl')?.toLowerCase();
    if (ssl !== undefined && ssl !== 'true' && ssl !== 'false') throw invalidAddress('use_ssl must be true or false');
    if (take('session_id')) throw invalidAddress('it cannot have a session_id, since each client gets its own session');
    this.target = `${host}:${port}`;
    this.#token = take('token') || undefined;
    // As in Spark's own clients, a token leaves this machine only under TLS.
    this.tls = ssl === 'true' || (this.#token !== undefined && !LOOPBACK.test(host));
    this.userId = take('user_id');
    this.userAgent = take('user_agent') ?? 'firesteel';
    if (this.#token) parameters.set('authorization', `Bearer ${this.#token}`);
    this.#headers = parameters;
  }

  /** What goes with every request: the token, and any parameter that has no meaning of its own. */
  headers(): ReadonlyMap<string, string> {
    return this.#headers;
  }

  /** For text from the other side, which may quote the request. */
  withoutToken(text: string): string {
    return this.#token ? text.replaceAll(this.#token, '***') : text;
  }
}

function readParameter(pair: string): [string, string] {
  const [, name = '', encoded = ''] = /^([^=]*)=(.*)$/.exec(pair) ?? [];
  const value = encoded.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  if (!HEADER_NAME.test(name.toLowerCase()) || !HEADER_VALUE.test(value)) {
    throw invalidAddress('each parameter must be name=value, in printable ASCII');
  }
  return [name.toLowerCase(), value];
}

function invalidAddress(problem: string): Error {
  return invalidConfiguration(`--spark-remote is not valid: ${problem}.`);
}
