import type { Column, Expr } from '../plan/expr.ts';
import { equatedColumns } from './expressions/analysis.ts';

/** The classes of columns that conditions of the form `a = b` make equal. */
export class EqualColumns {
  readonly #classes = new Map<number, Column[]>();

  constructor(conditions: readonly Expr[]) {
    for (const condition of conditions) {
      const pair = equatedColumns(condition);
      if (!pair || pair[0].id === pair[1].id) continue;
      const [first, second] = [this.classOf(pair[0]), this.classOf(pair[1])];
      if (first === second) continue;
      const merged = [...first, ...second];
      for (const { id } of merged) this.#classes.set(id, merged);
    }
  }

  /** The column and those that equal it. */
  classOf(column: Column): readonly Column[] {
    return this.#classes.get(column.id) ?? [column];
  }

  classes(): (readonly Column[])[] {
    return [...new Set(this.#classes.values())];
  }
}
