import { equalWords, WordView } from '../runtime/byte-words.ts';
import { hashBytes } from '../runtime/hash.ts';
import type { Allocator } from './allocator.ts';
import { BytesBuilder } from './builders.ts';
import { stringDictionary } from './make-vector.ts';
import type { StringDictionary } from './vector.ts';

/** Numbers distinct strings in order of first appearance. */
export class DictionaryBuilder {
  readonly entries = new BytesBuilder();
  /** Pairs of a hash and its entry's code plus one, by open addressing. */
  #slots = new Int32Array(128);

  readonly #given = new WordView();
  readonly #kept = new WordView();

  get size(): number {
    return this.entries.length;
  }

  get byteLength(): number {
    return this.entries.byteLength;
  }

  codeOf(bytes: Uint8Array, start: number, end: number): number {
    const hash = hashBytes(bytes, start, end);
    const slots = this.#slots;
    const entries = this.entries;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const code = slots[slot + 1] - 1;
      const kept = this.#kept.of(entries.bytes);
      if (equalWords(kept, entries.offsets[code], entries.offsets[code + 1], this.#given.of(bytes), start, end))
        return code;
    }
    entries.appendSlice(bytes, start, end);
    slots[slot] = hash;
    slots[slot + 1] = entries.length;
    if (entries.length * 4 > slots.length) this.#grow();
    return entries.length - 1;
  }

  /** A copy of the entries so far. */
  build(allocator: Allocator): StringDictionary {
    return stringDictionary(this.entries.offsets.subarray(0, this.size + 1), this.entries.bytes, allocator);
  }

  #grow(): void {
    const old = this.#slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.#slots = slots;
  }
}
