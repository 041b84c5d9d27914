import type { Call, Expression, Literal } from '../../plan/unresolved/expression.ts';
import { type DataType, STRING } from '../../types/data-type.ts';

export function literal(type: DataType, text: string | null, position?: number): Literal {
  return { kind: 'literal', type, text, position };
}

export function stringLiteral(text: string, position?: number): Literal {
  return literal(STRING, text, position);
}

/** An operator or a keyword form. */
export function operator(name: string, args: readonly Expression[], position?: number): Call {
  return { kind: 'call', name: [name], args, syntax: true, position };
}

export function negatedIf(negated: boolean, expression: Expression): Expression {
  return negated ? operator('not', [expression], expression.position) : expression;
}

/** The members of `(a, b)` or `STRUCT(a, b)`, or else the expression alone. */
export function rowMembers(expression: Expression): readonly Expression[] {
  if (expression.kind !== 'call' || !expression.syntax) return [expression];
  if (expression.name[0] !== 'row' && expression.name[0] !== 'struct') return [expression];
  return expression.args.map((member) => (member.kind === 'alias' ? member.value : member));
}
