import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Options } from '../../plan/unresolved/node.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { ConnectionStatement } from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { integer } from '../expressions/numbers.ts';
import { endsItem, identifier, isName, nameList, qualifiedName } from '../names.ts';
import { query } from '../queries/query.ts';
import { optionValue } from './clauses.ts';

const CURSOR_WORDS = ['BINARY', 'INSENSITIVE', 'ASENSITIVE', 'NO', 'SCROLL'];
const BACKWARD_FETCHES = ['PRIOR', 'FIRST', 'LAST', 'ABSOLUTE', 'RELATIVE', 'BACKWARD', '-'];
const DISCARDED = { ALL: 'all', PLANS: 'plans', SEQUENCES: 'sequences', TEMP: 'temp', TEMPORARY: 'temp' } as const;

/** After DECLARE, where a variable is the other choice. */
export function atCursorDeclaration(cursor: Cursor): boolean {
  let ahead = 1;
  while (CURSOR_WORDS.includes(cursor.peek(ahead).key)) ahead++;
  return cursor.peek(ahead).key === 'CURSOR';
}

export function declareCursor(cursor: Cursor): ConnectionStatement {
  const name = identifier(cursor);
  let binary = false;
  while (!cursor.take('CURSOR')) binary = cursor.next().key === 'BINARY' || binary;
  const hold = !cursor.take('WITHOUT', 'HOLD') && cursor.take('WITH', 'HOLD');
  cursor.expect('FOR');
  return { kind: 'declareCursor', name, binary, hold, query: query(cursor) };
}

export function fetch(cursor: Cursor): ConnectionStatement {
  const move = cursor.next().key === 'MOVE';
  if (BACKWARD_FETCHES.includes(cursor.key) && !endsItem(cursor.peek(1))) {
    throw unsupportedFeature('Moving a cursor other than forward').at(cursor.position);
  }
  if (!endsItem(cursor.peek(1))) cursor.takeOneOf('NEXT', 'FORWARD');
  const count = cursor.take('ALL') ? 'all' : cursor.peek().kind === 'number' ? integer(cursor) : 1;
  cursor.takeOneOf('FROM', 'IN');
  return { kind: 'fetch', move, count, name: identifier(cursor) };
}

/** CLOSE, DEALLOCATE, DISCARD and UNLISTEN. */
export function closeOrDiscard(cursor: Cursor): ConnectionStatement {
  const { key } = cursor.next();
  if (key === 'DISCARD') {
    return { kind: 'discard', what: DISCARDED[cursor.expectOneOf('ALL', 'PLANS', 'SEQUENCES', 'TEMP', 'TEMPORARY')] };
  }
  if (key === 'DEALLOCATE' && isName(cursor.peek(1))) cursor.take('PREPARE');
  const name = cursor.takeOneOf('ALL', '*') ? undefined : identifier(cursor);
  return key === 'UNLISTEN' ? { kind: 'unlisten' } : { kind: key === 'CLOSE' ? 'closeCursor' : 'deallocate', name };
}

export function copy(cursor: Cursor): ConnectionStatement {
  cursor.next();
  if (cursor.at('(')) return copyOut(cursor, cursor.parenthesized(query));
  const position = cursor.position;
  const table = qualifiedName(cursor);
  const columns = cursor.at('(') ? nameList(cursor) : undefined;
  if (cursor.take('FROM')) return { kind: 'copyIn', table, columns, options: copyOptions(cursor, 'STDIN'), position };
  const input: Relation = { kind: 'table', name: table, position };
  const expressions = columns?.map((column): Expression => ({ kind: 'attribute', name: [column] }));
  return copyOut(cursor, expressions ? { kind: 'project', input, expressions } : input);
}

function copyOut(cursor: Cursor, rows: Relation): ConnectionStatement {
  cursor.expect('TO');
  return { kind: 'copyOut', query: rows, options: copyOptions(cursor, 'STDOUT') };
}

/** Both the list in parentheses and the older run of keywords. A list of columns has commas between its names. */
function copyOptions(cursor: Cursor, stream: string): Options {
  if (!cursor.take(stream)) throw unsupportedFeature(`COPY other than with ${stream}`).at(cursor.position);
  cursor.take('WITH');
  if (cursor.at('(')) return cursor.parenthesizedList(() => [identifier(cursor).toLowerCase(), copyValue(cursor)]);
  const options: [string, string][] = [];
  while (!cursor.atStatementEnd) {
    const word = cursor.expectOneOf('BINARY', 'CSV', 'HEADER', 'DELIMITER', 'NULL', 'QUOTE', 'ESCAPE', 'ENCODING');
    const name = word.toLowerCase();
    if (word === 'BINARY' || word === 'CSV') options.push(['format', name]);
    else if (word === 'HEADER') options.push([name, 'true']);
    else {
      cursor.take('AS');
      options.push([name, optionValue(cursor)]);
    }
  }
  return options;
}

function copyValue(cursor: Cursor): string {
  if (endsItem(cursor.peek())) return 'true';
  if (cursor.at('(')) return nameList(cursor).join(',');
  return cursor.takeOneOf('*') ?? optionValue(cursor);
}
