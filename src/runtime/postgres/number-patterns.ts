// The number patterns of PostgreSQL's `to_char`.
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { type ExactNumber, magnitudeOf, rescale } from '../numbers/decimal.ts';

const PATTERN = /^(FM)?([$ ]*)(S?)([90,G]*)(?:([.D])([90]*))?(S|MI|PR)?([% ]*)$/i;

export type NumberFormat = (value: ExactNumber) => string;

export function numberFormat(pattern: string): NumberFormat {
  const parts = PATTERN.exec(pattern);
  if (!parts) throw unsupportedFeature(`The number pattern '${pattern}'`);
  const [, compact, prefix, signFirst, wholePlaces, point, places = '', written = '', suffix] = parts;
  // PostgreSQL drops a point that has no places, and with it all that follows, even the sign.
  if (point && !places && (written || suffix)) throw unsupportedFeature(`The number pattern '${pattern}'`);
  const signLast = written.toUpperCase();
  const blank = compact ? '' : ' ';
  return ({ unscaled, scale }) => {
    const rounded = rescale(unscaled, scale, places.length);
    const digits = String(magnitudeOf(rounded)).padStart(places.length, '0');
    const split = digits.length - places.length;
    const fraction = digits.slice(split);
    const kept = compact ? fraction.replace(/0+$/, '').padEnd(places.lastIndexOf('0') + 1, '0') : fraction;
    const whole = fillWhole(digits.slice(0, split).replace(/^0$/, '') || (kept ? '' : '0'), wholePlaces);
    const showsPoint = point && (places || whole === null);
    const body = (whole ?? wholePlaces.replace(/\d/g, '#').replace(/G/gi, ',')) + (showsPoint ? '.' : '');
    const number = body + (whole === null ? '#'.repeat(places.length) : kept);
    const [before, after] = signs(rounded < 0n, signFirst ? 'first' : signLast, blank);
    const padding = blank.repeat(wholePlaces.length - (whole ?? wholePlaces).length);
    return prefix + padding + before + number + after + suffix;
  };
}

/** The digits in their places, from the first that is shown. Null if they do not fit. */
function fillWhole(digits: string, places: string): string | null {
  const count = (text: string): number => text.replace(/\D/g, '').length;
  const forced = places.includes('0') ? count(places.slice(places.indexOf('0'))) : 0;
  if (digits.length > count(places)) return digits === '0' ? '' : null;
  const pending = [...digits.padStart(forced, '0')];
  let text = '';
  for (let at = places.length - 1; pending.length > 0; at--)
    text = (/\d/.test(places[at]) ? pending.pop() : ',') + text;
  return text;
}

function signs(negative: boolean, style: string, blank: string): [before: string, after: string] {
  const explicit = negative ? '-' : '+';
  switch (style) {
    case 'first':
      return [explicit, ''];
    case 'S':
      return ['', explicit];
    case 'MI':
      return ['', negative ? '-' : blank];
    case 'PR':
      return negative ? ['<', '>'] : [blank, blank];
    default:
      return [negative ? '-' : blank, ''];
  }
}
