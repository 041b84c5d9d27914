import type { Block } from '../../emit/block.ts';
import { bind, type Code, js } from '../../emit/code.ts';
import type { GroupTable } from '../../kernels/group-table.ts';

/** A group table's arrays as locals of a generated function. */
export class TableAccess {
  readonly table: Code;
  readonly words: Code;
  readonly cells: Code;
  readonly shift: Code;

  constructor(table: GroupTable, prologue: Block) {
    this.table = bind(table, 'table');
    this.words = prologue.variable('words', js`${this.table}.words`);
    this.cells = prologue.variable('cells', js`${this.table}.cells`);
    this.shift = prologue.variable('shift', js`${this.table}.shift`);
  }

  /** Needed after the table has grown. */
  reload(block: Block): void {
    block.add(js`${this.words} = ${this.table}.words`);
    block.add(js`${this.cells} = ${this.table}.cells`);
    block.add(js`${this.shift} = ${this.table}.shift`);
  }

  /** The row that starts at cell `base`. */
  row(base: Code): GroupRow {
    return {
      table: this.table,
      word: (index) => js`${this.words}[2 * ${base} + ${index}]`,
      cell: (index) => js`${this.cells}[${base} + ${index}]`,
      long: (index) => js`${this.table}.longs[${base} + ${index}]`,
    };
  }
}

/** The assignable parts of one group's row. Word 0 is its tag. */
export interface GroupRow {
  readonly table: Code;
  word(index: number): Code;
  cell(index: number): Code;
  long(index: number): Code;
}
