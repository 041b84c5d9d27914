// Java's named sets of characters, as JavaScript classes for the `v` flag.

const HORIZONTAL_SPACE = String.raw`[ \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000]`;
export const VERTICAL_SPACE = String.raw`[\n-\r\x85\u2028\u2029]`;
export const ANY_CHARACTER = String.raw`[\0-\u{10ffff}]`;

/** Each POSIX class for ASCII, and as it is under the flag `U` or with the prefix `Is`. */
const POSIX: ReadonlyMap<string, readonly [ascii: string, unicode: string]> = new Map([
  ['lower', ['[a-z]', String.raw`\p{Lowercase}`]],
  ['upper', ['[A-Z]', String.raw`\p{Uppercase}`]],
  ['ascii', [String.raw`\p{ASCII}`, String.raw`\p{ASCII}`]],
  ['alpha', ['[a-zA-Z]', String.raw`\p{Alphabetic}`]],
  ['digit', ['[0-9]', String.raw`\p{Nd}`]],
  ['alnum', ['[a-zA-Z0-9]', String.raw`[\p{Alphabetic}\p{Nd}]`]],
  ['punct', [String.raw`[\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e]`, String.raw`\p{P}`]],
  ['graph', [String.raw`[\x21-\x7e]`, String.raw`[^\p{White_Space}\p{Cc}\p{Cs}\p{Cn}]`]],
  ['print', [String.raw`[\x20-\x7e]`, String.raw`[^\p{Zl}\p{Zp}\p{Cc}\p{Cs}\p{Cn}]`]],
  ['blank', [String.raw`[ \t]`, String.raw`[\p{Zs}\t]`]],
  ['cntrl', [String.raw`[\0-\x1f\x7f]`, String.raw`\p{Cc}`]],
  ['xdigit', ['[0-9a-fA-F]', String.raw`[\p{Nd}\p{Hex_Digit}]`]],
  ['space', [String.raw`[ \t-\r]`, String.raw`\p{White_Space}`]],
  ['word', ['[a-zA-Z0-9_]', String.raw`[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]`]],
]);

const JAVA_NAMES: ReadonlyMap<string, string> = new Map([
  ['all', ANY_CHARACTER],
  ['L1', String.raw`[\0-\xff]`],
  ['LD', String.raw`[\p{L}\p{Nd}]`],
  ['javaLowerCase', String.raw`\p{Lowercase}`],
  ['javaUpperCase', String.raw`\p{Uppercase}`],
  ['javaTitleCase', String.raw`\p{Lt}`],
  ['javaAlphabetic', String.raw`\p{Alphabetic}`],
  ['javaIdeographic', String.raw`\p{Ideographic}`],
  ['javaDigit', String.raw`\p{Nd}`],
  ['javaLetter', String.raw`\p{L}`],
  ['javaLetterOrDigit', String.raw`[\p{L}\p{Nd}]`],
  ['javaSpaceChar', String.raw`\p{Z}`],
  ['javaWhitespace', String.raw`[[\p{Z}\t-\r\x1c-\x1f]--[\xa0\u2007\u202f]]`],
  ['javaISOControl', String.raw`\p{Cc}`],
  ['javaMirrored', String.raw`\p{Bidi_Mirrored}`],
]);

const SHORTHANDS: ReadonlyMap<string, string> = new Map([
  ['d', 'digit'],
  ['s', 'space'],
  ['w', 'word'],
]);

export function complement(set: string): string {
  return `[^${set}]`;
}

/** The set of an escape such as `\d` or `\S`, if the letter names one. */
export function shorthandSet(letter: string, unicode: boolean): string | undefined {
  const lower = letter.toLowerCase();
  let set = POSIX.get(SHORTHANDS.get(lower) ?? '')?.[Number(unicode)];
  if (lower === 'h') set = HORIZONTAL_SPACE;
  if (lower === 'v') set = VERTICAL_SPACE;
  return set && letter !== lower ? complement(set) : set;
}

/** The set of `\p{name}`, if the name is known. */
export function propertySet(name: string, unicode: boolean): string | undefined {
  const [, key, value] = /^(?:(Is|sc=|script=|gc=|general_category=))?(\w+)$/.exec(name) ?? [];
  if (value === undefined) return undefined;
  const posix = POSIX.get(value.toLowerCase());
  if (posix) return posix[Number(unicode || key !== undefined)];
  if (key === undefined) return JAVA_NAMES.get(value) ?? (value.length <= 2 ? knownProperty(value) : undefined);
  const titled = value.toLowerCase().replace(/(?<=^|_)[a-z]/g, (letter) => letter.toUpperCase());
  return knownProperty(titled) ?? knownProperty(`Script=${titled}`) ?? knownProperty(value.replace(/\B(?=[A-Z])/, '_'));
}

function knownProperty(name: string): string | undefined {
  try {
    return new RegExp(`\\p{${name}}`, 'v').source;
  } catch {
    return undefined;
  }
}

/** One character, written so that it means itself both inside and outside a class. */
export function plainCharacter(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  return /[a-zA-Z0-9]/.test(character) ? character : `\\u{${codePoint.toString(16)}}`;
}

const LAST_CASED = 0x1e943;

/** The members of a class that give the other cases of the letters in a range. */
export function otherCases(first: number, last: number, unicode: boolean): string {
  let members = '';
  for (let codePoint = first; codePoint <= Math.min(last, unicode ? LAST_CASED : 0x7f); codePoint++) {
    const letter = String.fromCodePoint(codePoint);
    for (const other of [letter.toLowerCase(), letter.toUpperCase()]) {
      const [otherPoint, ...more] = Array.from(other, (character) => character.codePointAt(0) ?? 0);
      if (more.length === 0 && (otherPoint < first || otherPoint > last)) members += plainCharacter(otherPoint);
    }
  }
  return members;
}
