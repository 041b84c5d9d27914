// Loops over byte strings that take four bytes a step, which in V8 is about three times as fast as one. The last step
// overlaps the one before it, since a second loop for the odd bytes would cost a mispredicted branch for each string.
import { newView } from './strings/views.ts';

const NO_BYTES: Uint8Array = new Uint8Array(0);
const NO_VIEW = newView(NO_BYTES);

/** A DataView of whichever bytes one place in the code sees. It keeps two, since a COALESCE goes back and forth. */
export class WordView {
  #bytes = NO_BYTES;
  #view = NO_VIEW;
  #earlierBytes = NO_BYTES;
  #earlierView = NO_VIEW;

  of(bytes: Uint8Array): DataView {
    if (bytes !== this.#bytes) this.#show(bytes);
    return this.#view;
  }

  #show(bytes: Uint8Array): void {
    const view = bytes === this.#earlierBytes ? this.#earlierView : newView(bytes);
    this.#earlierBytes = this.#bytes;
    this.#earlierView = this.#view;
    this.#bytes = bytes;
    this.#view = view;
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
  const shift = (bStart - aStart) | 0;
  const last = (aEnd - 4) | 0;
  if (last < aStart) {
    for (let at = aStart; at < aEnd; at++) if (a.getUint8(at) !== b.getUint8(at + shift)) return false;
    return true;
  }
  for (let at = aStart | 0; at < last; at = (at + 4) | 0) {
    if (a.getInt32(at, true) !== b.getInt32((at + shift) | 0, true)) return false;
  }
  return a.getInt32(last, true) === b.getInt32((last + shift) | 0, true);
}

/** The two ranges must not overlap. */
export function copyWords(source: DataView, start: number, end: number, target: DataView, targetStart: number): void {
  const shift = (targetStart - start) | 0;
  const last = (end - 4) | 0;
  if (last < start) {
    for (let at = start; at < end; at++) target.setUint8(at + shift, source.getUint8(at));
    return;
  }
  for (let at = start | 0; at < last; at = (at + 4) | 0) {
    target.setInt32((at + shift) | 0, source.getInt32(at, true), true);
  }
  target.setInt32((last + shift) | 0, source.getInt32(last, true), true);
}
