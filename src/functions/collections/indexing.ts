// Picking one element of an array, by each function's own way of counting.

import { mergeBranches } from '../../emit/branches.ts';
import { js } from '../../emit/code.ts';
import { datumOf, elementsOf, type Value } from '../../emit/value.ts';
import { invalidIndexOfZero } from '../../errors/conditions/collections.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import type { Call } from '../../plan/expr.ts';
import type { Datum } from '../../types/datum.ts';
import type { EmitSite } from '../scalar.ts';
import { elementOfFirst, type List } from './typing.ts';

/** The place, counted from 0, that an index names. It may be outside the array. */
type Counting = (index: number, length: number) => number;

type Indexing = Readonly<{
  returns: typeof elementOfFirst;
  prepare(call: Call): (array: List, index: number) => Datum;
  emit(args: readonly Value[], site: EmitSite): Value | undefined;
}>;

export function fromZero(index: number): number {
  return index;
}

/** From 1 at the start, or from -1 at the end. */
export function fromEitherEnd(position: number, length: number): number {
  if (position === 0) throw invalidIndexOfZero();
  return position > 0 ? position - 1 : length + position;
}

/** An index outside the array gives NULL, or in ANSI mode the error `outside` if there is one. */
export function indexing(placeOf: Counting, outside?: (index: number, length: number) => SqlError): Indexing {
  return {
    returns: elementOfFirst,
    prepare:
      ({ settings }) =>
      (array, index) => {
        const place = placeOf(index, array.length);
        if (place >= 0 && place < array.length) return array[place];
        if (outside && settings.ansi) throw outside(index, array.length);
        return null;
      },
    emit([array, index], { call, block }) {
      const stored = elementsOf(array);
      if (!stored) return undefined;
      const length = block.constant('length', js`${stored.end} - ${stored.start}`);
      const place = block.constant('place', js`${placeOf}(${datumOf(index)}, ${length})`);
      const declarations = block.placeholder();
      const inside = block.when(js`${place} >= 0 && ${place} < ${length}`);
      if (outside && call.settings.ansi) block.otherwise().add(js`throw ${outside}(${datumOf(index)}, ${length})`);
      const value = stored.at(inside.constant('item', js`${stored.start} + ${place}`), inside);
      return mergeBranches(declarations, call.type, [{ block: inside, value }], false);
    },
  };
}
