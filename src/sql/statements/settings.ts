import { invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { ResetSetting, Statement } from '../../plan/unresolved/statement.ts';
import { formatOffset } from '../../runtime/datetime/zone.ts';
import { fromZoneSetting } from '../../runtime/postgres/zones.ts';
import type { Cursor } from '../cursor.ts';
import { optionalInterval } from '../expressions/intervals.ts';
import { isName } from '../names.ts';
import { optionValue } from './clauses.ts';
import { transactionModes } from './transactions.ts';
import { setVariables } from './variables.ts';

/** PostgreSQL's settings that are spelled with keywords. */
const SPELLED_SETTINGS: readonly (readonly [readonly string[], string])[] = [
  [['TIME', 'ZONE'], 'TimeZone'],
  [['TRANSACTION', 'ISOLATION', 'LEVEL'], 'transaction_isolation'],
  [['SESSION', 'AUTHORIZATION'], 'session_authorization'],
  [['NAMES'], 'client_encoding'],
];

function spelledSetting(cursor: Cursor): string | undefined {
  return SPELLED_SETTINGS.find(([words]) => cursor.take(...words))?.[1];
}

/** Undefined for ALL. Spark's keys may hold digits, colons and hyphens, so a key is whatever has no space in it. */
export function settingName(cursor: Cursor): string | undefined {
  if (cursor.take('ALL')) return undefined;
  const spelled = spelledSetting(cursor);
  if (spelled) return spelled;
  if (!isName(cursor.peek())) throw cursor.unexpected('the name of a setting');
  let name = cursor.next().value;
  while (!cursor.atStatementEnd && !cursor.key.includes('=') && cursor.position === cursor.peek(-1).end) {
    name += cursor.next().value;
  }
  return name;
}

export function reset(cursor: Cursor): ResetSetting {
  const position = cursor.next().end;
  return { kind: 'reset', name: cursor.atStatementEnd ? undefined : settingName(cursor), position };
}

export function set(cursor: Cursor): Statement {
  cursor.next();
  if (cursor.atStatementEnd) return { kind: 'set' };
  if (cursor.take('-', 'V')) return { kind: 'set', verbose: true };
  const isKeyword = cursor.peek(1).start > cursor.peek().end && !['=', 'TO'].includes(cursor.peek(1).key);
  if (isKeyword && cursor.takeOneOf('VARIABLE', 'VAR')) return setVariables(cursor);
  if (isKeyword && cursor.take('CATALOG')) return { kind: 'use', catalog: true, name: [optionValue(cursor)] };
  if (isKeyword && cursor.take('SCHEMA')) return { kind: 'use', name: [optionValue(cursor)] };
  const session = cursor.take('SESSION', 'CHARACTERISTICS', 'AS', 'TRANSACTION');
  if (session || (isKeyword && cursor.take('TRANSACTION'))) {
    return { kind: 'setTransaction', session, ...transactionModes(cursor) };
  }
  const local = isKeyword && !cursor.at('SESSION', 'AUTHORIZATION') && cursor.takeOneOf('LOCAL', 'SESSION') === 'LOCAL';
  const head = { kind: 'set', local, position: cursor.position } as const;
  if (cursor.take('TIME', 'ZONE')) return { ...head, name: 'TimeZone', value: timeZone(cursor) };
  if (cursor.at('ROLE') && ['word', 'quoted', 'string'].includes(cursor.peek(1).kind) && cursor.peek(1).key !== 'TO') {
    cursor.next();
    const { kind, value } = cursor.next();
    return { ...head, name: 'role', value: kind === 'word' ? value.toLowerCase() : value };
  }
  const spelled = spelledSetting(cursor);
  if (spelled) return { ...head, name: spelled, value: settingValue(cursor) };
  const name = settingName(cursor);
  if (cursor.atStatementEnd) return { ...head, name };
  cursor.expectOneOf('=', 'TO');
  const value = settingValue(cursor);
  return { ...head, name, value: value && name?.toLowerCase() === 'timezone' ? zoneName(cursor, value) : value };
}

/** PostgreSQL's list of strings, numbers and words, or else Spark's raw text to the end of the statement. */
function settingValue(cursor: Cursor): string | null {
  const start = cursor.position;
  const tokens = [];
  while (!cursor.atStatementEnd) tokens.push(cursor.next());
  if (tokens.length === 1 && tokens[0].key === 'DEFAULT') return null;
  const isList = tokens.every(({ kind, key }, i) => (i % 2 ? key === ',' : kind !== 'symbol'));
  if (!isList || tokens.every(({ kind }) => kind !== 'string' && kind !== 'quoted')) return cursor.textSince(start);
  return tokens.map(({ value }, i) => (i % 2 ? ', ' : value)).join('');
}

function timeZone(cursor: Cursor): string | null {
  if (cursor.takeOneOf('LOCAL', 'DEFAULT')) return null;
  const position = cursor.position;
  const seconds = offsetSeconds(cursor);
  if (seconds === undefined) return zoneName(cursor, optionValue(cursor));
  if (!Number.isInteger(seconds)) throw invalidSyntax("A zone's offset is a whole number of seconds").at(position);
  return formatOffset(seconds);
}

function zoneName(cursor: Cursor, written: string): string {
  return cursor.postgres ? fromZoneSetting(written) : written;
}

/** An interval, or a number of hours. */
function offsetSeconds(cursor: Cursor): number | undefined {
  if (cursor.peek(cursor.at('-') ? 1 : 0).kind === 'number') return Number(optionValue(cursor)) * 3600;
  if (!cursor.at('INTERVAL')) return undefined;
  const interval = optionalInterval(cursor);
  if (interval?.kind !== 'literal' || interval.type.kind === 'yearMonthInterval') return Number.NaN;
  return Number(interval.text?.replace(/^0 0 /, '')) / 1e6;
}
