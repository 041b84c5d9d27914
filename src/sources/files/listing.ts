import type { Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join, parse, relative, sep } from 'node:path';
import { pathNotFound } from '../../errors/conditions/files.ts';
import { invalidOptions } from '../../errors/conditions/formats.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import type { Work } from '../../executor/work.ts';
import { parseTimestamp } from '../../runtime/datetime/text.ts';
import { zoneOf } from '../../runtime/datetime/zone.ts';
import type { FormatOptions } from '../../runtime/format-options.ts';
import { restoreInterrupted, targetOfBackup } from './commit.ts';
import { expandBraces, hasWildcard, nameMatcher } from './glob.ts';
import { type InputFile, readFailure } from './input-file.ts';
import { contains, type PathGuard } from './path-guard.ts';
import { completeChanges } from './pending.ts';
import { tableFormatOf } from './table-formats.ts';

/** `folders` are the `key=value` folders between the path that was asked for and the file. */
export type ListedFile = Readonly<{ file: InputFile; folders: readonly string[] }>;

const MAX_ENTRIES = 500_000;
const MAX_GLOB_DEPTH = 32;

/** Finds the data files that paths, folders and globs name. Every link on the way passes the guard. */
export class Listing {
  readonly files: ListedFile[] = [];
  /** Folders that Spark's reader does not enter. */
  readonly skipped: string[] = [];
  /** Folders that belong to a table format such as Delta Lake. */
  readonly managed: Readonly<{ name: string; format: string }>[] = [];
  private readonly guard: PathGuard;
  private readonly work: Work;
  private readonly options: FormatOptions;
  private readonly detect: boolean;
  private readonly accepts: (name: string, stats: Stats) => boolean;
  private readonly completed = new Set<string>();
  private entries = 0;

  constructor(guard: PathGuard, options: FormatOptions, detect: boolean, work: Work) {
    this.guard = guard;
    this.options = options;
    this.detect = detect;
    this.work = work;
    this.accepts = fileFilter(options);
  }

  async add(written: string): Promise<void> {
    const path = this.guard.absolute(written);
    try {
      const literal = !hasWildcard(path) || (await this.statOf(path, true).catch(() => undefined));
      const matches = literal ? [path] : await this.glob(path);
      const found = await Promise.all(matches.map((match) => this.statOf(match, true)));
      if (!found.some(Boolean)) throw pathNotFound(written);
      for (const [i, match] of matches.entries()) {
        if (found[i]) await this.visit(match, literal ? written : match, this.foldersAbove(match, found[i], path), []);
      }
    } catch (thrown) {
      throw readFailure({ name: written }, thrown);
    }
  }

  private async statOf(path: string, restore = false): Promise<Stats | undefined> {
    const real = this.guard.forReading(path);
    await completeChanges(real, this.guard, this.completed);
    if (restore) restoreInterrupted(real);
    return stat(real).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
      return undefined;
    });
  }

  private async children(folder: string): Promise<string[]> {
    this.work.throwIfCanceled();
    const real = this.guard.forReading(folder);
    await completeChanges(real, this.guard, this.completed);
    const names = await readdir(real);
    this.entries += names.length;
    if (this.entries > MAX_ENTRIES)
      throw limitExceeded('The number of files under the paths of one table', MAX_ENTRIES);
    const restored = names
      .flatMap((name) => targetOfBackup(name) ?? [])
      .filter((name) => restoreInterrupted(join(real, name)));
    return [...names, ...restored].filter((name) => !isHidden(name) && !this.guard.isExcluded(join(real, name))).sort();
  }

  private async glob(pattern: string): Promise<string[]> {
    const matches = new Set<string>();
    for (const alternative of expandBraces(pattern)) {
      const { root } = parse(alternative);
      let paths = [root];
      for (const segment of alternative.slice(root.length).split(sep)) {
        const next: string[] = [];
        if (!hasWildcard(segment)) for (const path of paths) next.push(join(path, segment));
        else for (const path of paths) await this.matchSegment(path, segment, next, 0);
        paths = next;
      }
      for (const path of paths) matches.add(path);
    }
    return [...matches].sort();
  }

  /** A segment of two stars is any number of folders, none included. */
  private async matchSegment(folder: string, segment: string, into: string[], depth: number): Promise<void> {
    if (depth > MAX_GLOB_DEPTH || !(await this.statOf(folder))?.isDirectory()) return;
    const matches = nameMatcher(segment);
    if (segment === '**') into.push(folder);
    for (const name of await this.children(folder)) {
      if (segment === '**') await this.matchSegment(join(folder, name), segment, into, depth + 1);
      else if (matches(name)) into.push(join(folder, name));
    }
  }

  /** Partition folders count from `basePath`, or in a detected glob from its first wildcard. */
  private foldersAbove(match: string, stats: Stats, pattern: string): string[] {
    const option = this.options.text('basePath');
    const fixed = pattern.split(sep).findIndex(hasWildcard);
    const implied = this.detect && match !== pattern ? pattern.split(sep).slice(0, fixed).join(sep) : undefined;
    const base = option === undefined ? implied : this.guard.absolute(option);
    if (base === undefined) return [];
    if (!contains(base, match)) throw invalidOptions(`basePath ${option} does not hold ${match}`);
    const folders = relative(base, match).split(sep);
    return (stats.isFile() ? folders.slice(0, -1) : folders).filter(isPartitionFolder);
  }

  private async visit(
    path: string,
    name: string,
    folders: readonly string[],
    ancestors: readonly string[],
  ): Promise<void> {
    const location = this.guard.forReading(path);
    const stats = await stat(location);
    if (stats.isFile() && this.accepts(basename(path), stats)) {
      this.files.push({ file: { name, location, size: stats.size, modified: stats.mtimeMs }, folders });
    }
    if (!stats.isDirectory() || ancestors.includes(location)) return;
    const recursive = this.options.flag('recursiveFileLookup');
    const own = basename(path);
    const partition = ancestors.length > 0 && !recursive && isPartitionFolder(own);
    if (ancestors.length > 0 && !partition && !(recursive ?? this.detect)) {
      this.skipped.push(name);
      return;
    }
    const format = partition ? undefined : tableFormatOf(location);
    if (format) this.managed.push({ name, format });
    for (const child of await this.children(path)) {
      await this.visit(join(path, child), join(name, child), partition ? [...folders, own] : folders, [
        ...ancestors,
        location,
      ]);
    }
  }
}

function isPartitionFolder(name: string): boolean {
  return name.indexOf('=') > 0;
}

/** Markers such as `_SUCCESS`, checksums and writes in progress. */
function isHidden(name: string): boolean {
  return name.startsWith('.') || (name.startsWith('_') && !isPartitionFolder(name));
}

export function fileFilter(options: FormatOptions): (name: string, stats: Pick<Stats, 'mtimeMs'>) => boolean {
  const matchers = expandBraces(options.text('pathGlobFilter') ?? '*').map(nameMatcher);
  const [after, before] = ['modifiedAfter', 'modifiedBefore'].map((option) => {
    const text = options.text(option);
    const micros = text === undefined ? undefined : parseTimestamp(text, zoneOf(options.timeZone));
    if (micros === null) throw invalidOptions(`${option} must be a timestamp, not '${text}'`);
    return micros === undefined ? undefined : Number(micros) / 1000;
  });
  return (name, { mtimeMs }) =>
    mtimeMs > (after ?? -Infinity) && mtimeMs < (before ?? Infinity) && matchers.some((matches) => matches(name));
}
