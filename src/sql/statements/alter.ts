import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Alter, DropObject, TableChange } from '../../plan/unresolved/definition.ts';
import type { Statement } from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { dataType } from '../data-types.ts';
import { stringValue } from '../expressions/literals.ts';
import { identifier, newName, qualifiedName } from '../names.ts';
import { columnDefinition, defaultText, ifExists, optionKey, optionList, queryWithText } from './clauses.ts';
import { optionalPartitionChange } from './partitions.ts';

type ColumnChange = Extract<TableChange, { kind: 'alterColumn' }>;

const COLUMN_ALTERATIONS = new Set(['TYPE', 'COMMENT', 'SET', 'DROP', 'FIRST', 'AFTER']);
const DATABASE_WORDS = ['DATABASE', 'SCHEMA', 'NAMESPACE'] as const;

function relationOrDatabase(cursor: Cursor): Alter['object'] {
  const word = cursor.expectOneOf('TABLE', 'VIEW', ...DATABASE_WORDS);
  return word === 'TABLE' ? 'table' : word === 'VIEW' ? 'view' : 'database';
}

export function drop(cursor: Cursor): DropObject {
  cursor.next();
  const temporary = cursor.takeOneOf('TEMPORARY', 'TEMP') !== undefined;
  const word = cursor.takeOneOf('FUNCTION', 'VARIABLE', 'VAR');
  const object = word === 'FUNCTION' ? 'function' : word ? 'variable' : relationOrDatabase(cursor);
  const head = {
    kind: 'dropObject',
    object,
    temporary,
    ifExists: ifExists(cursor),
    position: cursor.position,
  } as const;
  const names = cursor.list(qualifiedName);
  return { ...head, names, cascade: cursor.takeOneOf('CASCADE', 'RESTRICT', 'PURGE') === 'CASCADE' };
}

export function alter(cursor: Cursor): Statement {
  cursor.next();
  const object = relationOrDatabase(cursor);
  const head = { kind: 'alter', object, ifExists: ifExists(cursor), position: cursor.position } as const;
  const name = qualifiedName(cursor);
  const ofPartitions =
    object === 'table' && !head.ifExists ? optionalPartitionChange(cursor, name, head.position) : undefined;
  return ofPartitions ?? { ...head, name, changes: changes(cursor, object) };
}

/** COMMENT ON. */
export function comment(cursor: Cursor): Alter {
  cursor.expect('COMMENT', 'ON');
  const onColumn = cursor.take('COLUMN');
  const object = onColumn ? 'table' : relationOrDatabase(cursor);
  const position = cursor.position;
  const name = qualifiedName(cursor);
  cursor.expect('IS');
  const text = cursor.take('NULL') ? null : stringValue(cursor);
  if (!onColumn) return { kind: 'alter', object, name, changes: [{ kind: 'comment', comment: text }], position };
  const change: TableChange = { kind: 'alterColumn', column: name.at(-1) ?? '', comment: text };
  return { kind: 'alter', object, name: name.slice(0, -1), changes: [change], position };
}

function changes(cursor: Cursor, object: Alter['object']): TableChange[] {
  if (cursor.take('SET')) {
    cursor.expectOneOf('TBLPROPERTIES', 'DBPROPERTIES', 'PROPERTIES');
    return [{ kind: 'setProperties', properties: optionList(cursor) }];
  }
  if (cursor.take('UNSET')) {
    cursor.expectOneOf('TBLPROPERTIES', 'DBPROPERTIES', 'PROPERTIES');
    ifExists(cursor);
    return [{ kind: 'unsetProperties', keys: cursor.parenthesizedList(optionKey) }];
  }
  if (object === 'database') throw cursor.unexpected('SET or UNSET');
  if (cursor.take('RENAME', 'TO')) return [{ kind: 'rename', to: qualifiedName(cursor) }];
  if (object === 'table') return columnChanges(cursor);
  cursor.take('AS');
  return [{ kind: 'replaceQuery', ...queryWithText(cursor) }];
}

/** Spark lists columns after one keyword, and PostgreSQL repeats the keyword. Both are taken. */
function columnChanges(cursor: Cursor): TableChange[] {
  const keywords = ['ADD', 'DROP', 'RENAME', 'ALTER', 'CHANGE'] as const;
  let action = cursor.expectOneOf(...keywords);
  return cursor
    .list((): TableChange[] => {
      action = cursor.takeOneOf(...keywords) ?? action;
      if (['PARTITION', 'CONSTRAINT', 'PRIMARY'].includes(cursor.key)) {
        throw unsupportedFeature(`ALTER TABLE ${action} ${cursor.key}`).at(cursor.position);
      }
      cursor.takeOneOf('COLUMN', 'COLUMNS');
      if (action === 'RENAME') return [renameColumn(cursor)];
      if (action === 'CHANGE' && !COLUMN_ALTERATIONS.has(cursor.peek(1).key)) return redefineColumn(cursor);
      if (action === 'ALTER' || action === 'CHANGE') return [alterColumn(cursor)];
      const optional = action === 'DROP' && ifExists(cursor);
      const one = (): TableChange =>
        action === 'ADD'
          ? addColumn(cursor)
          : { kind: 'dropColumn', position: cursor.position, column: topLevelColumn(cursor), ifExists: optional };
      return cursor.at('(') ? cursor.parenthesizedList(one) : [one()];
    })
    .flat();
}

function topLevelColumn(cursor: Cursor): string {
  if (cursor.peek(1).key === '.') throw unsupportedFeature('Altering a field of a struct').at(cursor.position);
  return newName(cursor);
}

function place(cursor: Cursor): Readonly<{ first?: boolean; after?: string }> {
  if (cursor.take('FIRST')) return { first: true };
  return cursor.take('AFTER') ? { after: identifier(cursor) } : {};
}

function addColumn(cursor: Cursor): TableChange {
  const ifNotExists = cursor.take('IF', 'NOT', 'EXISTS');
  return {
    kind: 'addColumn',
    ifNotExists,
    position: cursor.position,
    column: columnDefinition(cursor),
    ...place(cursor),
  };
}

function renameColumn(cursor: Cursor): TableChange {
  const position = cursor.position;
  const column = topLevelColumn(cursor);
  cursor.expect('TO');
  return { kind: 'renameColumn', column, to: newName(cursor), position };
}

/** Hive's form: the old name, the new one and the type. */
function redefineColumn(cursor: Cursor): TableChange[] {
  const head = { position: cursor.position, column: topLevelColumn(cursor) };
  const [to, type] = [newName(cursor), dataType(cursor)];
  const described = cursor.take('COMMENT') ? { comment: stringValue(cursor) } : {};
  const altered: TableChange = { kind: 'alterColumn', ...head, type, ...described, ...place(cursor) };
  return to === head.column ? [altered] : [altered, { kind: 'renameColumn', ...head, to }];
}

function alterColumn(cursor: Cursor): ColumnChange {
  const change = { kind: 'alterColumn', position: cursor.position, column: topLevelColumn(cursor) } as const;
  if (cursor.take('TYPE') || cursor.take('SET', 'DATA', 'TYPE')) return { ...change, type: dataType(cursor) };
  if (cursor.take('COMMENT')) return { ...change, comment: stringValue(cursor) };
  if (cursor.take('SET', 'NOT', 'NULL')) return { ...change, nullable: false };
  if (cursor.take('DROP', 'NOT', 'NULL')) return { ...change, nullable: true };
  if (cursor.take('SET', 'DEFAULT')) return { ...change, default: defaultText(cursor) };
  if (cursor.take('DROP', 'DEFAULT')) return { ...change, default: null };
  if (cursor.at('FIRST') || cursor.at('AFTER')) return { ...change, ...place(cursor) };
  throw cursor.unexpected('TYPE, COMMENT, SET, DROP, FIRST or AFTER');
}
