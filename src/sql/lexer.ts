import { unclosedComment } from '../errors/conditions/syntax.ts';
import { unescapePostgres, unescapeSpark } from './escapes.ts';
import type { ParserOptions } from './options.ts';

/** A character that starts no token, or a quote that is never closed, is a `symbol` that no rule takes. */
export type TokenKind = 'word' | 'quoted' | 'string' | 'number' | 'parameter' | 'symbol' | 'end';

export interface Token {
  readonly kind: TokenKind;
  /** A name or string without its quotes and escapes, and otherwise the text as written. */
  readonly value: string;
  /** What the grammar matches: a word in upper case, or a symbol. Empty for the other kinds. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
  /** For `(`, the index of its `)`, and otherwise -1. */
  closer: number;
}

const WORD = /[\p{L}\p{M}\d_]+/uy;
const POSTGRES_WORD = /[\p{L}\p{M}\d_$]+/uy;
const NUMBER = /(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[dflsy])?(?![\p{L}\d_])/iuy;
const DOLLAR = /\$(?:(\d+)|(?:[A-Za-z_]\w*)?\$)/y;
/** `>` always stands alone or in `>=`, since it also closes types. The parser puts shifts together. */
const SYMBOL = /<=>|!~~?\*?|~~\*?|~\*|->>?|#>>?|<[=><@]|![=<>]|[>=]=|=>|\|[|>]|::|@>|&&|[\s\S]/uy;
const SPACE = /\s/;

export function tokenize(text: string, options: ParserOptions): Token[] {
  return new Lexer(text, options).run();
}

class Lexer {
  readonly #text: string;
  readonly #options: ParserOptions;
  readonly #postgres: boolean;
  readonly #tokens: Token[] = [];
  readonly #openParentheses: Token[] = [];
  #at = 0;
  #inHint = false;

  constructor(text: string, options: ParserOptions) {
    this.#text = text;
    this.#options = options;
    this.#postgres = options.dialect === 'postgres';
  }

  run(): Token[] {
    while (this.#at < this.#text.length) this.#next();
    this.#push('end', '', '', this.#at);
    return this.#tokens;
  }

  #next(): void {
    const char = this.#text.charAt(this.#at);
    const following = this.#text.charAt(this.#at + 1);
    if (char <= ' ' || (char > '~' && SPACE.test(char))) this.#at++;
    else if (char === '(' || char === ')' || char === ',') this.#punctuation(char);
    else if (char === '-' && following === '-') this.#lineComment();
    else if (char === '/' && following === '*') this.#bracketedComment();
    else if (char === '*' && following === '/' && this.#inHint) this.#hintBracket('*/');
    else if (char === "'" || char === '"' || char === '`') this.#quoted(char);
    else if (char === '$') this.#dollar();
    else if (!(this.#prefixedString(char, following) || this.#number(char) || this.#word())) this.#symbol();
  }

  #push(kind: TokenKind, value: string, key: string, end: number): Token {
    const token = { kind, value, key, start: this.#at, end, closer: -1 };
    this.#tokens.push(token);
    this.#at = end;
    return token;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text);
  }

  #punctuation(char: string): void {
    const token = this.#push('symbol', char, char, this.#at + 1);
    if (char === '(') this.#openParentheses.push(token);
    const opener = char === ')' ? this.#openParentheses.pop() : undefined;
    if (opener) opener.closer = this.#tokens.length - 1;
  }

  #symbol(): void {
    const symbol = this.#match(SYMBOL)?.[0] ?? '';
    this.#push('symbol', symbol, symbol, this.#at + symbol.length);
  }

  #word(): boolean {
    const word = this.#match(this.#postgres ? POSTGRES_WORD : WORD)?.[0];
    if (word) this.#push('word', word, word.toUpperCase(), this.#at + word.length);
    return word !== undefined;
  }

  /** Digits that run into letters, as in `1st`, are a word. */
  #number(char: string): boolean {
    const number = char === '.' || (char >= '0' && char <= '9') ? this.#match(NUMBER)?.[0] : undefined;
    if (number) this.#push('number', number, '', this.#at + number.length);
    return number !== undefined;
  }

  /** In Spark a backslash carries a comment on to the next line. */
  #lineComment(): void {
    const text = this.#text;
    while (this.#at < text.length && text[this.#at] !== '\n' && text[this.#at] !== '\r') {
      this.#at += !this.#postgres && text.startsWith('\\\n', this.#at) ? 2 : 1;
    }
  }

  #bracketedComment(): void {
    const [text, start] = [this.#text, this.#at];
    const previous = this.#tokens.at(-1)?.key;
    if (text[start + 2] === '+' && !this.#postgres && (previous === 'SELECT' || previous === '*/')) {
      this.#hintBracket('/*+');
      return;
    }
    let depth = 0;
    do {
      if (this.#at >= text.length) throw unclosedComment().at(start);
      const opens = text.startsWith('/*', this.#at) && (depth === 0 || this.#postgres || text[this.#at + 2] !== '+');
      const change = opens ? 1 : text.startsWith('*/', this.#at) ? -1 : 0;
      depth += change;
      this.#at += change ? 2 : 1;
    } while (depth > 0);
  }

  #hintBracket(bracket: string): void {
    this.#inHint = bracket !== '*/';
    this.#push('symbol', bracket, bracket, this.#at + bracket.length);
  }

  #quoted(quote: string): void {
    const { doubleQuotedIdentifiers, standardStrings } = this.#options;
    const isName = quote === '`' || (quote === '"' && (this.#postgres || doubleQuotedIdentifiers === true));
    const escapes = !isName && !this.#postgres && !standardStrings;
    this.#delimited(isName ? 'quoted' : 'string', this.#at, escapes, (body) =>
      escapes ? unescapeSpark(body, quote) : body.replaceAll(quote + quote, quote),
    );
  }

  /** Spark's raw `r'…'` and PostgreSQL's `E'…'`. */
  #prefixedString(prefix: string, quote: string): boolean {
    if (quote !== "'" && quote !== '"') return false;
    if ((prefix === 'e' || prefix === 'E') && quote === "'") {
      this.#delimited('string', this.#at + 1, true, unescapePostgres);
      return true;
    }
    const close = prefix === 'r' || prefix === 'R' ? this.#text.indexOf(quote, this.#at + 2) : -1;
    if (close >= 0) this.#push('string', this.#text.slice(this.#at + 2, close), '', close + 1);
    return close >= 0;
  }

  #delimited(kind: TokenKind, open: number, escapes: boolean, decode: (body: string) => string): void {
    const text = this.#text;
    const quote = text.charAt(open);
    let plain = true;
    for (let at = open + 1; at < text.length; at++) {
      if ((escapes && text[at] === '\\') || (text[at] === quote && text[at + 1] === quote)) {
        plain = false;
        at++;
      } else if (text[at] === quote) {
        const body = text.slice(open + 1, at);
        this.#push(kind, plain ? body : decode(body), '', at + 1);
        return;
      }
    }
    this.#unclosed(quote);
  }

  /** It takes the rest of the text, so that no part of the string is read as SQL. */
  #unclosed(quote: string): void {
    this.#push('symbol', quote, quote, this.#text.length);
  }

  #dollar(): void {
    const [opening, digits] = this.#match(DOLLAR) ?? [];
    if (!opening) {
      this.#symbol();
      return;
    }
    const start = this.#at + opening.length;
    const close = digits ? -1 : this.#text.indexOf(opening, start);
    if (digits) this.#push('parameter', digits, '', start);
    else if (close < 0) this.#unclosed(opening);
    else this.#push('string', this.#text.slice(start, close), '', close + opening.length);
  }
}
