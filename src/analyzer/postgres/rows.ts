// PostgreSQL compares two rows field by field, so a NULL in one can make the answer unknown. To Spark they are structs.
import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Call, Expression } from '../../plan/unresolved/expression.ts';
import { operator, rowMembers } from '../../sql/expressions/nodes.ts';

function isRow(node: Expression): boolean {
  return node.kind === 'call' && node.syntax === true && node.name[0] === 'row' && node.args.length > 1;
}

/** A test on rows as tests on their fields, or undefined for any other call. */
export function testOfFields({ name: [name], syntax, args }: Call): Expression | undefined {
  if (!syntax || args.length === 0 || !args.every(isRow)) return undefined;
  if (name === 'isnull' || name === 'isnotnull') {
    return operator(
      'and',
      rowMembers(args[0]).map((member) => operator(name, [member])),
    );
  }
  if (name === 'in') {
    const tests = args.slice(1).map((row) => operator('=', [args[0], row]));
    return tests.length > 1 ? operator('or', tests) : tests[0];
  }
  if (!['=', '<=>', '<', '<=', '>', '>='].includes(name)) return undefined;
  const [left, right] = args.map(rowMembers);
  if (left.length !== right.length)
    throw datatypeMismatch.variant('DATA_DIFF_TYPES', name, 'the rows differ in length');
  const test = (sign: string, i: number): Expression => operator(sign, [left[i], right[i]]);
  if (name === '=' || name === '<=>')
    return operator(
      'and',
      left.map((_, i) => test(name, i)),
    );
  let rest = test(name, left.length - 1);
  for (let i = left.length - 2; i >= 0; i--)
    rest = operator('or', [test(name[0], i), operator('and', [test('=', i), rest])]);
  return rest;
}
