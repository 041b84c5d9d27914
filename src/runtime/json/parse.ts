import type { FormatOptions } from '../format-options.ts';

/** A number as it was written, so that BIGINT and DECIMAL lose no digit. */
export class JsonNumber {
  readonly text: string;
  /** Whether it has no fraction and no exponent. */
  readonly integral: boolean;

  constructor(text: string, integral: boolean) {
    this.text = text;
    this.integral = integral;
  }
}

/** Members in their written order. A key may repeat. */
export class JsonObject {
  readonly keys: string[] = [];
  readonly values: Json[] = [];
}

export type Json = null | boolean | string | JsonNumber | JsonObject | Json[];

/** Departures from strict JSON. All but the last are Spark's. */
const SYNTAX_OPTIONS = [
  'allowComments',
  'allowUnquotedFieldNames',
  'allowSingleQuotes',
  'allowNumericLeadingZeros',
  'allowNonNumericNumbers',
  'allowBackslashEscapingAnyCharacter',
  'allowUnquotedControlChars',
  'allowTrailingCommas',
] as const;

export type JsonSyntax = Readonly<Partial<Record<(typeof SYNTAX_OPTIONS)[number], boolean>>>;

export const SPARK_SYNTAX: JsonSyntax = { allowSingleQuotes: true, allowNonNumericNumbers: true };

export function jsonSyntax(options: FormatOptions, defaults: JsonSyntax = SPARK_SYNTAX): JsonSyntax {
  return Object.fromEntries(SYNTAX_OPTIONS.map((name) => [name, options.flag(name) ?? defaults[name]]));
}

/** Returned, not thrown: bad records can be most of a column, and a stack trace for each is slow. */
export class JsonFault {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

const MAX_DEPTH = 1000;
const NON_NUMERIC = /^(NaN|[+-]?Infinity|[+-]INF)/;
const BARE_NAME = /[\p{L}\p{N}_$@#*+-]+/uy;
const ESCAPED = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }),
);

const [QUOTE, APOSTROPHE, BACKSLASH, COMMA, COLON, SLASH] = Buffer.from('"\'\\,:/');
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = Buffer.from('{}[]');
const [MINUS, PLUS, POINT, ZERO, NINE, LOWER_E] = Buffer.from('-+.09e');

export class JsonParser {
  private readonly syntax: JsonSyntax;
  private text = '';
  private at = 0;

  constructor(syntax: JsonSyntax) {
    this.syntax = syntax;
  }

  /** The first value of the text, or undefined if it is blank. As in Spark, what follows the value is not read. */
  parse(text: string): Json | JsonFault | undefined {
    this.text = text;
    this.at = 0;
    try {
      return Number.isNaN(this.peek()) ? undefined : this.value(0);
    } catch (thrown) {
      if (thrown instanceof JsonFault) return thrown;
      throw thrown;
    }
  }

  /** Whether anything follows the value that was last parsed. */
  hasRest(): boolean {
    return !Number.isNaN(this.peek());
  }

  private fail(expected: string): never {
    const found = this.at < this.text.length ? `'${this.text.slice(this.at, this.at + 12)}'` : 'the end';
    throw new JsonFault(`expected ${expected} but found ${found}`);
  }

  /** Skips white space and comments, and gives the next character's code: NaN at the end. */
  private peek(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) continue;
      if (code !== SLASH || !this.syntax.allowComments || !this.skipComment()) return code;
    }
    return Number.NaN;
  }

  /** Stops on the comment's last character. */
  private skipComment(): boolean {
    const kind = this.text[this.at + 1];
    if (kind !== '/' && kind !== '*') return false;
    const closer = kind === '/' ? '\n' : '*/';
    const end = this.text.indexOf(closer, this.at + 2);
    this.at = end < 0 ? this.text.length - 1 : end + closer.length - 1;
    return true;
  }

  private opensString(code: number): boolean {
    return code === QUOTE || (code === APOSTROPHE && this.syntax.allowSingleQuotes === true);
  }

  private value(depth: number): Json {
    if (depth > MAX_DEPTH) throw new JsonFault(`it nests more than ${MAX_DEPTH} deep`);
    const code = this.peek();
    if (this.opensString(code)) return this.string(code);
    if (code === OPEN_OBJECT) return this.object(depth + 1);
    if (code === OPEN_ARRAY) return this.array(depth + 1);
    const digit = code === MINUS ? this.text.charCodeAt(this.at + 1) : code;
    return digit >= ZERO && digit <= NINE ? this.number() : this.word();
  }

  private object(depth: number): JsonObject {
    const object = new JsonObject();
    for (let more = this.open(CLOSE_OBJECT); more; more = this.advance(CLOSE_OBJECT)) {
      object.keys.push(this.key());
      if (this.peek() !== COLON) this.fail('a colon');
      this.at++;
      object.values.push(this.value(depth));
    }
    return object;
  }

  private array(depth: number): Json[] {
    const items: Json[] = [];
    for (let more = this.open(CLOSE_ARRAY); more; more = this.advance(CLOSE_ARRAY)) items.push(this.value(depth));
    return items;
  }

  /** Passes an opening bracket or a comma, and says whether a member follows. */
  private open(closer: number): boolean {
    this.at++;
    if (this.peek() !== closer) return true;
    this.at++;
    return false;
  }

  /** Passes what follows a member, and says whether another comes. */
  private advance(closer: number): boolean {
    const code = this.peek();
    if (code === COMMA && this.syntax.allowTrailingCommas) return this.open(closer);
    if (code !== COMMA && code !== closer) this.fail(`a comma or ${String.fromCharCode(closer)}`);
    this.at++;
    return code === COMMA;
  }

  private key(): string {
    const code = this.peek();
    if (this.opensString(code)) return this.string(code);
    BARE_NAME.lastIndex = this.at;
    const name = this.syntax.allowUnquotedFieldNames ? BARE_NAME.exec(this.text)?.[0] : undefined;
    if (name === undefined) this.fail('a name in double quotes');
    this.at += name.length;
    return name;
  }

  private string(quote: number): string {
    const { text } = this;
    let result = '';
    let start = this.at + 1;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) {
        this.at = at + 1;
        return result + text.slice(start, at);
      }
      if (code === BACKSLASH) {
        this.at = at + 1;
        result += text.slice(start, at) + this.escape();
        start = this.at;
        at = start - 1;
      } else if (code < 0x20 && !this.syntax.allowUnquotedControlChars) {
        throw new JsonFault('a string holds a control character or a line break that is not escaped');
      }
    }
    this.at = text.length;
    return this.fail('a closing quote');
  }

  private escape(): string {
    const letter = this.text.charAt(this.at);
    if (letter === 'u') {
      const digits = this.text.slice(this.at + 1, this.at + 5);
      if (!/^[\da-f]{4}$/i.test(digits)) this.fail('four hexadecimal digits');
      this.at += 5;
      return String.fromCharCode(Number.parseInt(digits, 16));
    }
    const { allowBackslashEscapingAnyCharacter, allowSingleQuotes } = this.syntax;
    const literal = allowBackslashEscapingAnyCharacter || (allowSingleQuotes && letter === "'");
    const meaning = ESCAPED.get(letter) ?? (literal ? letter : this.fail('an escape sequence'));
    this.at++;
    return meaning;
  }

  private digits(): void {
    const { text, at: start } = this;
    while (text.charCodeAt(this.at) >= ZERO && text.charCodeAt(this.at) <= NINE) this.at++;
    if (this.at === start) this.fail('a digit');
  }

  private number(): JsonNumber {
    const { text, at: start } = this;
    if (text.charCodeAt(start) === MINUS) this.at++;
    const firstDigit = this.at;
    this.digits();
    const padded = text.charCodeAt(firstDigit) === ZERO && this.at > firstDigit + 1;
    if (padded && !this.syntax.allowNumericLeadingZeros) throw new JsonFault('a number has leading zeros');
    const wholeEnd = this.at;
    if (text.charCodeAt(this.at) === POINT) {
      this.at++;
      this.digits();
    }
    if ((text.charCodeAt(this.at) | 0x20) === LOWER_E) {
      const sign = text.charCodeAt(++this.at);
      if (sign === PLUS || sign === MINUS) this.at++;
      this.digits();
    }
    return new JsonNumber(text.slice(start, this.at), this.at === wholeEnd);
  }

  private word(): Json {
    if (this.skip('true')) return true;
    if (this.skip('false')) return false;
    if (this.skip('null')) return null;
    const special = this.syntax.allowNonNumericNumbers && NON_NUMERIC.exec(this.text.slice(this.at, this.at + 9))?.[0];
    if (!special || !this.skip(special)) this.fail('a value');
    return new JsonNumber(special.replace('INF', 'Infinity').replace('+', ''), false);
  }

  private skip(word: string): boolean {
    const end = this.at + word.length;
    if (!this.text.startsWith(word, this.at) || (this.text.charCodeAt(end) > 0x2f && /\w/.test(this.text[end])))
      return false;
    this.at = end;
    return true;
  }
}

const lenientParser = new JsonParser({ allowSingleQuotes: true, allowUnquotedControlChars: true });

/** As `get_json_object` and its like parse, having no options. Undefined for a text that is blank or faulty. */
export function parseLeniently(text: string): Json | undefined {
  const json = lenientParser.parse(text);
  return json instanceof JsonFault ? undefined : json;
}
