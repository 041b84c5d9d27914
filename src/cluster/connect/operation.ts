import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ServiceError } from '@grpc/grpc-js';
import { clusterLost, clusterUnavailable } from '../../errors/conditions/cluster.ts';
import { SqlError } from '../../errors/sql-error.ts';
import type { Channel } from './channel.ts';
import { type ExecuteResponse, INTERRUPT_BY_ID, type Message } from './protocol.ts';

/** The pauses before each attempt to pick up a result whose connection broke. */
const RETRY_MILLISECONDS = [100, 500, 1500];
const CLEANUP_SECONDS = 10;
const INTERRUPT_ATTEMPTS = 10;
const INTERRUPT_PAUSE_MILLISECONDS = 200;

/**
 * One run of a plan on the cluster. It is reattachable, the only kind that Spark sends with backpressure and ends with
 * a message that says the result is whole.
 */
export class Operation {
  readonly #channel: Channel;
  readonly #identity: Message;
  readonly #signal: AbortSignal;
  #stream: ReturnType<Channel['stream']>;
  #responses: AsyncIterator<ExecuteResponse>;
  #lastResponseId: string | undefined;
  #complete = false;
  #closing: Promise<void> | undefined;

  constructor(channel: Channel, session: Message, plan: Message, signal: AbortSignal) {
    signal.throwIfAborted();
    this.#channel = channel;
    this.#identity = { ...session, operationId: randomUUID() };
    this.#signal = signal;
    const requestOptions = [{ reattachOptions: { reattachable: true } }];
    this.#stream = channel.stream('ExecutePlan', { ...this.#identity, plan, requestOptions });
    this.#responses = this.#stream[Symbol.asyncIterator]();
    signal.addEventListener('abort', this.close);
  }

  /** Undefined once the whole result has come. */
  async next(): Promise<ExecuteResponse | undefined> {
    if (this.#complete) return undefined;
    const response = await this.#receive();
    this.#lastResponseId = response.responseId;
    this.#complete = response.resultComplete !== undefined;
    // Spark keeps each batch for a reattach until it is told that the batch has arrived.
    if (response.arrowBatch) void this.#release({ releaseUntil: { responseId: response.responseId } });
    return response;
  }

  /** Stops the operation's jobs if it still has any, and frees its result. It never fails. */
  readonly close = (): Promise<void> => {
    this.#closing ??= this.#stop();
    return this.#closing;
  };

  async #receive(): Promise<ExecuteResponse> {
    for (let failures = 0; ; ) {
      const step = await this.#responses.next().catch((error: ServiceError) => this.#channel.errorOf(error));
      this.#signal.throwIfAborted();
      if (step instanceof SqlError) {
        const broken = clusterUnavailable.matches(step);
        const forgotten = step.condition.startsWith('INVALID_HANDLE');
        if (!broken && !forgotten) throw step;
        if (forgotten || failures === RETRY_MILLISECONDS.length) {
          throw clusterLost(this.#channel.address.target, broken ? 'the connection broke' : 'it has dropped the query');
        }
        await sleep(RETRY_MILLISECONDS[failures++]);
        this.#signal.throwIfAborted();
      } else if (!step.done) return step.value;
      // Spark also ends a healthy stream every few minutes, and expects to be asked for the rest.
      this.#stream = this.#channel.stream('ReattachExecute', {
        ...this.#identity,
        lastResponseId: this.#lastResponseId,
      });
      this.#responses = this.#stream[Symbol.asyncIterator]();
    }
  }

  async #stop(): Promise<void> {
    this.#signal.removeEventListener('abort', this.close);
    this.#stream.cancel();
    if (!this.#complete) await this.#interrupt().catch(() => {});
    await this.#release({ releaseAll: {} });
  }

  /** An interrupt can overtake the request that starts the operation, so it is repeated until that has been seen. */
  async #interrupt(): Promise<void> {
    const request = { ...this.#identity, interruptType: INTERRUPT_BY_ID };
    for (let attempt = 0; attempt < INTERRUPT_ATTEMPTS; attempt++) {
      const { interruptedIds } = await this.#channel.call<{ interruptedIds?: string[] }>(
        'Interrupt',
        request,
        CLEANUP_SECONDS,
      );
      if (interruptedIds || this.#lastResponseId !== undefined || !this.#signal.aborted) return;
      await sleep(INTERRUPT_PAUSE_MILLISECONDS);
    }
  }

  async #release(extent: Message): Promise<void> {
    await this.#channel.call('ReleaseExecute', { ...this.#identity, ...extent }, CLEANUP_SECONDS).catch(() => {});
  }
}
