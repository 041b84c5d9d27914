import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { TransactionControl, TransactionModes } from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { identifier, isName } from '../names.ts';

const ISOLATION_LEVELS = ['SERIALIZABLE', 'REPEATABLE READ', 'READ COMMITTED', 'READ UNCOMMITTED'];

export function transactionModes(cursor: Cursor): TransactionModes {
  let modes: TransactionModes = {};
  while (!cursor.atStatementEnd) {
    if (cursor.take('ISOLATION', 'LEVEL')) {
      const level = ISOLATION_LEVELS.find((words) => cursor.take(...words.split(' ')));
      if (!level) throw cursor.unexpected('an isolation level');
      modes = { ...modes, isolation: level.toLowerCase() };
    } else if (cursor.take('READ')) modes = { ...modes, readOnly: cursor.expectOneOf('ONLY', 'WRITE') === 'ONLY' };
    else if (!cursor.takeOneOf(',', 'DEFERRABLE') && !cursor.take('NOT', 'DEFERRABLE')) throw cursor.unexpected();
  }
  return modes;
}

export function transactionControl(cursor: Cursor): TransactionControl {
  const { key, start } = cursor.next();
  if (key === 'SAVEPOINT') return { kind: 'savepoint', name: identifier(cursor) };
  if (key === 'RELEASE') return { kind: 'release', name: savepointName(cursor) };
  if (key === 'START') cursor.expect('TRANSACTION');
  else cursor.takeOneOf('WORK', 'TRANSACTION');
  if (key === 'BEGIN' && ['DECLARE', 'SELECT', 'ATOMIC', 'SET'].includes(cursor.key)) {
    throw unsupportedFeature('A script between BEGIN and END').at(start);
  }
  if (key === 'BEGIN' || key === 'START') return { kind: 'begin', ...transactionModes(cursor) };
  if (key === 'ROLLBACK' && cursor.take('TO')) return { kind: 'rollbackTo', name: savepointName(cursor) };
  const chain = !cursor.take('AND', 'NO', 'CHAIN') && cursor.take('AND', 'CHAIN');
  return { kind: key === 'COMMIT' || key === 'END' ? 'commit' : 'rollback', chain };
}

function savepointName(cursor: Cursor): string {
  if (isName(cursor.peek(1))) cursor.take('SAVEPOINT');
  return identifier(cursor);
}
