import type { Block } from '../emit/block.ts';
import { Bound, Code, type Name } from '../emit/code.ts';

/** A function's text, and the values that it takes as its first argument. */
export type Printed = Readonly<{ source: string; bound: readonly unknown[] }>;

/** Prints `body` as a function of `bound` and then `parameters`. */
export function printFunction(parameters: readonly Code[], body: Block): Printed {
  const printer = new Printer();
  const head = ['bound', ...parameters.map((parameter) => printer.code(parameter))].join(', ');
  printer.block(body, '  ');
  const source = [`function (${head}) {`, ...printer.declarations, ...printer.lines, '}'].join('\n');
  return { source, bound: printer.bound };
}

class Printer {
  readonly lines: string[] = [];
  readonly declarations: string[] = [];
  readonly bound: unknown[] = [];
  readonly #names = new Map<unknown, string>();
  readonly #hintCounts = new Map<string, number>();

  block(block: Block, indent: string): void {
    for (const statement of block.statements) {
      if (statement instanceof Code) {
        this.lines.push(indent + this.code(statement));
      } else if (statement.header) {
        const header = this.code(statement.header);
        this.lines.push(`${indent}${header} {`);
        this.block(statement.body, `${indent}  `);
        this.lines.push(header.endsWith('=>') ? `${indent}};` : `${indent}}`);
      } else {
        this.block(statement.body, indent);
      }
    }
  }

  code({ parts }: Code): string {
    let text = '';
    for (const part of parts) {
      if (typeof part === 'string') text += part;
      else text += part instanceof Code ? this.code(part) : this.#nameOf(part);
    }
    return text;
  }

  #nameOf(part: Name | Bound): string {
    // An object bound twice is one argument. Equal numbers stay apart, so the text does not depend on their values.
    const key = part instanceof Bound && Object(part.value) === part.value ? part.value : part;
    let name = this.#names.get(key);
    if (name === undefined) {
      const count = (this.#hintCounts.get(part.hint) ?? 0) + 1;
      this.#hintCounts.set(part.hint, count);
      name = `${part.hint}_${count}`;
      this.#names.set(key, name);
      if (part instanceof Bound) this.#declare(name, part.value);
    }
    return name;
  }

  /** Tells V8 each number's representation. Naming an array's type keeps code for another type out of this one's cache. */
  #declare(name: string, value: unknown): void {
    const argument = `bound[${this.bound.push(value) - 1}]`;
    let initializer = `${argument};`;
    if (typeof value === 'number') initializer = Object.is(value, value | 0) ? `${argument} | 0;` : `+${argument};`;
    else if (ArrayBuffer.isView(value)) initializer = `${argument}; // ${value.constructor.name}`;
    this.declarations.push(`  const ${name} = ${initializer}`);
  }
}
