// Types are read here, not by the server, because building a plan never waits for it.
import {
  arrayType,
  type DataType,
  decimalType,
  type Field,
  MAX_PRECISION,
  mapType,
  STRING,
  structType,
} from '../../src/types/data-type.ts';
import { ParseException } from '../errors.ts';

const PLAIN = 'void boolean tinyint smallint int bigint float double binary date timestamp timestamp_ntz'.split(' ');

const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    byte: 'tinyint',
    short: 'smallint',
    integer: 'int',
    long: 'bigint',
    real: 'float',
    dec: 'decimal',
    numeric: 'decimal',
    character: 'char',
    timestamp_ltz: 'timestamp',
  }),
);

const INTERVAL_UNITS = [
  ['yearMonthInterval', ['year', 'month']],
  ['dayTimeInterval', ['day', 'hour', 'minute', 'second']],
] as const;

/** Reads a type, or a list of columns such as `id INT NOT NULL, tags ARRAY<STRING>` as a struct. */
export function parseType(text: string): DataType {
  try {
    return new TypeParser(text).whole((parser) => parser.type());
  } catch (notAType) {
    if (!/^\s*(`.*`|[\p{L}\w]+)[\s:]+\w/su.test(text)) throw notAType;
    return new TypeParser(text).whole((parser) => structType(parser.fields()));
  }
}

class TypeParser {
  readonly #text: string;
  readonly #tokens: readonly string[];
  #at = 0;

  constructor(text: string) {
    this.#text = text;
    this.#tokens = text.match(/`(?:[^`]|``)*`|'(?:[^'\\]|\\.)*'|[\p{L}\w]+|\S/gsu) ?? [];
  }

  whole(read: (parser: TypeParser) => DataType): DataType {
    const type = read(this);
    return this.#at === this.#tokens.length ? type : this.#fail('nothing more');
  }

  type(): DataType {
    const written = this.#peek();
    const word = SYNONYMS.get(written) ?? written;
    if (this.#takeIf(PLAIN.includes(word))) return { kind: word } as DataType;
    if (this.#take('string')) return STRING;
    if (this.#takeIf(word === 'decimal')) return this.#decimal();
    if (this.#takeIf(word === 'char' || word === 'varchar')) {
      const length = this.#between('(', () => this.#number(), ')');
      return { kind: 'string', declared: { as: word as 'char' | 'varchar', length } };
    }
    if (this.#take('interval')) return this.#interval();
    if (this.#take('array')) return this.#between('<', () => arrayType(this.type()), '>');
    if (this.#take('map')) return this.#between('<', () => mapType(this.type(), this.#expect(',').type()), '>');
    if (!this.#take('struct')) this.#fail('a type');
    return this.#between('<', () => structType(this.#peek() === '>' ? [] : this.fields()), '>');
  }

  fields(): Field[] {
    const fields = [this.#field()];
    while (this.#take(',')) fields.push(this.#field());
    return fields;
  }

  #field(): Field {
    const written = this.#token(/^(`.*`|[\p{L}\w]+)$/su, 'a name');
    const name = written.startsWith('`') ? written.slice(1, -1).replaceAll('``', '`') : written;
    this.#take(':');
    const type = this.type();
    const nullable = !(this.#take('not') && this.#expect('null'));
    if (!this.#take('comment')) return { name, type, nullable };
    return {
      name,
      type,
      nullable,
      comment: this.#token(/^'.*'$/s, 'a string')
        .slice(1, -1)
        .replace(/\\(.)/gs, '$1'),
    };
  }

  #decimal(): DataType {
    if (this.#peek() !== '(') return decimalType(10, 0);
    const type = this.#between('(', () => decimalType(this.#number(), this.#take(',') ? this.#number() : 0), ')');
    const isValid = type.precision >= Math.max(type.scale, 1) && type.precision <= MAX_PRECISION;
    return isValid ? type : this.#refuse(`a decimal has 1 to ${MAX_PRECISION} digits, its scale among them`);
  }

  #interval(): DataType {
    for (const [kind, units] of INTERVAL_UNITS) {
      const first = (units as readonly string[]).indexOf(this.#peek());
      if (!this.#takeIf(first >= 0)) continue;
      const start = units[first];
      const end = this.#take('to') ? units.slice(first + 1).find((unit) => this.#take(unit)) : start;
      return end ? ({ kind, start, end } as DataType) : this.#fail('a smaller unit');
    }
    return { kind: 'calendarInterval' };
  }

  #between<Inner>(open: string, read: () => Inner, close: string): Inner {
    this.#expect(open);
    const inner = read();
    this.#expect(close);
    return inner;
  }

  #number(): number {
    return Number(this.#token(/^\d+$/, 'a number'));
  }

  #token(pattern: RegExp, expected: string): string {
    return pattern.test(this.#peek()) ? this.#tokens[this.#at++] : this.#fail(expected);
  }

  #peek(): string {
    return this.#tokens[this.#at]?.toLowerCase() ?? '';
  }

  #take(token: string): boolean {
    return this.#takeIf(this.#peek() === token);
  }

  #takeIf(matches: boolean): boolean {
    if (matches) this.#at++;
    return matches;
  }

  #expect(token: string): this {
    return this.#take(token) ? this : this.#fail(`"${token}"`);
  }

  #fail(expected: string): never {
    const found = this.#tokens[this.#at];
    return this.#refuse(`expected ${expected}, but found ${found === undefined ? 'the end' : `"${found}"`}`);
  }

  #refuse(problem: string): never {
    const message = `${JSON.stringify(this.#text)} is not a type or a list of columns: ${problem}.`;
    throw new ParseException({ condition: 'PARSE_SYNTAX_ERROR', sqlState: '42601', message });
  }
}
