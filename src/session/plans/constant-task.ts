import { sizeOf } from '../../codegen/cheap-constants.ts';
import { evaluate } from '../../codegen/evaluate.ts';
import { internalError, limitExceeded } from '../../errors/conditions/general.ts';
import type { ErrorReport } from '../../errors/sql-error.ts';
import { toSqlError } from '../../errors/to-sql-error.ts';
import { defineTask } from '../../executor/pool/task.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Datum } from '../../types/datum.ts';

/** A plan is copied for every job, so a larger value is not put in one. */
const MAX_SIZE = 2 ** 20;

export type ConstantOutcome = Readonly<{ value: Datum; size: number } | { failure: ErrorReport }>;

/** The task is one morsel, so that `MAX_SIZE` bounds all of its values together. */
export const constantTask = defineTask(import.meta.url, 'constants', (exprs: readonly Expr[], context) => {
  let room = MAX_SIZE;
  const outcomeOf = (expr: Expr): ConstantOutcome => {
    context.checkpoint();
    try {
      const value = evaluate(expr);
      const size = sizeOf(value, room);
      if (size > room) throw limitExceeded('The size of a constant that planning needs', `${MAX_SIZE} characters`);
      room -= size;
      return { value, size };
    } catch (thrown) {
      const error = toSqlError(thrown);
      const failure = error.toReport();
      if (internalError.matches(error)) throw error;
      return { failure };
    }
  };
  return { run: () => exprs.map(outcomeOf) };
});
