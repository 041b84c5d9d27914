import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { Cursor } from '../cursor.ts';
import { integer, numberLiteral } from '../expressions/numbers.ts';
import { valueExpression } from '../expressions/operators.ts';

/** The input under its TABLESAMPLE clause, if one comes next. */
export function sampled(cursor: Cursor, input: Relation): Relation {
  const position = cursor.position;
  if (!cursor.take('TABLESAMPLE', '(')) return input;
  let fraction: number;
  if (cursor.take('BUCKET')) {
    const share = integer(cursor);
    cursor.expect('OUT', 'OF');
    fraction = share / integer(cursor);
    if (cursor.at('ON')) throw unsupportedFeature('TABLESAMPLE with ON').at(cursor.position);
  } else if (cursor.peek(cursor.at('-') ? 2 : 1).key === 'PERCENT') {
    fraction = Number(numberLiteral(cursor).text) / 100;
    cursor.next();
  } else {
    const count = valueExpression(cursor);
    cursor.expect('ROWS', ')');
    optionalSeed(cursor);
    return { kind: 'limit', input, count, position };
  }
  cursor.expect(')');
  if (!(fraction >= 0 && fraction <= 1)) throw invalidSyntax('A sample must be from 0 to 100 percent').at(position);
  return { kind: 'sample', input, lowerBound: 0, upperBound: fraction, seed: optionalSeed(cursor), position };
}

function optionalSeed(cursor: Cursor): number | undefined {
  return cursor.take('REPEATABLE') ? cursor.parenthesized(integer) : undefined;
}
