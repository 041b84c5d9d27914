import { decodeUtf8, stringToBytes, Utf8Scratch } from '../utf8.ts';
import { parseLeniently } from './parse.ts';
import { extractJson } from './path.ts';
import { JsonSkimmer } from './skim.ts';

const [QUOTE] = Buffer.from('"');

/** Reads one path without wildcards from one text after another. Its result is a slice, often of the text itself. */
export class PathReader {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  readonly #steps: readonly (string | number)[];
  readonly #skimmer: JsonSkimmer;
  readonly #scratch = new Utf8Scratch();

  constructor(steps: readonly (string | number)[]) {
    this.#steps = steps;
    this.#skimmer = new JsonSkimmer(steps.map((step) => (typeof step === 'string' ? stringToBytes(step) : step)));
  }

  /** False for NULL. */
  read(bytes: Buffer, start: number, end: number): boolean {
    const found = this.#skimmer;
    if (!found.skim(bytes, start, end)) return this.#parse(decodeUtf8(bytes, start, end), this.#steps);
    if (found.start < 0) return false;
    if (!found.isPlain) return this.#parse(decodeUtf8(bytes, found.start, found.end), []);
    const quotes = Number(bytes[found.start] === QUOTE);
    return this.#give(bytes, found.start + quotes, found.end - quotes);
  }

  #parse(text: string, steps: readonly (string | number)[]): boolean {
    const json = parseLeniently(text);
    const result = json === undefined ? null : extractJson(json, steps);
    if (result === null) return false;
    const end = this.#scratch.hold(result);
    return this.#give(this.#scratch.bytes, 0, end);
  }

  #give(bytes: Buffer, start: number, end: number): true {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    return true;
  }
}
