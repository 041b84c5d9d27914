import type { Explain, Statement } from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { dataType } from '../data-types.ts';
import { expression, namedExpression } from '../expressions/operators.ts';
import { endsItem, identifier, isName, qualifiedName } from '../names.ts';
import { optionalWith, query, startsQuery } from '../queries/query.ts';
import { alter, comment, drop } from './alter.ts';
import { ifExists, optionalPartition, optionList, optionValue, queryWithText } from './clauses.ts';
import { atCursorDeclaration, closeOrDiscard, copy, declareCursor, fetch } from './connection.ts';
import { create } from './create.ts';
import { repairTable } from './partitions.ts';
import { reset, set } from './settings.ts';
import { describe, show } from './show.ts';
import { transactionControl } from './transactions.ts';
import { declareVariable } from './variables.ts';
import { deleteFrom, insert, merge, truncate, update } from './write.ts';

type Rule = (cursor: Cursor) => Statement;

const EXPLAIN_MODES = new Map<string, Explain['mode']>([
  ['EXTENDED', 'extended'],
  ['VERBOSE', 'extended'],
  ['COST', 'extended'],
  ['FORMATTED', 'simple'],
  ['CODEGEN', 'codegen'],
  ['ANALYZE', 'analyze'],
]);

/** By a statement's first word. */
const RULES: ReadonlyMap<string, Rule> = new Map(
  Object.entries<Rule>({
    'SELECT WITH FROM TABLE VALUES ( INSERT MERGE': queryOrWrite,
    'CREATE REPLACE': create,
    ALTER: alter,
    COMMENT: comment,
    DROP: drop,
    UPDATE: update,
    DELETE: deleteFrom,
    TRUNCATE: truncate,
    SHOW: show,
    'DESCRIBE DESC': describe,
    EXPLAIN: explain,
    USE: use,
    SET: set,
    RESET: reset,
    DECLARE: declare,
    EXECUTE: execute,
    'CACHE UNCACHE CLEAR': cache,
    'REFRESH ANALYZE': refresh,
    'MSCK REPAIR': repairTable,
    'BEGIN START COMMIT END ROLLBACK ABORT SAVEPOINT RELEASE': transactionControl,
    PREPARE: prepare,
    'FETCH MOVE': fetch,
    'CLOSE DEALLOCATE DISCARD UNLISTEN': closeOrDiscard,
    COPY: copy,
  }).flatMap(([words, rule]) => words.split(' ').map((word) => [word, rule] as const)),
);

export function statement(cursor: Cursor): Statement {
  const rule = RULES.get(cursor.key);
  if (!rule) throw cursor.unexpected('a statement');
  return rule(cursor);
}

function queryOrWrite(cursor: Cursor): Statement {
  if (!atWrite(cursor)) return { kind: 'query', query: query(cursor) };
  const under = optionalWith(cursor);
  return (cursor.at('INSERT') ? insert : merge)(cursor, under);
}

/** Whether INSERT or MERGE comes next, or right after a WITH clause. */
function atWrite(cursor: Cursor): boolean {
  let ahead = 0;
  if (cursor.at('WITH')) {
    // The clause ends at the first parentheses that are neither a list of columns nor followed by another table.
    do {
      while (cursor.peek(ahead).key !== '(' && cursor.peek(ahead).kind !== 'end') ahead++;
      ahead = cursor.pastParentheses(ahead);
    } while ([',', '(', 'AS', 'MAX'].includes(cursor.peek(ahead).key));
  }
  return ['INSERT', 'MERGE'].includes(cursor.peek(ahead).key);
}

/** Spark's one mode, or PostgreSQL's words or list of options. */
function explain(cursor: Cursor): Explain {
  cursor.next();
  const words: string[] = [];
  while (EXPLAIN_MODES.has(cursor.key)) words.push(cursor.next().key);
  if (cursor.at('(') && !startsQuery(cursor, 1)) {
    cursor.parenthesizedList(() => {
      const word = identifier(cursor).toUpperCase();
      if (endsItem(cursor.peek()) || !/^(false|off|0)$/i.test(optionValue(cursor))) words.push(word);
    });
  }
  const modes = words.flatMap((word) => EXPLAIN_MODES.get(word) ?? []);
  return {
    kind: 'explain',
    mode: modes.includes('analyze') ? 'analyze' : (modes[0] ?? 'simple'),
    statement: statement(cursor),
  };
}

function use(cursor: Cursor): Statement {
  cursor.next();
  const word = isName(cursor.peek(1)) ? cursor.takeOneOf('DATABASE', 'SCHEMA', 'NAMESPACE', 'CATALOG') : undefined;
  return { kind: 'use', catalog: word === 'CATALOG', position: cursor.position, name: qualifiedName(cursor) };
}

function declare(cursor: Cursor): Statement {
  cursor.next();
  return atCursorDeclaration(cursor) ? declareCursor(cursor) : declareVariable(cursor);
}

function prepare(cursor: Cursor): Statement {
  cursor.next();
  const name = identifier(cursor);
  const types = cursor.at('(') ? cursor.parenthesizedList(dataType) : [];
  cursor.expect('AS');
  return { kind: 'prepare', name, types, statement: statement(cursor) };
}

function execute(cursor: Cursor): Statement {
  cursor.next();
  if (!cursor.take('IMMEDIATE')) {
    return {
      kind: 'executePrepared',
      name: identifier(cursor),
      args: cursor.at('(') ? cursor.arguments(expression) : [],
    };
  }
  const text = expression(cursor);
  const into = cursor.take('INTO') ? cursor.list(qualifiedName) : undefined;
  if (!cursor.take('USING')) return { kind: 'executeImmediate', text, into, args: [] };
  const enclosed = cursor.at('(') && !startsQuery(cursor, 1) && cursor.peek(cursor.pastParentheses()).key !== ',';
  const args = enclosed ? cursor.parenthesizedList(namedExpression) : cursor.list(namedExpression);
  return { kind: 'executeImmediate', text, into, args };
}

function cache(cursor: Cursor): Statement {
  if (cursor.take('CLEAR', 'CACHE')) return { kind: 'uncache' };
  if (cursor.take('UNCACHE', 'TABLE')) {
    return { kind: 'uncache', ifExists: ifExists(cursor), position: cursor.position, name: qualifiedName(cursor) };
  }
  cursor.expect('CACHE');
  const lazy = cursor.take('LAZY');
  cursor.expect('TABLE');
  const head = { kind: 'cache', lazy, position: cursor.position, name: qualifiedName(cursor) } as const;
  if (cursor.take('OPTIONS')) optionList(cursor);
  return cursor.take('AS') || !cursor.atStatementEnd ? { ...head, ...queryWithText(cursor) } : head;
}

/** Statistics are always kept, so what ANALYZE asks for makes no difference. */
function refresh(cursor: Cursor): Statement {
  const analyze = cursor.next().key === 'ANALYZE';
  if (!analyze && isName(cursor.peek(1)) && cursor.take('FUNCTION'))
    return { kind: 'refreshFunction', position: cursor.position, name: qualifiedName(cursor) };
  const all = cursor.take('TABLES');
  if (all && cursor.takeOneOf('FROM', 'IN')) qualifiedName(cursor);
  else cursor.take('TABLE');
  const position = cursor.position;
  const name = !all && isName(cursor.peek()) ? qualifiedName(cursor) : undefined;
  const path = cursor.peek().kind === 'string' ? cursor.next().value : undefined;
  optionalPartition(cursor);
  if (analyze && cursor.take('COMPUTE', 'STATISTICS')) {
    if (cursor.take('FOR', 'COLUMNS')) cursor.list(qualifiedName);
    else if (!cursor.take('NOSCAN')) cursor.take('FOR', 'ALL', 'COLUMNS');
  }
  return { kind: 'refresh', name, path, analyze, position };
}
