import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { taskWriteFailed } from '../../errors/conditions/files.ts';
import { describeFault, type InputFile } from './input-file.ts';

/**
 * Temporary files for uploads and for unpacked or re-encoded text. Each is unlinked as soon as it is open, so none
 * outlives the process. Workers share the descriptors, but only the main thread may open them.
 */
export class Spools {
  private readonly descriptors: number[] = [];

  get isEmpty(): boolean {
    return this.descriptors.length === 0;
  }

  create(): number {
    const path = join(tmpdir(), `firesteel-${randomUUID()}`);
    try {
      const descriptor = openSync(path, 'wx+', 0o600);
      this.descriptors.push(descriptor);
      unlinkSync(path);
      return descriptor;
    } catch (thrown) {
      throw taskWriteFailed(`a temporary file in ${tmpdir()}`, describeFault(thrown));
    }
  }

  close(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }
}

export function spooledFile(name: string, descriptor: number): InputFile {
  return { name, location: descriptor, size: fstatSync(descriptor).size, modified: 0 };
}
