// When the rows of CACHE TABLE, or of a DataFrame's `cache()`, may stand for their query.
import type { CacheBasis } from '../catalog/definitions.ts';
import { versionOf } from '../catalog/snapshot.ts';
import { isUrl } from '../sources/files/path-guard.ts';
import type { Run } from './run.ts';

/** The absolute paths and globs that the queries which `run` has analyzed read here. */
export function pathsReadBy({ session, used, paths: named }: Run): string[] {
  const locations = [...used.values()].flatMap(({ definition }) =>
    definition.kind === 'table' && definition.location ? [definition.location.path] : [],
  );
  const paths = [...named, ...locations].filter((path) => !isUrl(path));
  return [...new Set(paths.map((path) => session.engine.guard.absolute(path)))];
}

/** All that `run` has read. `fileChanges` is their count from before it began to. */
export function basisOf(run: Run, fileChanges: number): CacheBasis {
  return {
    objects: [...run.used].map(([key, entry]) => [key, versionOf(entry)]),
    paths: pathsReadBy(run),
    fileChanges,
    variables: run.resolver.usesVariables ? [...run.session.variables.values()] : undefined,
  };
}

export function isUnchanged({ objects, paths, fileChanges, variables }: CacheBasis, run: Run): boolean {
  const { session, transaction } = run;
  const current = [...session.variables.values()];
  if (variables?.some((variable, i) => variable !== current[i])) return false;
  if (session.engine.fileChanges.anySince(fileChanges, paths)) return false;
  return objects.every(([key, version]) => {
    const entry = transaction.get(key);
    return entry !== undefined && versionOf(entry) === version;
  });
}

/** A run that reads cached rows depends on all that they do. */
export function dependOn({ objects, paths, variables }: CacheBasis, run: Run): void {
  for (const [key] of objects) {
    const entry = run.transaction.get(key);
    if (entry) run.used.set(key, entry);
  }
  for (const path of paths) run.paths.add(path);
  run.resolver.usesVariables ||= variables !== undefined;
}
