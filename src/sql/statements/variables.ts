import { invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { DeclareVariable } from '../../plan/unresolved/definition.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { SetVariables } from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { dataType } from '../data-types.ts';
import { expression } from '../expressions/operators.ts';
import { isName, qualifiedName } from '../names.ts';
import { query } from '../queries/query.ts';

/** What follows SET VARIABLE. */
export function setVariables(cursor: Cursor): SetVariables {
  const position = cursor.position;
  if (cursor.at('(')) {
    const names = cursor.parenthesizedList(qualifiedName);
    cursor.expect('=');
    return { kind: 'setVariables', names, query: cursor.parenthesized(query), position };
  }
  const assignments = cursor.list(() => {
    const name = qualifiedName(cursor);
    cursor.expect('=');
    return { name, value: expression(cursor) };
  });
  const row: Relation = {
    kind: 'project',
    input: { kind: 'oneRow' },
    expressions: assignments.map(({ value }) => value),
  };
  return { kind: 'setVariables', names: assignments.map(({ name }) => name), query: row, position };
}

/** What follows DECLARE. */
export function declareVariable(cursor: Cursor): DeclareVariable {
  const replace = cursor.take('OR', 'REPLACE');
  if (isName(cursor.peek(1)) && cursor.peek(1).key !== 'DEFAULT') cursor.takeOneOf('VARIABLE', 'VAR');
  const head = {
    kind: 'declareVariable',
    replace,
    position: cursor.position,
    names: cursor.list(qualifiedName),
  } as const;
  const type = cursor.atStatementEnd || cursor.at('DEFAULT') || cursor.at('=') ? undefined : dataType(cursor);
  const initial = cursor.takeOneOf('DEFAULT', '=') ? expression(cursor) : undefined;
  if (!type && !initial) {
    throw invalidSyntax
      .variant('VARIABLE_TYPE_OR_DEFAULT_REQUIRED', 'A variable needs a type or a value')
      .at(head.position);
  }
  return { ...head, type, default: initial };
}
