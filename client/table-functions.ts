import type { Column } from './column.ts';
import { call, requireColumn } from './expressions.ts';
import { DataFrame } from './frame/data-frame.ts';
import type { SparkSession } from './session.ts';

/** `spark.tvf`: generators as DataFrames. In a `lateralJoin`, their arguments can read the other side. */
export class TableValuedFunctions {
  readonly #session: SparkSession;

  constructor(session: SparkSession) {
    this.#session = session;
  }

  readonly explode = this.#generator('explode');
  readonly explode_outer = this.#generator('explode_outer');
  readonly posexplode = this.#generator('posexplode');
  readonly posexplode_outer = this.#generator('posexplode_outer');
  readonly inline = this.#generator('inline');
  readonly inline_outer = this.#generator('inline_outer');
  readonly json_tuple = this.#generator('json_tuple');
  readonly stack = this.#generator('stack');

  range(...args: Parameters<SparkSession['range']>): DataFrame {
    return this.#session.range(...args);
  }

  #generator(name: string): (...columns: Column[]) => DataFrame {
    return (...columns) => {
      const args = columns.map((column) => requireColumn(column, `An argument of ${name}`));
      return new DataFrame(this.#session, { kind: 'tableFunction', call: call(name, args) });
    };
  }
}
