// Requests go through node:http because `fetch` gives up on a reply that takes five minutes to start.
import * as http from 'node:http';
import * as https from 'node:https';
import { text } from 'node:stream/consumers';
import { connectionFailure, type ErrorReport, exceptionFor, illegalArgument } from '../errors.ts';

export interface RemoteOptions {
  /** The bearer token that `firesteel user add` printed. */
  readonly token?: string;
  /** PEM certificates to trust for an `https` URL, in place of the system's. */
  readonly ca?: string | Buffer;
}

export type Request = Readonly<{ method: string; path: string; body?: unknown; accept?: string; signal?: AbortSignal }>;

/** How much of the end of a reply is kept, to find the error that a broken one ends with. */
const TAIL_BYTES = 16_384;

/** The REST port of one server. Idle sockets do not keep the process alive. */
export class Endpoint {
  readonly #url: URL;
  readonly #token: string | undefined;
  readonly #agent: http.Agent;

  constructor(url: string, { token, ca }: RemoteOptions) {
    if (!URL.canParse(url) || !/^https?:/i.test(url)) {
      throw illegalArgument("The server's URL must be that of its REST port, such as http://127.0.0.1:8433.");
    }
    this.#url = new URL(url.replace(/\/*$/, '/'));
    this.#token = token;
    const options = { keepAlive: true, timeout: 4000 };
    this.#agent = this.#url.protocol === 'https:' ? new https.Agent({ ...options, ca }) : new http.Agent(options);
  }

  async json<Reply>(request: Request): Promise<Reply> {
    const body = await text(this.stream(request));
    return body === '' ? (undefined as Reply) : JSON.parse(body);
  }

  /** The reply's bytes. Leaving the loop early closes the socket, which cancels the query. */
  async *stream(request: Request): AsyncGenerator<Buffer> {
    const response = await this.#send(request);
    const { statusCode = 0, headers } = response;
    let [previous, last]: Buffer[] = [Buffer.alloc(0), Buffer.alloc(0)];
    try {
      for await (const bytes of response) {
        [previous, last] = [last, bytes];
        if (statusCode < 300) yield bytes;
        else last = Buffer.concat([previous, bytes]).subarray(-64 * TAIL_BYTES);
      }
    } catch (cause) {
      request.signal?.throwIfAborted();
      const tail = Buffer.concat([previous, last]).subarray(-TAIL_BYTES);
      throw errorIn(tail) ?? connectionFailure(`The reply from ${this.#url.origin} broke off before its end.`, cause);
    }
    if (statusCode >= 300)
      throw errorIn(last) ?? connectionFailure(`${this.#url.origin} answered with status ${statusCode}.`);
    const warnings: string[] = JSON.parse(String(headers['firesteel-warnings'] ?? '[]'));
    for (const warning of warnings) process.emitWarning(warning, 'FiresteelWarning');
  }

  close(): void {
    this.#agent.destroy();
  }

  #send({ method, path, body, accept = 'application/json', signal }: Request): Promise<http.IncomingMessage> {
    const headers = {
      accept,
      ...(body !== undefined && { 'content-type': 'application/json' }),
      ...(this.#token !== undefined && { authorization: `Bearer ${this.#token}` }),
    };
    const payload = JSON.stringify(body);
    return new Promise((resolve, reject) => {
      const fail = (cause: Error): void =>
        reject(
          signal?.aborted
            ? signal.reason
            : connectionFailure(`No answer from ${this.#url.origin}: ${cause.message}.`, cause),
        );
      const { request } = this.#url.protocol === 'https:' ? https : http;
      request(new URL(path, this.#url), { method, headers, signal, agent: this.#agent }, resolve)
        .on('error', fail)
        .end(payload);
    });
  }
}

/** The failure that a reply ends with. One that had begun with rows has it after them. */
function errorIn(tail: Buffer): Error | undefined {
  const start = tail.lastIndexOf('"error":{"');
  try {
    const { error }: { error: ErrorReport } = JSON.parse(`{${tail.subarray(start)}`);
    return exceptionFor(error);
  } catch {
    return undefined;
  }
}
