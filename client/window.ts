import type { Frame, FrameBound, WindowSpecification } from '../src/plan/unresolved/expression.ts';
import type { Many } from './arguments.ts';
import { flatten } from './arguments.ts';
import { type ColumnOrName, literal, toExpressions, toSortOrder } from './expressions.ts';

/** Which rows a window function sees. Start one from `Window`. */
export class WindowSpec {
  readonly specification: WindowSpecification;

  constructor(specification: WindowSpecification = { partitionBy: [], orderBy: [] }) {
    this.specification = specification;
  }

  partitionBy(...columns: Many<ColumnOrName>): WindowSpec {
    return new WindowSpec({ ...this.specification, partitionBy: toExpressions(columns) });
  }

  orderBy(...columns: Many<ColumnOrName>): WindowSpec {
    return new WindowSpec({ ...this.specification, orderBy: flatten(columns).map(toSortOrder) });
  }

  /** Bounds count rows from the current one, so -1 is the row before it. Both are included. */
  rowsBetween(start: number, end: number): WindowSpec {
    return this.#framed('rows', start, end);
  }

  /** Bounds are added to the current row's value of the `orderBy` column. */
  rangeBetween(start: number, end: number): WindowSpec {
    return this.#framed('range', start, end);
  }

  #framed(unit: Frame['unit'], start: number, end: number): WindowSpec {
    return new WindowSpec({ ...this.specification, frame: { unit, start: boundAt(start), end: boundAt(end) } });
  }
}

function boundAt(offset: number): FrameBound {
  if (offset === 0) return { kind: 'currentRow' };
  if (Math.abs(offset) >= Number.MAX_SAFE_INTEGER)
    return { kind: offset < 0 ? 'unboundedPreceding' : 'unboundedFollowing' };
  return { kind: offset < 0 ? 'preceding' : 'following', offset: literal(Math.abs(offset)) };
}

export const Window = {
  unboundedPreceding: -Infinity,
  currentRow: 0,
  unboundedFollowing: Infinity,
  partitionBy: (...columns: Many<ColumnOrName>): WindowSpec => new WindowSpec().partitionBy(...columns),
  orderBy: (...columns: Many<ColumnOrName>): WindowSpec => new WindowSpec().orderBy(...columns),
  rowsBetween: (start: number, end: number): WindowSpec => new WindowSpec().rowsBetween(start, end),
  rangeBetween: (start: number, end: number): WindowSpec => new WindowSpec().rangeBetween(start, end),
} as const;
