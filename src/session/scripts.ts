import type { ScriptDefinition } from '../catalog/definitions.ts';
import type { ScriptHost } from '../plan/expr.ts';
import type { JavaScriptFunction } from '../plan/unresolved/script.ts';
import { type DataType, field, structType } from '../types/data-type.ts';
import type { Run } from './run.ts';
import { findSetting, millisecondsOf } from './settings/table.ts';

const hosts = new WeakMap<Run, ScriptHost>();
let statements = 0;

export function functionOf({
  parameters,
  untyped,
  returns,
  returnsTable,
  body,
  deterministic,
}: ScriptDefinition): JavaScriptFunction {
  const columns = returnsTable?.map(({ name, type, nullable }) => field(name, type, nullable));
  return {
    form: body.form,
    source: body.text,
    parameters: untyped ? undefined : parameters,
    returns: columns ? structType(columns) : (returns as DataType),
    deterministic,
  };
}

/** Under what a statement's JavaScript runs. Any user may lower a limit, and only an admin may raise it. */
export function scriptHostOf(run: Run): ScriptHost {
  const { user, role, settings } = run.session;
  const limit = (name: string, read: (text: string) => number): number =>
    Math.min(
      read(settings.get(name) as string),
      role === 'admin' ? Infinity : read(findSetting(name)?.default as string),
    );
  const host = hosts.get(run) ?? {
    user,
    statement: ++statements,
    timeoutMs: limit('firesteel.udf.timeout', millisecondsOf),
    memoryMegabytes: limit('firesteel.udf.memoryMegabytes', Number),
  };
  hosts.set(run, host);
  // A cached plan would carry this statement's number, and with it the function's globals, into the next.
  run.isOneOff = true;
  return host;
}
