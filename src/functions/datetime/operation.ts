import type { Call } from '../../plan/expr.ts';
import { orElse } from '../../runtime/or-else.ts';
import type { Datum } from '../../types/datum.ts';
import { anyNullable } from '../coerce.ts';
import { labelled } from '../labels.ts';
import type { ScalarImplementation, ScalarOverload } from '../scalar.ts';
import type { Parameter, Signature } from '../signature.ts';

/** Declared as a method, so that each operation can name the datums that it takes. */
type Kernel = { run(left: unknown, right: unknown): Datum }['run'];

/** One form of a binary operator, from which its plain, mirrored and `try_` overloads are made. */
export interface TemporalOperation
  extends Pick<Signature<[], never>, 'coerce'>,
    Pick<ScalarImplementation, 'returns' | 'emit'> {
  readonly args: readonly [Parameter, Parameter];
  /** It can give NULL for arguments that are not, when ANSI mode is off. */
  readonly lenientNulls?: boolean;
  label(left: string, right: string): string;
  prepare(call: Call): Kernel;
}

function toOverload({ label: _, lenientNulls, ...operation }: TemporalOperation): ScalarOverload {
  const nullable: ScalarImplementation['nullable'] = (args, ansi) =>
    anyNullable(args) || (!ansi && lenientNulls === true);
  return { ...operation, nullable };
}

export function plain(operation: TemporalOperation): ScalarOverload {
  return labelled(toOverload(operation), ([left, right]) => operation.label(left, right));
}

/** The same operation with its operands written the other way round. */
export function mirrored(operation: TemporalOperation): TemporalOperation {
  return {
    ...operation,
    args: [operation.args[1], operation.args[0]],
    coerce: ([left, right], binder) => operation.coerce?.([right, left], binder) ?? [right, left],
    label: (left, right) => operation.label(right, left),
  };
}

/** Gives NULL where the operation fails. Its inline code is kept, since that is used only where it cannot. */
export function tried(operation: TemporalOperation): ScalarOverload {
  const prepare = (call: Call): Kernel =>
    orElse(operation.prepare({ ...call, settings: { ...call.settings, ansi: true } }), null);
  return { ...toOverload({ ...operation, prepare }), nullable: true };
}
