import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Pivot, Relation, Unpivot } from '../../plan/unresolved/relation.ts';
import type { Cursor } from '../cursor.ts';
import { expression, namedExpression } from '../expressions/operators.ts';
import { columnReference, identifier, optionalAlias, startsClause } from '../names.ts';

export function atReshaping(cursor: Cursor): boolean {
  return (cursor.key === 'PIVOT' || cursor.key === 'UNPIVOT') && startsClause(cursor);
}

/** A PIVOT or UNPIVOT clause. */
export function reshaping(cursor: Cursor, input: Relation): Relation {
  const { key, start } = cursor.next();
  return key === 'PIVOT' ? pivot(cursor, input, start) : unpivot(cursor, input, start);
}

function oneOrList<Item>(cursor: Cursor, item: (cursor: Cursor) => Item): Item[] {
  return cursor.at('(') ? cursor.parenthesizedList(item) : [item(cursor)];
}

function pivot(cursor: Cursor, input: Relation, position: number): Pivot {
  cursor.expect('(');
  const aggregates = cursor.list(namedExpression);
  cursor.expect('FOR');
  const columns = oneOrList(cursor, columnReference);
  cursor.expect('IN');
  const values = cursor.parenthesizedList((): Expression => {
    const value = expression(cursor);
    const alias = optionalAlias(cursor);
    return alias === undefined ? value : { kind: 'alias', value, names: [alias], position: value.position };
  });
  cursor.expect(')');
  return { kind: 'pivot', input, aggregates, columns, values, position };
}

function unpivot(cursor: Cursor, input: Relation, position: number): Unpivot {
  const includeNulls = cursor.take('INCLUDE', 'NULLS');
  if (!includeNulls) cursor.take('EXCLUDE', 'NULLS');
  cursor.expect('(');
  const valueColumns = oneOrList(cursor, identifier);
  cursor.expect('FOR');
  const nameColumn = identifier(cursor);
  cursor.expect('IN');
  const groups = cursor.parenthesizedList(() => ({
    columns: oneOrList(cursor, columnReference),
    alias: cursor.take('AS') && cursor.peek().kind === 'string' ? cursor.next().value : optionalAlias(cursor),
  }));
  cursor.expect(')');
  return { kind: 'unpivot', input, groups, nameColumn, valueColumns, includeNulls, position };
}
