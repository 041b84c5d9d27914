import type { CreateTable } from '../../src/plan/unresolved/definition.ts';
import type { Name } from '../../src/plan/unresolved/node.ts';
import type { Insert, Statement } from '../../src/plan/unresolved/statement.ts';
import { type ActionOptions, flatten, type Many } from '../arguments.ts';
import type { Column } from '../column.ts';
import { notSupported } from '../errors.ts';
import { type ColumnOrName, toCondition, toExpression } from '../expressions.ts';
import type { DataFrame } from '../frame/data-frame.ts';
import { parseName } from '../names.ts';
import { FormatOptions } from './format-options.ts';

/** `df.writeTo`. Rows are matched with a table's columns by name. */
export class DataFrameWriterV2 extends FormatOptions {
  readonly #frame: DataFrame;
  readonly #table: Name;
  readonly #properties = new Map<string, string>();
  #partitionBy: readonly string[] = [];

  constructor(frame: DataFrame, table: string) {
    super();
    this.#frame = frame;
    this.#table = parseName(table);
  }

  using(format: string): this {
    return this.format(format);
  }

  tableProperty(name: string, value: string): this {
    this.#properties.set(name, value);
    return this;
  }

  partitionedBy(...columns: Many<ColumnOrName>): this {
    this.#partitionBy = flatten(columns).map((column) => {
      const expression = toExpression(column);
      if (expression.kind === 'attribute' && expression.name.length === 1) return expression.name[0];
      throw notSupported('Partitioning by a computed value', 'Add it as a column.');
    });
    return this;
  }

  /** Like CLUSTER BY in SQL, it changes nothing here. */
  clusterBy(..._columns: Many<string>): this {
    return this;
  }

  create(options?: ActionOptions): Promise<void> {
    return this.#create({ onExisting: 'error' }, options);
  }

  replace(options?: ActionOptions): Promise<void> {
    return this.#create({ onExisting: 'replace', mustExist: true }, options);
  }

  createOrReplace(options?: ActionOptions): Promise<void> {
    return this.#create({ onExisting: 'replace' }, options);
  }

  append(options?: ActionOptions): Promise<void> {
    return this.#insert({ overwrite: false }, options);
  }

  /** Replaces the table's rows for which the condition holds. */
  async overwrite(condition: Column | string, options?: ActionOptions): Promise<void> {
    await this.#insert({ overwrite: false, replaceWhere: toCondition(condition) }, options);
  }

  /** Replaces the partitions that get rows. A table without partitions is replaced whole. */
  overwritePartitions(options?: ActionOptions): Promise<void> {
    return this.#insert({ overwrite: true, dynamic: true }, options);
  }

  #create(how: Pick<CreateTable, 'onExisting' | 'mustExist'>, options?: ActionOptions): Promise<void> {
    const { path: location, ...chosen } = this.chosen;
    const table = { name: this.#table, partitionBy: this.#partitionBy, properties: [...this.#properties], location };
    return this.#run({ kind: 'createTable', ...table, ...chosen, ...how, query: this.#frame.plan }, options);
  }

  #insert(how: Pick<Insert, 'overwrite' | 'dynamic' | 'replaceWhere'>, options?: ActionOptions): Promise<void> {
    return this.#run({ kind: 'insert', table: this.#table, query: this.#frame.plan, byName: true, ...how }, options);
  }

  async #run(command: Statement, options?: ActionOptions): Promise<void> {
    await this.#frame.sparkSession.connection.json({ command }, options);
  }
}
