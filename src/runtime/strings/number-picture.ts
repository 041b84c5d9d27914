// The formats of `to_number` and `to_char`, such as `S$9,990.00`.

import { invalidFormat } from '../../errors/conditions/strings.ts';
import { MAX_PRECISION } from '../../types/data-type.ts';
import { type ExactNumber, formatDecimal, magnitudeOf, rescale } from '../numbers/decimal.ts';

type Sign = '' | 'S' | 'MI';

export interface NumberPicture {
  readonly leadingSign: Sign;
  readonly currency: boolean;
  /** The digits before the point, as 0 and 9, between thousands separators. A group that starts with 0 must be full. */
  readonly groups: readonly string[];
  readonly point: boolean;
  readonly trailingSign: Sign;
  /** A negative number stands in angle brackets. */
  readonly brackets: boolean;
  readonly precision: number;
  readonly scale: number;
}

const LAYOUT = /^(S|MI|)(\$?)([09,]*)(?:(\.)([09]*))?(S|MI|)(PR)?$/;

const FAULTS: readonly (readonly [pattern: RegExp, condition: string, problem: string])[] = [
  [/^$/, 'EMPTY', 'it is empty'],
  [/^[^09]*$/, 'WRONG_NUM_DIGIT', 'it has no digit, 0 or 9'],
  [/\..*\$/, 'CUR_MUST_BEFORE_DEC', 'the $ must come before the decimal point'],
  [/[09].*\$/, 'CUR_MUST_BEFORE_DIGIT', 'the $ must come before the digits'],
  [/\..*,/, 'THOUSANDS_SEPS_MUST_BEFORE_DEC', 'a thousands separator follows the decimal point'],
  [/(?<![09]),|,(?![09])/, 'CONT_THOUSANDS_SEPS', 'a thousands separator needs a digit on each side'],
  [/(\.|S|MI|\$|PR).*\1/, 'WRONG_NUM_TOKEN', 'the point, the $ and each kind of sign may occur only once'],
];

export function parsePicture(format: string): NumberPicture {
  const normal = format.toUpperCase().replaceAll('G', ',').replaceAll('D', '.');
  const fault = FAULTS.find(([pattern]) => pattern.test(normal));
  if (fault) throw invalidFormat.variant(fault[1], format, fault[2]);
  const match = LAYOUT.exec(normal);
  if (!match) {
    const problem = 'it must have the form [MI|S] [$] [0|9|G|,]... [.|D] [0|9]... [MI|S] [PR]';
    throw invalidFormat.variant('UNEXPECTED_TOKEN', format, problem);
  }
  const [, leadingSign, currency, whole, point, fraction = '', trailingSign, brackets] = match;
  const groups = whole === '' ? [] : whole.split(',');
  return {
    leadingSign: leadingSign as Sign,
    currency: currency !== '',
    groups,
    point: point !== undefined,
    trailingSign: trailingSign as Sign,
    brackets: brackets !== undefined,
    precision: groups.join('').length + fraction.length,
    scale: fraction.length,
  };
}

export function checkPrecision({ precision }: NumberPicture, format: string): void {
  if (precision > MAX_PRECISION) throw invalidFormat(format, `a decimal has at most ${MAX_PRECISION} digits`);
}

const SIGN_PATTERNS: Readonly<Record<Sign, string>> = { '': '', S: '[+-]?', MI: '-?' };

/** Gives the function that reads an unscaled decimal, or null from text that does not fit the picture. */
export function pictureReader(picture: NumberPicture): (text: string) => bigint | null {
  const { groups, scale, brackets } = picture;
  const digits = String.raw`([\d,\s]*)`;
  const layout = new RegExp(
    `^(${brackets ? '<?' : ''})${SIGN_PATTERNS[picture.leadingSign]}${picture.currency ? '\\$' : ''}` +
      `${groups.length > 0 ? digits : '()'}${picture.point ? `(?:\\.${scale > 0 ? digits : '()'})?` : '()'}` +
      `${SIGN_PATTERNS[picture.trailingSign]}(${brackets ? '>?' : ''})$`,
  );
  return (text) => {
    const match = layout.exec(text);
    if (!match || match[1].length !== match[4].length) return null;
    const written = match[2].replace(/\s/g, '').split(',');
    const fraction = (match[3] ?? '').replace(/\s/g, '');
    if (!fitsGroups(written, groups) || fraction.length > scale || fraction.includes(',')) return null;
    const whole = written.join('');
    if (whole === '' && fraction === '') return null;
    const magnitude = BigInt(whole + fraction.padEnd(scale, '0'));
    return /[<-]/.test(text) ? -magnitude : magnitude;
  };
}

/** Groups are matched from the right. */
function fitsGroups(written: readonly string[], groups: readonly string[]): boolean {
  if (written.length > Math.max(groups.length, 1)) return false;
  return groups.every((group, i) => {
    const { length } = written[i - groups.length + written.length] ?? '';
    return group.startsWith('0') ? length === group.length : length <= group.length;
  });
}

/** The digits on each side of the point. A side that does not fit is all `#`. */
function splitDigits({ unscaled, scale }: ExactNumber, picture: NumberPicture): [whole: string, fraction: string] {
  const plain = formatDecimal(rescale(magnitudeOf(unscaled), scale, Math.max(scale, 0)), Math.max(scale, 0));
  const [whole, fraction = ''] = plain.replace(/^0+/, '').split('.');
  const [width, significant] = [picture.precision - picture.scale, fraction.replace(/0+$/, '')];
  if (whole.length > width || significant.length > picture.scale) return ['#'.repeat(width), '#'.repeat(picture.scale)];
  return [whole.padStart(width), significant.padEnd(picture.scale, '0')];
}

export function formatPicture(value: ExactNumber, picture: NumberPicture): string {
  const negative = value.unscaled < 0n;
  const signOf = (sign: Sign): string => (sign === '' ? '' : negative ? '-' : sign === 'S' ? '+' : ' ');
  const [whole, fraction] = splitDigits(value, picture);
  let body = '';
  let used = 0;
  for (const group of picture.groups) {
    if (used > 0) body += /\d$/.test(body) ? ',' : ' ';
    const digits = whole.slice(used, used + group.length);
    body += group.startsWith('0') ? digits.replaceAll(' ', '0') : digits;
    used += group.length;
  }
  const opening = `${picture.brackets && negative ? '<' : ''}${signOf(picture.leadingSign)}`;
  const closing = `${signOf(picture.trailingSign)}${picture.brackets ? (negative ? '>' : '  ') : ''}`;
  // Signs stand next to the digits, and the padding goes outside them.
  let opened = `${opening}${picture.currency ? '$' : ''}${body}`.replace(/^([<+-]+)( +)/, '$2$1');
  if (picture.point) opened = `${opened.replace(/ $/, '0')}${fraction === '' ? ' ' : `.${fraction}`}`;
  return closing.trim() === '' ? opened + closing : opened.replace(/ *$/, (padding) => closing + padding);
}
