import { Utf8Scratch } from '../../runtime/utf8.ts';
import { type Allocator, privateMemory } from '../../storage/allocator.ts';
import { BytesBuilder, VectorBuilder } from '../../storage/builders.ts';
import { DictionaryBuilder } from '../../storage/dictionary-builder.ts';
import { copyNulls, dictionaryVector } from '../../storage/make-vector.ts';
import type { Vector } from '../../storage/vector.ts';
import type { Datum } from '../../types/datum.ts';

/** Each chunk gets a copy of the dictionary, so it has to stay much smaller than a chunk. */
const MAX_ENTRIES = 4096;
const MAX_DICTIONARY_BYTES = 1 << 18;

const NOTHING = new Uint8Array(0);

/** Codes a STRING column for as long as its values repeat, and then stores them as they are. */
export class RepeatingStringBuilder extends VectorBuilder {
  private dictionary: DictionaryBuilder | undefined = new DictionaryBuilder();
  private codes = new Int32Array(64);
  private readonly plain = new BytesBuilder();
  private readonly scratch = new Utf8Scratch();

  appendSlice(bytes: Uint8Array, start: number, end: number): void {
    const { dictionary } = this;
    if (dictionary === undefined) {
      this.plain.appendSlice(bytes, start, end);
      this.length++;
      return;
    }
    if (this.length === this.codes.length) {
      const larger = new Int32Array(4 * this.length);
      larger.set(this.codes);
      this.codes = larger;
    }
    const code = dictionary.codeOf(bytes, start, end);
    this.codes[this.length++] = code;
    if (code >= MAX_ENTRIES || dictionary.byteLength > MAX_DICTIONARY_BYTES) this.stopCoding(dictionary);
  }

  protected appendPresent(datum: NonNullable<Datum>): void {
    const length = this.scratch.hold(datum as string);
    this.appendSlice(this.scratch.bytes, 0, length);
  }

  protected appendFiller(): void {
    this.appendSlice(NOTHING, 0, 0);
  }

  protected build(nulls: Uint8Array | null, allocator: Allocator): Vector {
    if (!this.dictionary) return { ...this.plain.finish(allocator), ...copyNulls(nulls, allocator) };
    return dictionaryVector(this.codes.subarray(0, this.length), this.dictionary.build(allocator), nulls, allocator);
  }

  private stopCoding(dictionary: DictionaryBuilder): void {
    const { bytes, offsets } = dictionary.build(privateMemory);
    for (const code of this.codes.subarray(0, this.length))
      this.plain.appendSlice(bytes, offsets[code], offsets[code + 1]);
    this.dictionary = undefined;
  }
}
