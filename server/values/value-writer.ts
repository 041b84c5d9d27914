import type { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import type { Datum } from '../../src/types/datum.ts';

/** Writes the values of one type in one format. It is never given NULL. */
export interface ValueWriter {
  /** Where the datum is a `bigint`, it also takes the same value as a plain number. */
  write(out: ByteWriter, value: Datum): void;
  /** Writes a string straight from storage. The bytes are valid UTF-8. */
  writeUtf8?(out: ByteWriter, bytes: Buffer, start: number, end: number): void;
}

export type Long = number | bigint;

export function writerOf<Value extends Datum>(write: (out: ByteWriter, value: Value) => void): ValueWriter {
  return { write };
}

export const plainString: ValueWriter = {
  write: (out, value) => out.text(value as string),
  writeUtf8: (out, bytes, start, end) => out.bytes(bytes, start, end),
};

/** Runs `inner`, and passes what it wrote through `escaped` only if `needsEscape` finds a reason in the bytes. */
export function escaping(
  inner: ValueWriter,
  needsEscape: (bytes: Buffer, start: number, end: number) => boolean,
  escaped: (text: string) => string,
): ValueWriter {
  const check = (out: ByteWriter, start: number): void => {
    if (needsEscape(out.buffer, start, out.length)) out.text(escaped(out.takeText(start)));
  };
  const { writeUtf8 } = inner;
  return {
    write(out, value) {
      const start = out.length;
      inner.write(out, value);
      check(out, start);
    },
    writeUtf8:
      writeUtf8 &&
      ((out, bytes, from, to): void => {
        const start = out.length;
        writeUtf8(out, bytes, from, to);
        check(out, start);
      }),
  };
}

/** Makes a test of whether a slice holds any of some ASCII characters. */
export function containsAny(characters: string): (bytes: Buffer, start: number, end: number) => boolean {
  const marked = new Uint8Array(256);
  for (const code of Buffer.from(characters)) marked[code] = 1;
  return (bytes, start, end) => {
    for (let at = start; at < end; at++) if (marked[bytes[at]]) return true;
    return false;
  };
}
