import { copyOf, projected } from '../../plan/build.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf, passThrough } from '../../plan/output.ts';
import { INT, STRING } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';

const COMPARISONS: ReadonlySet<string> = new Set(['=', '<=>', '<', '<=', '>', '>=', '!=', 'in']);

/**
 * A CHAR(n) column is stored with trailing spaces, so it is compared with constants and other CHAR columns at the
 * length of the longest. Returns undefined for any other call.
 */
export function padComparison(name: string, operands: readonly Expr[], env: Environment): Expr[] | undefined {
  if (!COMPARISONS.has(name) || !operands.some((operand) => charLength(operand) !== undefined)) return undefined;
  const texts = operands.map((operand) => (operand.type.kind === 'string' ? env.binder.constant(operand) : undefined));
  const lengths = texts.map((text, i) => (typeof text === 'string' ? [...text].length : charLength(operands[i])));
  if (lengths.some((length, i) => length === undefined && env.binder.constant(operands[i]) !== null)) return undefined;
  const longest = lengths.reduce<number>((max, length) => Math.max(max, length ?? 0), 0);
  return operands.map((operand, i) => {
    const [text, length = longest] = [texts[i], lengths[i]];
    if (length === longest) return operand;
    if (typeof text === 'string') return literal(text + ' '.repeat(longest - length), STRING);
    return env.binder.call('rpad', [operand, literal(longest, INT)]);
  });
}

/** Fills up the values of the plan's CHAR columns. Longer ones stay as they are. */
export function padColumns(plan: Plan, { binder }: Environment): Plan {
  const output = outputOf(plan);
  if (output.every((column) => charLength(column) === undefined)) return plan;
  const assignments = output.map((column) => {
    const length = charLength(column);
    if (length === undefined) return passThrough(column);
    const longest = binder.call('greatest', [literal(length, INT), binder.call('length', [column])]);
    return { column: copyOf(column), expr: binder.call('rpad', [column, longest]) };
  });
  return projected(plan, assignments);
}

function charLength({ kind, type }: Expr): number | undefined {
  const declared = kind === 'column' && type.kind === 'string' ? type.declared : undefined;
  return declared?.as === 'char' ? declared.length : undefined;
}
