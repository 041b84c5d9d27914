import { isAbsolute, relative, resolve, sep } from 'node:path';
import { pathNotAllowed } from '../errors/conditions/files.ts';
import { invalidConfiguration } from '../errors/conditions/server.ts';
import { expandBraces } from '../sources/files/glob.ts';
import { contains, isUrl } from '../sources/files/path-guard.ts';

/** Makes Spark take a file's name as it stands, and not as a pattern. */
export function literalPath(path: string): string {
  return path.replace(/[\\*?[\]{}]/g, '\\$&');
}

/** Where the cluster finds this machine's folders. */
export class PathMap {
  /** Longest first. */
  readonly #prefixes: readonly Readonly<{ here: string; there: string }>[];

  /** Each mapping is `HERE=THERE`. */
  constructor(mappings: readonly string[]) {
    this.#prefixes = mappings
      .map((mapping) => {
        const [, here, there = ''] = /^([^=]+)=(.+)$/.exec(mapping) ?? [];
        if (here && (isAbsolute(there) || there.includes(':/'))) return { here: resolve(here), there };
        throw invalidConfiguration(
          '--spark-path-map takes a folder and its place on the cluster: /data=s3a://lake/data',
        );
      })
      .sort((a, b) => b.here.length - a.here.length);
  }

  /** Whether an absolute path or pattern lies under a mapped folder. */
  covers(path: string): boolean {
    if (!this.#prefixes.some(({ here }) => contains(here, path))) return false;
    const climbs = (choice: string): boolean => choice.split(sep).includes('..');
    if (path.includes('\\') || expandBraces(path).some(climbs))
      throw pathNotAllowed(path, 'it may leave its mapped folder');
    return true;
  }

  /** An unmapped path is taken to be the same file there, whatever the cluster's default file system. */
  onCluster(path: string): string {
    if (isUrl(path)) return path;
    const prefix = this.#prefixes.find(({ here }) => contains(here, path));
    if (!prefix) return `file:${path}`;
    const rest = relative(prefix.here, path);
    return rest === '' ? prefix.there : `${prefix.there.replace(/\/$/, '')}/${rest}`;
  }
}
