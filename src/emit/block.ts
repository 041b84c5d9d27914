import { ALWAYS, type Code, isName, js, NEVER, newName } from './code.ts';

export type Statement = Code | Readonly<{ header: Code | null; body: Block }>;

/** A list of statements that stays open: code can be added to a block after later blocks have been started. */
export class Block {
  readonly statements: Statement[] = [];
  /** The block whose variables this one sees. */
  readonly #parent: Block | undefined;
  /** How many of the parent's statements come before this block. */
  readonly #place: number;
  #known: Map<unknown, Readonly<{ value: unknown; place: number }>> | undefined;

  constructor(parent?: Block) {
    this.#parent = parent;
    this.#place = parent?.statements.length ?? 0;
  }

  /** What `compute` gave for `key` earlier in this block or an enclosing one; failing that, what it gives now. */
  once<Result>(key: unknown, compute: () => Result): Result {
    let visible = Infinity;
    for (let block: Block | undefined = this; block; block = block.#parent) {
      const known = block.#known?.get(key);
      if (known && known.place <= visible) return known.value as Result;
      visible = block.#place;
    }
    const value = compute();
    this.#known ??= new Map();
    this.#known.set(key, { value, place: this.statements.length });
    return value;
  }

  add(statement: Code): void {
    this.statements.push(js`${statement};`);
  }

  /** Declares a constant. A lone name is returned as it is, so take care with one that is assigned later. */
  constant(hint: string, value: Code): Code {
    if (isName(value) || value === ALWAYS || value === NEVER) return value;
    const name = newName(hint);
    this.add(js`const ${name} = ${value}`);
    return name;
  }

  variable(hint: string, initial: Code): Code {
    const name = newName(hint);
    this.add(js`let ${name} = ${initial}`);
    return name;
  }

  /** Appends `header { … }` and returns its body. */
  open(header: Code): Block {
    return this.#append(header);
  }

  when(condition: Code): Block {
    return this.#append(js`if (${condition})`);
  }

  /** The `else` of the `when` that was added last. */
  otherwise(): Block {
    return this.#append(js`else`);
  }

  /** Reserves a place, without braces, for declarations whose form is not known yet. */
  placeholder(): Block {
    return this.#append(null);
  }

  #append(header: Code | null): Block {
    const body = new Block(this);
    this.statements.push({ header, body });
    return body;
  }
}
