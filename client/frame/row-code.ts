import type { Relation } from '../../src/plan/unresolved/relation.ts';
import { flatMapRows, mapInBatches, mapInFrames, mapPartitions, mapRows } from '../udf/index.ts';
import type { DataFrame } from './data-frame.ts';
import { DataFrameShortcuts } from './shortcuts.ts';

/** A function, the schema of what it returns, and options. */
type RowCode<Builder> = Builder extends (input: Relation, ...args: infer Args) => Relation ? Args : never;

/** What PySpark reaches through `df.rdd`. Here these are the DataFrame's own methods, and give DataFrames. */
export type Rdd = Pick<
  DataFrame,
  | 'map'
  | 'flatMap'
  | 'filter'
  | 'mapPartitions'
  | 'foreach'
  | 'foreachPartition'
  | 'getNumPartitions'
  | 'collect'
  | 'take'
  | 'first'
  | 'count'
  | 'isEmpty'
>;

/** The methods that run a function over whole rows, on the server. */
export abstract class DataFrameRowCode extends DataFrameShortcuts {
  protected abstract derive(plan: Relation): DataFrame;

  /** The function makes a row of the schema from each row. */
  map(...args: RowCode<typeof mapRows>): DataFrame {
    return this.derive(mapRows(this.plan, ...args));
  }

  /** Like `map`, but the function returns or yields any number of rows. */
  flatMap(...args: RowCode<typeof flatMapRows>): DataFrame {
    return this.derive(flatMapRows(this.plan, ...args));
  }

  /** Like `flatMap`, but the function is given all of a partition's rows. */
  mapPartitions(...args: RowCode<typeof mapPartitions>): DataFrame {
    return this.derive(mapPartitions(this.plan, ...args));
  }

  /** The function is given some of the rows as a frame, an object with an array for each column, and returns one. */
  mapInBatches(...args: RowCode<typeof mapInBatches>): DataFrame {
    return this.derive(mapInBatches(this.plan, ...args));
  }

  /** The function is given an iterator over the frames of a whole partition, and returns or yields frames. */
  mapInPandas(...args: RowCode<typeof mapInFrames>): DataFrame {
    return this.derive(mapInFrames(this.plan, ...args));
  }

  get rdd(): Rdd {
    return this.frame;
  }
}
