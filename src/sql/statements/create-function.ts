import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { CreateFunction, FunctionBody } from '../../plan/unresolved/definition.ts';
import type { ScriptForm } from '../../plan/unresolved/script.ts';
import type { Cursor } from '../cursor.ts';
import { dataType } from '../data-types.ts';
import { stringValue } from '../expressions/literals.ts';
import { expression } from '../expressions/operators.ts';
import { identifier, qualifiedName } from '../names.ts';
import { startsQuery } from '../queries/query.ts';
import { columnDefinition, onExisting, queryWithText } from './clauses.ts';

/** What follows CREATE FUNCTION. The body and the characteristics may come in any order. */
export function createFunction(cursor: Cursor, replace: boolean, temporary: boolean): CreateFunction {
  const head = { kind: 'createFunction', temporary, onExisting: onExisting(cursor, replace) } as const;
  const position = cursor.position;
  const name = qualifiedName(cursor);
  if (cursor.at('AS')) throw unsupportedFeature('A function from a Java class').at(cursor.position);
  const parameters = cursor.arguments(columnDefinition);
  let details = returnType(cursor);
  let language = 'sql';
  let body: FunctionBody | undefined;
  let form: ScriptForm | undefined;
  while (!cursor.atStatementEnd) {
    if (cursor.take('LANGUAGE')) language = identifier(cursor).toLowerCase();
    else if (cursor.take('COMMENT')) details = { ...details, comment: stringValue(cursor) };
    else if (!form && cursor.take('VECTORIZED')) form = 'vectorized';
    else if (!form && cursor.take('AGGREGATE')) form = 'aggregate';
    else if (cursor.take('DETERMINISTIC')) details = { ...details, deterministic: true };
    else if (cursor.take('NOT', 'DETERMINISTIC')) details = { ...details, deterministic: false };
    else if (!body && cursor.take('AS')) body = { language: 'javascript', text: stringValue(cursor) };
    else if (!body && cursor.take('RETURN')) body = sqlBody(cursor);
    else if (!cursor.take('CONTAINS', 'SQL') && !cursor.take('READS', 'SQL', 'DATA')) throw cursor.unexpected();
  }
  if (!body) throw cursor.unexpected('RETURN or AS');
  if (body.language !== language) {
    throw unsupportedFeature('A body other than RETURN …, or LANGUAGE JAVASCRIPT AS $$ … $$,').at(position);
  }
  if (form && body.language === 'sql')
    throw unsupportedFeature(`${form.toUpperCase()} on a function in SQL`).at(position);
  if (form && body.language === 'javascript') body = { ...body, form };
  return { ...head, name, parameters, ...details, body, position };
}

function returnType(cursor: Cursor): Pick<CreateFunction, 'returns' | 'returnsTable' | 'comment' | 'deterministic'> {
  if (!cursor.take('RETURNS')) return {};
  if (!cursor.take('TABLE')) return { returns: dataType(cursor) };
  return { returnsTable: cursor.at('(') ? cursor.parenthesizedList(columnDefinition) : [] };
}

function sqlBody(cursor: Cursor): FunctionBody {
  if (!cursor.at('(') && startsQuery(cursor, 0)) return { language: 'sql', ...queryWithText(cursor) };
  const start = cursor.position;
  return { language: 'sql', value: expression(cursor), text: cursor.textSince(start) };
}
