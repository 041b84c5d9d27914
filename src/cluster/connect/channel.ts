import { Client, type ClientReadableStream, credentials, Metadata, type ServiceError, status } from '@grpc/grpc-js';
import protobuf from 'protobufjs';
import { clusterFailure, clusterRefused, clusterUnavailable } from '../../errors/conditions/cluster.ts';
import { SqlError } from '../../errors/sql-error.ts';
import type { ClusterAddress } from '../address.ts';
import { type ExecuteResponse, type KeyValue, type Message, type Method, PROTOCOL, RESPONSES } from './protocol.ts';

const SERVICE = '/spark.connect.SparkConnectService/';

const CHANNEL_OPTIONS = {
  'grpc.max_receive_message_length': -1,
  'grpc.enable_http_proxy': 0,
  // A cluster that comes back is found at once.
  'grpc.initial_reconnect_backoff_ms': 200,
  'grpc.max_reconnect_backoff_ms': 1000,
  // Spark hangs up on a client that pings more often than every five minutes.
  'grpc.keepalive_time_ms': 310_000,
};

const { root } = protobuf.parse(PROTOCOL);

function encode(name: string, message: Message): Buffer {
  const type = root.lookupType(name);
  return type.encode(type.fromObject(message)).finish() as Buffer;
}

function decode<Decoded>(name: string, bytes: Uint8Array): Decoded {
  const type = root.lookupType(name);
  return type.toObject(type.decode(bytes), { longs: Number, oneofs: true }) as Decoded;
}

type Route<Response> = [
  path: string,
  serialize: (request: Message) => Buffer,
  deserialize: (bytes: Buffer) => Response,
];

function routeOf<Response>(method: Method): Route<Response> {
  return [
    SERVICE + method,
    (request) => encode(`${method}Request`, request),
    (bytes) => decode(RESPONSES[method], bytes),
  ];
}

/** The one connection to a cluster, which all sessions share. It reconnects by itself. */
export class Channel {
  readonly address: ClusterAddress;
  readonly #client: Client;

  constructor(address: ClusterAddress) {
    this.address = address;
    const security = address.tls ? credentials.createSsl() : credentials.createInsecure();
    this.#client = new Client(`dns:${address.target}`, security, CHANNEL_OPTIONS);
  }

  /** Fails with a `SqlError`: that of the signal, if it is aborted. */
  call<Response>(method: Method, request: Message, seconds: number, signal?: AbortSignal): Promise<Response> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const options = { deadline: Date.now() + seconds * 1000 };
      const cancel = (): void => call.cancel();
      const call = this.#client.makeUnaryRequest(
        ...routeOf<Response>(method),
        request,
        this.#metadata(),
        options,
        (error, response) => {
          signal?.removeEventListener('abort', cancel);
          if (error) reject(signal?.aborted ? signal.reason : this.errorOf(error));
          else resolve(response as Response);
        },
      );
      signal?.addEventListener('abort', cancel);
    });
  }

  /** Responses are taken off the network only as they are read. Its errors are for `errorOf`. */
  stream(method: Method, request: Message): ClientReadableStream<ExecuteResponse> {
    const stream = this.#client.makeServerStreamRequest(...routeOf<ExecuteResponse>(method), request, this.#metadata());
    // Canceling a stream that nobody reads any more also raises an error.
    return stream.on('error', () => {});
  }

  /** Spark's own condition and SQLSTATE where it sent them. */
  errorOf(error: ServiceError): SqlError {
    const { target } = this.address;
    const text = this.address.withoutToken(error.details ?? error.message);
    const facts = sparkFacts(error);
    const condition = facts?.get('errorClass');
    if (condition) {
      const sqlState = facts?.get('sqlState') ?? /SQLSTATE: (\w{5})/.exec(text)?.[1] ?? '58000';
      // What follows the SQLSTATE quotes the generated query, which the user never wrote.
      const message = text.replace(`[${condition}] `, '').replace(/\s*SQLSTATE: \w{5}.*/s, '');
      // INTERNAL_ERROR would mean a bug in this server.
      return condition.startsWith('INTERNAL_ERROR')
        ? clusterFailure(message)
        : new SqlError({ condition, sqlState, message });
    }
    if (error.code === status.UNAUTHENTICATED || error.code === status.PERMISSION_DENIED) return clusterRefused(target);
    if (facts || error.code === status.RESOURCE_EXHAUSTED || error.code === status.UNKNOWN) {
      return clusterFailure(text.split('\n')[0] || 'it gave no reason.');
    }
    const cause = error.code === status.DEADLINE_EXCEEDED ? 'it did not answer in time' : text;
    return clusterUnavailable(
      target,
      cause.replace(/^No connection established. Last error: (Error: )?|[. ]*(Resolution note:.*)?$/g, ''),
    );
  }

  close(): void {
    this.#client.close();
  }

  #metadata(): Metadata {
    const metadata = new Metadata();
    for (const [name, value] of this.address.headers()) metadata.set(name, value);
    return metadata;
  }
}

/** Undefined for an error that did not come from Spark itself. */
function sparkFacts({ metadata }: ServiceError): ReadonlyMap<string, string | undefined> | undefined {
  const [packed] = metadata?.get('grpc-status-details-bin') ?? [];
  if (!packed || typeof packed === 'string') return undefined;
  const { details } = decode<{ details?: { typeUrl: string; value: Uint8Array }[] }>('Status', packed);
  const info = details?.find(({ typeUrl }) => typeUrl.endsWith('google.rpc.ErrorInfo'));
  return (
    info &&
    new Map(decode<{ metadata?: KeyValue[] }>('ErrorInfo', info.value).metadata?.map(({ key, value }) => [key, value]))
  );
}
