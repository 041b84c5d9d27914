// Bounds, narrowing and dictionary look-ups. A kernel that gives bounds needs at least one value.
import { advance, get, integers, repeated, whileRoom } from './text.ts';

/** By the bytes of an element. */
const ACCESS = new Map([
  [1, { load: 'i32.load8_u', store: 'i32.store8' }],
  [2, { load: 'i32.load16_u', store: 'i32.store16' }],
  [4, { load: 'i32.load', store: 'i32.store' }],
  [8, { load: 'i64.load', store: 'i64.store' }],
]);

/** The indices must be in range. */
function gather(bytes: number, { load, store }: Readonly<{ load: string; store: string }>): string {
  const entry = (i: number): string =>
    `(i32.add ${get('entries')} (i32.shl (i32.load offset=${4 * i} ${get('rows')}) (i32.const ${Math.log2(bytes)})))`;
  const step = (count: number): string =>
    whileRoom(
      'rows',
      'end',
      4 * count,
      `${repeated(count, (i) => `(${store} offset=${bytes * i} ${get('out')} (${load} ${entry(i)}))`)}
      ${advance('rows', 4 * count)} ${advance('out', bytes * count)}`,
    );
  return `(func (export "gather${bytes}") ${integers('param', 'entries rows end out')} ${step(8)} ${step(1)})`;
}

/** `least` and `greatest` compare lanes. `read` may change the values that it is given. */
function bounds(lanes: string, least: string, greatest: string, read = (values: string) => values): string {
  const scalar = lanes.slice(0, 3);
  const bits = Number(scalar.slice(1));
  const one = read(`(v128.load${bits}_splat ${get('in')})`);
  const include = (values: string, bytes: number): string => `
    (local.set $min (${lanes}.${least} ${get('min')} (local.tee $values ${values})))
    (local.set $max (${lanes}.${greatest} ${get('max')} ${get('values')}))
    ${advance('in', bytes)}`;
  const across = (name: string, pick: string): string => {
    const rotated = (by: number): string =>
      `(i8x16.shuffle ${repeated(16, (i) => `${(i + by) % 16}`)} ${get(name)} ${get(name)})`;
    const folds = (bits === 64 ? [8] : [8, 4]).map(
      (by) => `(local.set $${name} (${lanes}.${pick} ${get(name)} ${rotated(by)}))`,
    );
    return `${folds.join(' ')} (${lanes}.extract_lane 0 ${get(name)})`;
  };
  return `
    (func (export "bounds_${scalar}") ${integers('param', 'in end')} (result ${scalar} ${scalar})
      (local $min v128) (local $max v128) (local $values v128)
      (local.set $max (local.tee $min ${one}))
      ${whileRoom('in', 'end', 16, include(read(`(v128.load ${get('in')})`), 16))}
      ${whileRoom('in', 'end', bits / 8, include(one, bits / 8))}
      ${across('min', least)} ${across('max', greatest)})`;
}

/** NaN counts as infinity, as Spark orders it. */
function floatBounds(lanes: string): string {
  const infinity = `(v128.const ${lanes} ${repeated(Number(lanes.at(-1)), () => 'inf')})`;
  return bounds(lanes, 'pmin', 'pmax', (values) => `(${lanes}.pmin ${infinity} ${values})`);
}

/** Keeps the low bytes of each 32-bit integer. */
function narrow(bytes: number, store: string): string {
  const low = repeated(16, (i) => `${(4 * Math.floor(i / bytes) + (i % bytes)) % 32}`);
  const eight = `(i8x16.shuffle ${low} (v128.load ${get('in')}) (v128.load offset=16 ${get('in')}))`;
  const storeEight = `(${bytes === 1 ? 'v128.store64_lane 0' : 'v128.store'} ${get('out')} ${eight})`;
  return `
    (func (export "narrow${bytes}") ${integers('param', 'in end out')}
      ${whileRoom('in', 'end', 32, `${storeEight} ${advance('in', 32)} ${advance('out', 8 * bytes)}`)}
      ${whileRoom('in', 'end', 4, `(${store} ${get('out')} (i32.load ${get('in')})) ${advance('in', 4)} ${advance('out', bytes)}`)})`;
}

function halves(first: number): string {
  const bytes = repeated(16, (i) => `${first + 8 * (i >> 2) + (i & 3)}`);
  return `(i8x16.shuffle ${bytes} (v128.load ${get('in')}) (v128.load offset=16 ${get('in')}))`;
}

/** Returns whether every long fitted. */
const LONGS_TO_INTEGERS = `
  (func (export "longsToIntegers") ${integers('param', 'in end out')} (result i32)
    (local $low v128)
    ${whileRoom(
      'in',
      'end',
      32,
      `(v128.store ${get('out')} (local.tee $low ${halves(0)}))
      (if (v128.any_true (v128.xor ${halves(4)} (i32x4.shr_s ${get('low')} (i32.const 31)))) (then (return (i32.const 0))))
      ${advance('in', 32)} ${advance('out', 16)}`,
    )}
    ${whileRoom(
      'in',
      'end',
      8,
      `(if (i64.ne (i64.load ${get('in')}) (i64.load32_s ${get('in')})) (then (return (i32.const 0))))
      (i32.store ${get('out')} (i32.load ${get('in')}))
      ${advance('in', 8)} ${advance('out', 4)}`,
    )}
    (i32.const 1))`;

const LONGS_TO_DOUBLES = `
  (func (export "longsToDoubles") ${integers('param', 'in end out')}
    ${whileRoom(
      'in',
      'end',
      8,
      `(f64.store ${get('out')} (f64.convert_i64_s (i64.load ${get('in')}))) ${advance('in', 8)} ${advance('out', 8)}`,
    )})`;

export function numberKernels(): string {
  return [
    ...[...ACCESS].map(([bytes, access]) => gather(bytes, access)),
    bounds('i32x4', 'min_s', 'max_s'),
    floatBounds('f32x4'),
    floatBounds('f64x2'),
    narrow(1, 'i32.store8'),
    narrow(2, 'i32.store16'),
    LONGS_TO_INTEGERS,
    LONGS_TO_DOUBLES,
  ].join('');
}
