import { type InspectOptions, inspect } from 'node:util';
import { illegalArgument } from './errors.ts';

// biome-ignore lint/suspicious/noExplicitAny: a column's type is known only to the server, as in PySpark.
export type Cell = any;

/** The names that the rows of one result share. */
export class RowLayout {
  readonly names: readonly string[];
  /** The first position of each name. */
  readonly positions = new Map<string, number>();
  /** The names that become properties. A name such as `1` does not where it could be taken for a position. */
  readonly properties: (readonly [name: string, position: number, mustBeDefined: boolean])[];

  constructor(names: readonly string[]) {
    this.names = names;
    for (const [position, name] of names.entries()) if (!this.positions.has(name)) this.positions.set(name, position);
    const isNumber = (name: string): boolean => /^(0|[1-9]\d*)$/.test(name);
    this.properties = [...this.positions]
      .filter(([name]) => !(isNumber(name) && Number(name) < names.length))
      // An assignment would meet the prototype's accessor: for a number, that of a wider result's position.
      .map(([name, position]) => [name, position, isNumber(name) || name === '__proto__']);
    for (let position = names.length - 1; position >= 0 && !(position in Row.prototype); position--) {
      Object.defineProperty(Row.prototype, position, {
        get(this: Row): Cell {
          return valuesOf(this)[position];
        },
      });
    }
  }
}

export let layoutOf: (row: Row) => RowLayout;
export let valuesOf: (row: Row) => readonly Cell[];

/** A row of a result, or a struct in one. Read it as `row.name`, as `row[0]`, or by destructuring either way. */
export class Row {
  readonly [key: string]: Cell;
  readonly #layout: RowLayout;
  readonly #values: readonly Cell[];

  // A column may be called anything and hide a method, so the library reads rows through these.
  static {
    layoutOf = (row) => row.#layout;
    valuesOf = (row) => row.#values;
  }

  constructor(fields: Readonly<Record<string, unknown>>);
  constructor(layout: RowLayout, values: readonly unknown[]);
  constructor(given: RowLayout | Readonly<Record<string, unknown>>, values: readonly unknown[] = Object.values(given)) {
    this.#layout = given instanceof RowLayout ? given : new RowLayout(Object.keys(given));
    this.#values = values;
    for (const [name, position, mustBeDefined] of this.#layout.properties) {
      if (mustBeDefined) Object.defineProperty(this, name, { value: values[position], enumerable: true });
      else (this as Record<string, unknown>)[name] = values[position];
    }
  }

  /** By name or by position. Unlike a property, it fails where there is no such column. */
  get(key: string | number): Cell {
    const position = typeof key === 'number' ? key : (this.#layout.positions.get(key) ?? -1);
    if (position in this.#values) return this.#values[position];
    throw illegalArgument(`The row has no column ${JSON.stringify(key)}.`, 'FIELD_NOT_FOUND');
  }

  /** A plain object. With `recursive`, the structs inside it are plain objects too. */
  asDict(recursive: boolean | Readonly<{ recursive?: boolean }> = false): Record<string, Cell> {
    return dictionaryOf(this, typeof recursive === 'boolean' ? recursive : Boolean(recursive.recursive));
  }

  [Symbol.iterator](): Iterator<Cell> {
    return this.#values.values();
  }

  toString(): string {
    return inspect(this, { depth: null });
  }

  [inspect.custom](_depth: number, options: InspectOptions): string {
    const shown = this.#values.map((value) => inspect(value, { ...options, breakLength: Infinity }));
    return `Row(${this.#layout.names.map((name, i) => `${name}=${shown[i]}`).join(', ')})`;
  }
}

function dictionaryOf(row: Row, recursive: boolean): Record<string, Cell> {
  const values = recursive ? valuesOf(row).map(withoutRows) : valuesOf(row);
  return Object.fromEntries(layoutOf(row).names.map((name, i) => [name, values[i]]));
}

function withoutRows(value: unknown): unknown {
  if (value instanceof Row) return dictionaryOf(value, true);
  if (value instanceof Map) return new Map([...value].map(([key, entry]) => [key, withoutRows(entry)]));
  return Array.isArray(value) ? value.map(withoutRows) : value;
}
