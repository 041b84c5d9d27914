/** Below this length, finding a slice's view costs more than reading it a byte at a time. */
export const WORTH_WORDS = 12;

const views = new WeakMap<Uint8Array, DataView>();
let lastBytes: Uint8Array | undefined;
let lastView: DataView = new DataView(new ArrayBuffer(0));

export function newView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A view that reads four bytes at a time. Rows share their buffers, so it is seldom a new one. */
export function viewOf(bytes: Uint8Array): DataView {
  return bytes === lastBytes ? lastView : switchView(bytes);
}

function switchView(bytes: Uint8Array): DataView {
  const known = views.get(bytes);
  lastBytes = bytes;
  lastView = known ?? newView(bytes);
  if (!known) views.set(bytes, lastView);
  return lastView;
}
