import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Cursor } from '../cursor.ts';
import { annotatedType } from '../data-types.ts';
import { isName } from '../names.ts';
import { query, startsQuery } from '../queries/query.ts';
import { operator, stringLiteral } from './nodes.ts';
import { expression, namedExpression, valueExpression } from './operators.ts';

const DATETIME_UNITS = new Set(
  'YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND'.split(' '),
);
const TRIMS = { BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' } as const;

/**
 * The calls that have keywords among their arguments. The cursor is at a word before `(`. It gives undefined, and
 * consumes nothing, for an ordinary call.
 */
export function optionalKeywordForm(cursor: Cursor): Expression | undefined {
  const { key, start: position } = cursor.peek();
  const inside = (parse: () => Expression): Expression => {
    cursor.next();
    return cursor.parenthesized(parse);
  };
  const call = (name: string, args: () => Expression[]): Expression => inside(() => operator(name, args(), position));

  switch (key) {
    case 'CAST':
    case 'TRY_CAST':
      return inside(() => cast(cursor, key === 'TRY_CAST', position));
    case 'EXISTS':
    case 'ARRAY': {
      // To Spark, `array((SELECT …))` holds one scalar subquery.
      if (!startsQuery(cursor, 2) || (key === 'ARRAY' && cursor.peek(2).key === '(')) return undefined;
      return inside(() => ({
        kind: 'subquery',
        test: key === 'ARRAY' ? 'array' : 'exists',
        query: query(cursor),
        position,
      }));
    }
    case 'ROW':
    case 'STRUCT':
      if (key === 'ROW' && !cursor.postgres) return undefined;
      return call(key.toLowerCase(), () => (cursor.at(')') ? [] : cursor.list(namedExpression)));
    case 'EXTRACT':
      if (cursor.peek(3).key !== 'FROM') return undefined;
      return call('extract', () => [stringLiteral(cursor.next().value, position), ...after(cursor, 'FROM')]);
    case 'POSITION':
      if (!countInside(cursor, 'IN')) return undefined;
      return call(cursor.postgres ? 'position' : 'locate', () => [valueExpression(cursor), ...after(cursor, 'IN')]);
    case 'SUBSTR':
    case 'SUBSTRING':
      if (!countInside(cursor, 'FROM') && !countInside(cursor, 'FOR')) return undefined;
      return call('substring', () => substringArguments(cursor));
    case 'OVERLAY':
      if (!countInside(cursor, 'PLACING')) return undefined;
      return call('overlay', () => [valueExpression(cursor), ...after(cursor, 'PLACING', 'FROM', 'FOR')]);
    case 'TRIM':
      if (!countInside(cursor, 'FROM') && !(cursor.peek(2).key in TRIMS && cursor.peek(3).key !== ')'))
        return undefined;
      return inside(() => trim(cursor, position));
    case 'TIMESTAMPADD':
    case 'DATEADD':
    case 'DATE_ADD':
      return hasUnit(cursor) ? call('timestampadd', () => unitArguments(cursor, key)) : undefined;
    case 'TIMESTAMPDIFF':
    case 'DATEDIFF':
    case 'DATE_DIFF':
    case 'TIMEDIFF':
      return hasUnit(cursor) ? call('timestampdiff', () => unitArguments(cursor, key)) : undefined;
    default:
      return undefined;
  }
}

/** How many times `key` stands directly inside the call's parentheses. */
function countInside(cursor: Cursor, key: string): number {
  const end = cursor.pastParentheses(1);
  let count = 0;
  for (let ahead = 2; ahead < end; ahead = cursor.peek(ahead).key === '(' ? cursor.pastParentheses(ahead) : ahead + 1) {
    if (cursor.peek(ahead).key === key) count++;
  }
  return count;
}

/** The value after each of these keywords that comes next. */
function after(cursor: Cursor, ...keys: string[]): Expression[] {
  return keys.flatMap((key) => (cursor.take(key) ? [valueExpression(cursor)] : []));
}

function cast(cursor: Cursor, tolerant: boolean, position: number): Expression {
  const value = expression(cursor);
  cursor.expect('AS');
  return { kind: 'cast', value, ...annotatedType(cursor), try: tolerant || undefined, position };
}

function substringArguments(cursor: Cursor): Expression[] {
  const text = valueExpression(cursor);
  const start: Expression = cursor.takeOneOf('FROM', ',')
    ? valueExpression(cursor)
    : { kind: 'literal', type: { kind: 'int' }, text: '1' };
  return cursor.takeOneOf('FOR', ',') ? [text, start, valueExpression(cursor)] : [text, start];
}

function trim(cursor: Cursor, position: number): Expression {
  const name = TRIMS[cursor.takeOneOf('BOTH', 'LEADING', 'TRAILING') ?? 'BOTH'];
  const first = cursor.at('FROM') ? [] : [valueExpression(cursor)];
  return operator(name, [...first, ...after(cursor, 'FROM')], position);
}

/** With three arguments the first is a unit; `date_add(day, 1)` adds to a column named `day`. */
function hasUnit(cursor: Cursor): boolean {
  const first = cursor.peek(2);
  const isUnit = first.kind === 'string' || (isName(first) && DATETIME_UNITS.has(first.key));
  return isUnit && cursor.peek(3).key === ',' && countInside(cursor, ',') === 2;
}

function unitArguments(cursor: Cursor, name: string): Expression[] {
  const { kind, value, start } = cursor.next();
  if (kind === 'string') {
    const problem = `the unit must be one of ${[...DATETIME_UNITS].join(', ')}, without quotes`;
    throw invalidParameterValue.variant('DATETIME_UNIT', name.toLowerCase(), problem).at(start);
  }
  return [stringLiteral(value, start), ...after(cursor, ',', ',')];
}
