import {
  duplicateParameterAssignment,
  unexpectedPositionalArgument,
  unrecognizedParameterName,
} from '../../errors/conditions/binding.ts';
import type { Expr, Lambda } from '../../plan/expr.ts';
import type { DataType } from '../../types/data-type.ts';

/** A lambda whose body can be resolved only once its parameters' types are known. */
export interface PendingLambda {
  readonly kind: 'pendingLambda';
  readonly parameterCount: number;
  resolve(parameterTypes: readonly DataType[]): Lambda;
}

export type Argument = Expr | PendingLambda;

/**
 * For each parameter up to the last one given, the index of the written argument that fills it.
 * `names[i]` is the name in `name => value`, or undefined for an argument given by position.
 */
export function placeArguments(
  routine: string,
  parameters: readonly string[],
  names: readonly (string | undefined)[],
): (number | undefined)[] {
  const places: (number | undefined)[] = [];
  names.forEach((name, index) => {
    if (name === undefined && index > 0 && names[index - 1] !== undefined) throw unexpectedPositionalArgument(routine);
    const place = name === undefined ? index : placeOf(routine, parameters, name);
    const earlier = places[place];
    if (earlier !== undefined) {
      const variant = names[earlier] === undefined ? 'BOTH_POSITIONAL_AND_NAMED' : 'DOUBLE_NAMED_ARGUMENT_REFERENCE';
      throw duplicateParameterAssignment.variant(variant, routine, parameters[place]);
    }
    places[place] = index;
  });
  return Array.from(places);
}

function placeOf(routine: string, parameters: readonly string[], name: string): number {
  const place = parameters.findIndex((parameter) => parameter.toLowerCase() === name.toLowerCase());
  if (place < 0) throw unrecognizedParameterName(routine, name, parameters);
  return place;
}
