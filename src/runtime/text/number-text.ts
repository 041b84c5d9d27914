import type { ByteWriter } from './byte-writer.ts';

const MINUS = 0x2d;
const POINT = 0x2e;

/** A number must be a safe integer. */
export function writeInteger(out: ByteWriter, value: number | bigint): void {
  if (typeof value === 'bigint') {
    out.ascii(value.toString());
    return;
  }
  if (value < 0) out.byte(MINUS);
  out.digits(Math.abs(value));
}

export function writeDecimal(out: ByteWriter, unscaled: number | bigint, scale: number): void {
  if (scale === 0) {
    writeInteger(out, unscaled);
    return;
  }
  if (unscaled < 0) out.byte(MINUS);
  if (typeof unscaled === 'number') out.digits(Math.abs(unscaled), scale + 1);
  else out.ascii((unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, '0'));
  // The fraction moves up by one to make room for the point.
  out.byte(0);
  const { buffer, length } = out;
  const point = length - 1 - scale;
  for (let at = length - 1; at > point; at--) buffer[at] = buffer[at - 1];
  buffer[point] = POINT;
}

/** The shortest digits that read back as the same double, as JavaScript spells them, and `-0`. */
export function writeDouble(out: ByteWriter, value: number): void {
  const size = Math.abs(value);
  const millionths = Math.round(size * 1e6);
  // Most data has few decimals. Up to 15 digits there is only one way to spell it, and that needs no string.
  if (millionths / 1e6 !== size || millionths >= 1e15) {
    out.ascii(String(value));
    return;
  }
  if (value < 0 || Object.is(value, -0)) out.byte(MINUS);
  const whole = Math.floor(size);
  out.digits(whole);
  writeFraction(out, millionths - whole * 1e6);
}

/** Millionths after a point, without the zeros at their end. Nothing for none. */
export function writeFraction(out: ByteWriter, millionths: number): void {
  if (millionths === 0) return;
  out.byte(POINT);
  out.digits(millionths, 6);
  while (out.buffer[out.length - 1] === 0x30) out.length--;
}
