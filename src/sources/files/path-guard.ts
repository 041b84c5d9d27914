import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { pathNotAllowed } from '../../errors/conditions/files.ts';
import { fixedPartOf } from './glob.ts';

/** Decides which files a query may touch. */
export class PathGuard {
  private readonly roots: readonly string[] | undefined;
  private readonly excluded: readonly string[];

  /** `roots` is undefined for paths that the operator gave. `excluded` are the data folder and the like. */
  constructor(roots: readonly string[] | undefined, excluded: readonly string[] = []) {
    this.roots = roots?.map((root) => followLinks(resolve(root)));
    this.excluded = excluded.map((path) => followLinks(resolve(path)));
  }

  /** A relative path starts at the first root. */
  absolute(path: string): string {
    if (path === '' || path.includes('\0')) throw pathNotAllowed(JSON.stringify(path), 'it is not a valid path');
    const local = path.replace(/^file:(\/\/)?/i, '');
    if (isUrl(local)) throw pathNotAllowed(path, 'only a Spark cluster can reach a URL, with SET engine = spark');
    return resolve(this.roots?.[0] ?? '.', local);
  }

  /** The real path, which is the one to open. A refusal is the same whether or not the path exists. */
  forReading(path: string): string {
    const real = followLinks(this.absolute(path));
    if (!this.isUnderRoot(real)) {
      throw pathNotAllowed(path, 'it is outside the folders given by --root');
    }
    if (this.isExcluded(real)) throw pathNotAllowed(path, "it belongs to the server's own data");
    return real;
  }

  /** A write may replace the whole folder, so the folder may not be a root or hold anything excluded. */
  forWriting(path: string): string {
    const real = this.forReading(path);
    if (this.roots?.some((root) => contains(real, root))) throw pathNotAllowed(path, 'it is or holds a --root folder');
    if (this.excluded.some((excluded) => contains(real, excluded))) {
      throw pathNotAllowed(path, "it holds the server's own data");
    }
    return real;
  }

  isUnderRoot(path: string): boolean {
    return this.roots?.some((root) => contains(root, path)) ?? true;
  }

  /** Whether an absolute path or pattern could take in anything excluded. */
  mayReachExcluded(pattern: string): boolean {
    const fixed = followLinks(fixedPartOf(pattern));
    return this.excluded.some((excluded) => contains(excluded, fixed) || contains(fixed, excluded));
  }

  isExcluded(realPath: string): boolean {
    return this.excluded.some((excluded) => contains(excluded, realPath));
  }
}

/** A path with a scheme other than `file`, which is never on this machine. */
export function isUrl(path: string): boolean {
  return /^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(path);
}

export function contains(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Resolves the links in as much of the path as exists. */
function followLinks(path: string): string {
  const missing: string[] = [];
  for (let existing = path; ; existing = dirname(existing)) {
    try {
      return join(realpathSync.native(existing), missing.reverse().join(sep));
    } catch {
      if (isLink(existing)) throw pathNotAllowed(path, 'it passes through a broken link');
      if (existing === dirname(existing)) return path;
      missing.push(basename(existing));
    }
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}
