// Loops over byte strings that take four bytes a step, which in V8 is about three times as fast as one.

/** A DataView of whichever bytes one place in the code saw last. */
export class WordView {
  #bytes: Uint8Array = new Uint8Array(0);
  #view: DataView = new DataView(new ArrayBuffer(0));

  of(bytes: Uint8Array): DataView {
    if (bytes !== this.#bytes) this.#show(bytes);
    return this.#view;
  }

  #show(bytes: Uint8Array): void {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}

export function equalWords(
  a: DataView,
  aStart: number,
  aEnd: number,
  b: DataView,
  bStart: number,
  bEnd: number,
): boolean {
  if (aEnd - aStart !== bEnd - bStart) return false;
  const shift = bStart - aStart;
  let at = aStart;
  for (; at + 4 <= aEnd; at += 4) if (a.getInt32(at, true) !== b.getInt32(at + shift, true)) return false;
  for (; at < aEnd; at++) if (a.getUint8(at) !== b.getUint8(at + shift)) return false;
  return true;
}

export function copyWords(source: DataView, start: number, end: number, target: DataView, targetStart: number): void {
  const shift = targetStart - start;
  let at = start;
  for (; at + 4 <= end; at += 4) target.setInt32(at + shift, source.getInt32(at, true), true);
  for (; at < end; at++) target.setUint8(at + shift, source.getUint8(at));
}
