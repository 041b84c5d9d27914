import { types } from 'node:util';
import { udfThrew, udfUnavailableApi, udfUnknownName, udfWrongResult } from '../../errors/conditions/udf.ts';
import { SqlError } from '../../errors/sql-error.ts';

const MAX_SHOWN = 60;
const MAX_MESSAGE = 2000;

/** A result that does not fit the declared type. The message completes "The function returned …". */
export class Mismatch extends Error {}

export function mismatch(value: unknown, expected: string): Mismatch {
  return new Mismatch(`${describeValue(value)} where ${expected} is expected`);
}

export function describeFailure(name: string, thrown: unknown): SqlError {
  try {
    if (thrown instanceof SqlError) return thrown;
    if (thrown instanceof Mismatch) return udfWrongResult(name, thrown.message);
    const text = textOf(thrown).slice(0, MAX_MESSAGE);
    const [, variable] = /^ReferenceError: (\S+) is not defined$/.exec(text) ?? [];
    if (variable === undefined) return udfThrew(name, text);
    const isNodeApi = variable === 'require' || variable in globalThis;
    return isNodeApi ? udfUnavailableApi(name, variable) : udfUnknownName(name, variable);
  } catch {
    return udfThrew(name, 'a value that cannot be shown');
  }
}

function textOf(thrown: unknown): string {
  const text = String(thrown);
  return text === '[object Object]' ? JSON.stringify(thrown) : text;
}

function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the string ${JSON.stringify(value.slice(0, MAX_SHOWN))}`;
  if (typeof value === 'function') return 'a function';
  if (value === null || value === undefined) return String(value);
  if (typeof value !== 'object') return `the ${typeof value} ${String(value).slice(0, MAX_SHOWN)}`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (types.isPromise(value)) return 'a promise (a function cannot be async)';
  return types.isDate(value) ? `the date ${value.toJSON() ?? 'Invalid Date'}` : 'an object';
}
