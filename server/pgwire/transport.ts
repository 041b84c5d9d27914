import type { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type SecureContext, TLSSocket } from 'node:tls';
import { protocolViolation } from '../../src/errors/conditions/server.ts';
import { BackendWriter } from './backend.ts';
import { type Frame, FrameSplitter } from './framing.ts';

/** How much may wait in either direction before the other side is held back. */
const HIGH_WATER_BYTES = 64 * 1024;
const READ_AHEAD_BYTES = 1024 * 1024;

/** How long a closed connection's last bytes may take to be read. */
const LINGER_MS = 1000;

/** How long one client's queued messages may keep the main thread. */
const TURN_MS = 5;

/** One client's socket as messages in and out, with backpressure both ways. */
export class Transport {
  readonly frames = new FrameSplitter();
  readonly out = new BackendWriter();
  readonly address: string;
  closed = false;
  onClose: () => void = () => {};
  #socket: Socket;
  #wake: (() => void) | undefined;
  #turnStart = 0;

  constructor(socket: Socket) {
    this.address = socket.remoteAddress ?? '';
    this.#socket = socket;
    this.#listen();
  }

  get encrypted(): boolean {
    return this.#socket instanceof TLSSocket;
  }

  /** The next message, or undefined once the client has gone. */
  async read(kind: 'next' | 'nextStartup' = 'next'): Promise<Frame | undefined> {
    while (!this.closed) {
      const frame = this.frames[kind]();
      if (frame) return frame;
      this.#socket.resume();
      await this.#event();
      this.#turnStart = performance.now();
    }
    return undefined;
  }

  /** Whether to `pause` before the next piece of work. */
  get shouldPause(): boolean {
    return this.congested || performance.now() - this.#turnStart > TURN_MS;
  }

  /** Lets the client catch up and other clients be served. */
  async pause(): Promise<void> {
    await (this.congested ? this.drain() : nextTurn());
    this.#turnStart = performance.now();
  }

  /** Whether enough is waiting that the sender should `drain`. */
  get congested(): boolean {
    return this.out.pending > HIGH_WATER_BYTES || this.#socket.writableNeedDrain;
  }

  flush(): void {
    if (this.out.pending === 0) return;
    const bytes = this.out.take();
    if (!this.closed) this.#socket.write(bytes);
  }

  /** Adds framed messages. Large ones go to the socket without a copy. */
  write(bytes: Uint8Array): void {
    if (bytes.length < HIGH_WATER_BYTES) {
      this.out.raw(bytes);
    } else if (!this.closed) {
      this.flush();
      this.#socket.write(bytes);
    }
  }

  /** Sends what is waiting, and returns when the client has caught up, has gone, or `signal` is aborted. */
  async drain(signal?: AbortSignal): Promise<void> {
    this.flush();
    const wake = (): void => this.#wake?.();
    signal?.addEventListener('abort', wake);
    while (this.#socket.writableNeedDrain && !this.closed && !signal?.aborted) await this.#event();
    signal?.removeEventListener('abort', wake);
  }

  /** Answers a request for encryption, and takes it up if there is a certificate. */
  answerEncryption(secureContext: SecureContext | undefined): void {
    if (!secureContext) {
      this.#socket.write('N');
      return;
    }
    // Bytes sent before the handshake could have been put there by anyone on the path.
    if (this.frames.buffered > 0) throw protocolViolation('plain data follows the request for TLS');
    this.#socket.write('S');
    this.#socket.removeAllListeners('data');
    this.#socket = new TLSSocket(this.#socket, { isServer: true, secureContext });
    this.#listen();
  }

  close(): void {
    if (this.closed) return;
    this.flush();
    const socket = this.#socket;
    socket.end().resume();
    setTimeout(() => socket.destroy(), LINGER_MS).unref();
    this.#markClosed();
  }

  #listen(): void {
    const socket = this.#socket;
    socket.on('data', (bytes) => {
      if (this.closed) return;
      this.frames.push(bytes);
      // Reading goes on during a query, since that is how a dropped connection is noticed.
      if (this.frames.buffered > READ_AHEAD_BYTES) socket.pause();
      this.#wake?.();
    });
    socket.on('drain', () => this.#wake?.());
    socket.on('end', () => this.close());
    socket.on('error', () => socket.destroy());
    socket.on('close', () => this.#markClosed());
  }

  #markClosed(): void {
    if (this.closed) return;
    this.closed = true;
    this.onClose();
    this.#wake?.();
  }

  #event(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }
}
