import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import { plainCharacter } from './character-sets.ts';

const CONTROL_ESCAPES: ReadonlyMap<string, number> = new Map([
  ['t', 0x09],
  ['n', 0x0a],
  ['f', 0x0c],
  ['r', 0x0d],
  ['a', 0x07],
  ['e', 0x1b],
]);

/** Rewrites each `\Q…\E` as escapes of single characters, so that the rest need not know of quoting. */
function expandQuotes(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
    quoted === undefined ? whole : quoted.replace(/./gsu, (one) => `\\x{${one.codePointAt(0)?.toString(16)}}`),
  );
}

/** Reads a Java regular expression, and knows the flags that hold where it stands. */
export class Scanner {
  /** The letters of `(?idmsuxU)` that are on. */
  flags = '';
  private readonly pattern: string;
  private readonly caller: string;
  private readonly text: string;
  private at = 0;

  constructor(pattern: string, caller: string) {
    this.pattern = pattern;
    this.caller = caller;
    this.text = expandQuotes(pattern);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** Whether `prefix` comes next, after any comments. */
  sees(prefix: string): boolean {
    if (this.has('x')) this.match(/(?:[ \t-\r]|#[^\n\r]*)+/y);
    return this.text.startsWith(prefix, this.at);
  }

  take(prefix: string): boolean {
    const seen = this.sees(prefix);
    if (seen) this.at += prefix.length;
    return seen;
  }

  atEnd(): boolean {
    return this.sees('') && this.at === this.text.length;
  }

  /** Consumes what a sticky expression matches here. */
  match(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.text);
    if (found) this.at = sticky.lastIndex;
    return found;
  }

  /** Reads one plain or escaped character. */
  codePoint(): number {
    if (!this.take('\\')) return this.next().codePointAt(0) ?? 0;
    const numeric = this.numericEscape();
    if (numeric !== undefined) {
      if (numeric > 0x10ffff) throw this.invalid('a code point is too large');
      return numeric;
    }
    const character = this.next();
    if (character === 'c') return this.next().charCodeAt(0) ^ 0x40;
    if ('GXN'.includes(character)) throw this.unsupported(`\\${character}`);
    const control = CONTROL_ESCAPES.get(character);
    const codePoint = character.codePointAt(0) ?? 0;
    if (control === undefined && plainCharacter(codePoint) === character) {
      throw this.invalid(`\\${character} is not an escape`);
    }
    return control ?? codePoint;
  }

  invalid(problem: string): SqlError {
    return invalidParameterValue.variant('PATTERN', this.caller, `in the pattern '${this.pattern}', ${problem}`);
  }

  unsupported(construct: string): SqlError {
    return unsupportedFeature(`${construct} in the regular expression '${this.pattern}'`);
  }

  private next(): string {
    const found = this.match(/./suy);
    if (!found) throw this.invalid('the end comes too early');
    return found[0];
  }

  private numericEscape(): number | undefined {
    const octal = this.match(/0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal) return Number.parseInt(octal[1], 8);
    const pair = this.match(/u([dD][89abAB]\p{AHex}{2})\\u([dD][c-fC-F]\p{AHex}{2})/uy);
    if (pair) return String.fromCharCode(Number.parseInt(pair[1], 16), Number.parseInt(pair[2], 16)).codePointAt(0);
    const hex = this.match(/x(\p{AHex}{2})|x\{(\p{AHex}+)\}|u(\p{AHex}{4})/uy);
    return hex ? Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16) : undefined;
  }
}
