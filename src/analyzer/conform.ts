// Brings the columns of two relations, or of a relation and a value, to the same types.
import { assign } from '../plan/build.ts';
import type { Plan } from '../plan/logical.ts';
import { outputOf, passThrough } from '../plan/output.ts';
import { sameShape } from '../types/castability.ts';
import { widerType } from '../types/coercion.ts';
import type { DataType } from '../types/data-type.ts';
import { withNullableParts } from '../types/nullable.ts';
import type { Environment } from './environment.ts';

/** The type in which two columns meet. Structs that differ only in their field names take those of the first. */
export function meetingType(a: DataType, b: DataType, env: Environment): DataType | undefined {
  return widerType(a, b, env.binding.settings.ansi) ?? (sameShape(a, b) ? withNullableParts(a) : undefined);
}

/** Casts a plan's columns, by position. */
export function castOutput(input: Plan, types: readonly DataType[], env: Environment): Plan {
  const assignments = outputOf(input).map((column, i) => {
    const cast = env.binder.cast(column, types[i]);
    return cast === column ? passThrough(column) : assign(column.name, cast);
  });
  return assignments.every(({ column, expr }) => column === expr) ? input : { kind: 'project', input, assignments };
}
