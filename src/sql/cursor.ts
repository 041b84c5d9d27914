import { variableSubstitution } from '../errors/conditions/session.ts';
import { syntaxError } from '../errors/conditions/syntax.ts';
import type { SqlError } from '../errors/sql-error.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import type { WindowReference } from './expressions/windows.ts';
import { type Token, tokenize } from './lexer.ts';
import type { ParserOptions } from './options.ts';

const MAX_SHOWN = 40;
const OPENING_QUOTE = /^(['"`]|\$\w*\$)$/;

/** A place in a list of tokens, and the little state that a statement gathers. Keys are keywords or symbols. */
export class Cursor {
  readonly text: string;
  readonly options: ParserOptions;
  /** Also set, in either dialect, inside a query on the system catalogs. */
  postgres: boolean;
  /** Whether a query is being read, and so whether another is a subquery. */
  inQuery = false;
  readonly #tokens: readonly Token[];
  readonly #end: Token;
  index = 0;
  /** How many `?` the statement has had. */
  positionalParameters = 0;
  /** Whether the statement has a name or string that is known only when it runs. */
  dynamic = false;
  /** Uses of named windows whose WINDOW clause has not been reached. */
  windowReferences: WindowReference[] = [];

  constructor(text: string, options: ParserOptions) {
    this.text = text;
    this.options = options;
    this.postgres = options.dialect === 'postgres';
    this.#tokens = tokenize(text, options);
    this.#end = this.#tokens.at(-1) as Token;
  }

  get position(): number {
    return this.peek().start;
  }

  get key(): string {
    return this.peek().key;
  }

  get atStatementEnd(): boolean {
    return this.peek().kind === 'end' || this.key === ';';
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.index + ahead] ?? this.#end;
  }

  /** How far ahead the token after the parentheses that open `ahead` is. */
  pastParentheses(ahead = 0): number {
    const { closer } = this.peek(ahead);
    return (closer < 0 ? this.#tokens.length : closer + 1) - this.index;
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index++;
    return token;
  }

  /** Whether these keys come next, in this order. */
  at(...keys: string[]): boolean {
    for (let i = 0; i < keys.length; i++) if (this.peek(i).key !== keys[i]) return false;
    return true;
  }

  /** Consumes these keys if all of them come next. */
  take(...keys: string[]): boolean {
    const found = this.at(...keys);
    if (found) this.index += keys.length;
    return found;
  }

  takeOneOf<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.take(key));
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.take(key)) throw this.unexpected(spell(key));
  }

  expectOneOf<Key extends string>(...keys: Key[]): Key {
    const key = this.takeOneOf(...keys);
    if (!key) throw this.unexpected(keys.map(spell).join(' or '));
    return key;
  }

  /** One or more items with commas between them. */
  list<Item>(item: (cursor: Cursor) => Item): Item[] {
    const items = [item(this)];
    while (this.take(',')) items.push(item(this));
    return items;
  }

  parenthesized<Item>(item: (cursor: Cursor) => Item): Item {
    this.expect('(');
    const result = item(this);
    this.expect(')');
    return result;
  }

  parenthesizedList<Item>(item: (cursor: Cursor) => Item): Item[] {
    return this.parenthesized(() => this.list(item));
  }

  /** Like `parenthesizedList`, but `()` is allowed. */
  arguments<Item>(item: (cursor: Cursor) => Item): Item[] {
    return this.take('(', ')') ? [] : this.parenthesizedList(item);
  }

  /** What was written from `start` to the end of the last token consumed. */
  textSince(start: number): string {
    return this.text.slice(start, Math.max(start, this.peek(-1).end));
  }

  /** The value of a constant string expression, or a stand-in if it cannot be known yet. */
  constantText(expression: Expression): string {
    if (expression.kind === 'literal' && expression.type.kind === 'string' && expression.text !== null) {
      return expression.text;
    }
    this.dynamic = true;
    return this.options.constantText?.(expression) ?? 'unknown';
  }

  unexpected(expected?: string): SqlError {
    const { kind, key, start, end } = this.peek();
    if (this.at('$', '{') && !this.postgres) return variableSubstitution(`\${${this.peek(2).value}}`).at(start);
    const written = this.text.slice(start, Math.min(end, start + MAX_SHOWN));
    const place = kind === 'end' ? 'at the end of the input' : `at or near '${written}'`;
    const problem = OPENING_QUOTE.test(key) ? 'the quote is never closed' : expected && `expected ${expected}`;
    return syntaxError(place, problem).at(start);
  }
}

function spell(key: string): string {
  return /^\w/.test(key) ? key : `'${key}'`;
}
