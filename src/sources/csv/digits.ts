const [MINUS, ZERO] = Buffer.from('-0');

/** A double holds any integer of this many digits exactly. */
const MAX_DIGITS = 15;

/** Reads the commonest numbers straight from bytes: a minus sign, up to 15 digits and a decimal mark. */
export class DigitScanner {
  /** Of the last number, the digits before the mark. */
  whole = 0;
  /** Of the last number, the digits after the mark; 0 only if it had no mark. */
  fraction = 0;

  /** The digits as one integer, or NaN for any other text. */
  scan(bytes: Uint8Array, start: number, end: number, mark: number): number {
    const negative = bytes[start] === MINUS;
    const first = negative ? start + 1 : start;
    let value = 0;
    let markAt = end;
    for (let at = first; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (bytes[at] === mark && markAt === end && at + 1 < end) markAt = at;
      else return Number.NaN;
    }
    this.whole = markAt - first;
    this.fraction = markAt === end ? 0 : end - markAt - 1;
    if (this.whole === 0 || this.whole + this.fraction > MAX_DIGITS) return Number.NaN;
    return negative ? -value : value;
  }
}
