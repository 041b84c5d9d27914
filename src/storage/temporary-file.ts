import { randomUUID } from 'node:crypto';
import { openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SqlError } from '../errors/sql-error.ts';

/** The descriptor of a new file. It loses its name at once, so the system takes it back even if the process is killed. */
export function openTemporaryFile(purpose: string): number {
  const path = join(tmpdir(), `firesteel-${purpose}-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

/** Runs `action`, and turns a failure of the file system into the error that `failed` makes of its cause. */
export function onDisk<Result>(action: () => Result, failed: (cause: string) => SqlError): Result {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof SqlError) throw thrown;
    const { code, message } = thrown as NodeJS.ErrnoException;
    throw failed(code ?? message);
  }
}
