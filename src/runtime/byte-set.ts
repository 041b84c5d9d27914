import { equalBytes } from './utf8.ts';

/** A fixed set of byte strings, which is asked about slices without copying them. */
export class ByteSet {
  private readonly slots: (Uint8Array | null)[];
  private readonly mask: number;

  constructor(members: readonly Uint8Array[]) {
    this.mask = 2 ** Math.ceil(Math.log2(members.length * 2 + 1)) - 1;
    this.slots = Array.from({ length: this.mask + 1 }, () => null);
    for (const member of members) this.slots[this.slotOf(member, 0, member.length)] = member;
  }

  has(bytes: Uint8Array, start: number, end: number): boolean {
    return this.slots[this.slotOf(bytes, start, end)] !== null;
  }

  /** The slot that holds the bytes, or the free one where they belong. */
  private slotOf(bytes: Uint8Array, start: number, end: number): number {
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
    for (let slot = (hash ^ (hash >>> 15)) & this.mask; ; slot = (slot + 1) & this.mask) {
      const member = this.slots[slot];
      if (member === null || equalBytes(member, 0, member.length, bytes, start, end)) return slot;
    }
  }
}
