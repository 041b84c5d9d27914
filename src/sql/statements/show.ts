import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { ShowObjects, ShowTable, Statement } from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { stringValue } from '../expressions/literals.ts';
import { isName, qualifiedName } from '../names.ts';
import { query, startsQuery } from '../queries/query.ts';
import { optionalStaticPartition, optionKey } from './clauses.ts';
import { settingName } from './settings.ts';

const LISTS = new Map<string, ShowObjects['objects']>([
  ['CATALOGS', 'catalogs'],
  ['DATABASES', 'databases'],
  ['SCHEMAS', 'databases'],
  ['NAMESPACES', 'databases'],
  ['TABLES', 'tables'],
  ['VIEWS', 'views'],
  ['FUNCTIONS', 'functions'],
]);

export function show(cursor: Cursor): Statement {
  cursor.next();
  const origin = cursor.peek(1).key === 'FUNCTIONS' ? cursor.expectOneOf('USER', 'SYSTEM', 'ALL') : 'ALL';
  const objects = LISTS.get(cursor.key);
  if (objects) {
    const position = cursor.next().start;
    const database = optionalDatabase(cursor);
    cursor.take('LIKE');
    const pattern = cursor.atStatementEnd
      ? undefined
      : isName(cursor.peek())
        ? cursor.next().value
        : stringValue(cursor);
    const only = origin === 'ALL' ? undefined : origin === 'USER' ? 'user' : 'system';
    return { kind: 'showObjects', objects, database, pattern, origin: only, position };
  }
  if (cursor.take('CURRENT')) {
    cursor.expectOneOf('DATABASE', 'SCHEMA', 'NAMESPACE');
    return { kind: 'showObjects', objects: 'currentDatabase' };
  }
  return optionalShowTable(cursor) ?? { kind: 'showSetting', position: cursor.position, name: settingName(cursor) };
}

function optionalDatabase(cursor: Cursor): Name | undefined {
  return cursor.takeOneOf('FROM', 'IN') ? qualifiedName(cursor) : undefined;
}

function optionalShowTable(cursor: Cursor): ShowTable | undefined {
  const of = (aspect: ShowTable['aspect']): ShowTable => ({
    kind: 'showTable',
    aspect,
    position: cursor.position,
    table: qualifiedName(cursor),
  });
  if (cursor.take('CREATE', 'TABLE')) return of('create');
  if (cursor.take('PARTITIONS')) return { ...of('partitions'), partition: optionalStaticPartition(cursor) };
  if (cursor.at('TABLE', 'EXTENDED'))
    throw unsupportedFeature('SHOW TABLE EXTENDED (use DESCRIBE EXTENDED)').at(cursor.position);
  if (cursor.take('TBLPROPERTIES')) {
    return { ...of('properties'), key: cursor.at('(') ? cursor.parenthesized(optionKey) : undefined };
  }
  if (!cursor.take('COLUMNS')) return undefined;
  cursor.expectOneOf('FROM', 'IN');
  const statement = of('columns');
  const database = optionalDatabase(cursor);
  if (!database) return statement;
  if (statement.table.length > 1) throw invalidSyntax('The database is named twice').at(statement.position);
  return { ...statement, table: [...database, ...statement.table] };
}

export function describe(cursor: Cursor): Statement {
  cursor.next();
  const hasMore = (): boolean => cursor.peek(1).kind !== 'end' && !['.', ';'].includes(cursor.peek(1).key);
  if ((hasMore() && cursor.take('QUERY')) || (!cursor.at('TABLE') && startsQuery(cursor, 0)) || cursor.at('(')) {
    return { kind: 'describeQuery', query: query(cursor) };
  }
  const word = hasMore() ? cursor.takeOneOf('TABLE', 'FUNCTION', 'DATABASE', 'SCHEMA', 'NAMESPACE') : undefined;
  const extended = hasMore() && cursor.takeOneOf('EXTENDED', 'FORMATTED') !== undefined;
  const head = { kind: 'describe', extended, position: cursor.position } as const;
  if (word === 'FUNCTION') return { ...head, object: 'function', name: functionName(cursor) };
  const name = qualifiedName(cursor);
  if (word && word !== 'TABLE') return { ...head, object: 'database', name };
  if (cursor.at('PARTITION', '(')) throw unsupportedFeature('Describing one partition').at(cursor.position);
  return { ...head, object: 'table', name, column: cursor.atStatementEnd ? undefined : qualifiedName(cursor) };
}

/** A name, a string or an operator's sign. */
function functionName(cursor: Cursor): Name {
  if (isName(cursor.peek())) return qualifiedName(cursor);
  if (cursor.atStatementEnd) throw cursor.unexpected('a function');
  let sign = cursor.next().value;
  while (cursor.take('>')) sign += '>';
  return [sign];
}
