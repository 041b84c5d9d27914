import { fixedPartOf } from '../sources/files/glob.ts';
import { contains } from '../sources/files/path-guard.ts';

const MAX_PATHS = 10_000;

/** The paths that this server has written to, or was told to refresh. Files are outside transactions, and so is this. */
export class FileChanges {
  count = 0;
  /** The `count` after each path's last change, oldest first. */
  readonly #latest = new Map<string, number>();
  /** Changes up to this one are no longer listed, so they may have been to any path. */
  #forgotten = 0;

  /** `pattern` is absolute. */
  note(pattern: string): void {
    const path = fixedPartOf(pattern);
    this.#latest.delete(path);
    this.#latest.set(path, ++this.count);
    if (this.#latest.size <= MAX_PATHS) return;
    const [[oldest, count]] = this.#latest;
    this.#latest.delete(oldest);
    this.#forgotten = count;
  }

  anySince(count: number, patterns: readonly string[]): boolean {
    if (count === this.count || patterns.length === 0) return false;
    if (count < this.#forgotten) return true;
    const paths = patterns.map(fixedPartOf);
    for (const [changed, at] of this.#latest) {
      if (at > count && paths.some((path) => contains(path, changed) || contains(changed, path))) return true;
    }
    return false;
  }
}
