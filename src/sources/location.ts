import type { TableSource } from '../executor/table-source.ts';
import type { OptionValues } from '../runtime/format-options.ts';
import type { Field } from '../types/data-type.ts';
import type { InputFile } from './files/input-file.ts';

/** A read of files that gives the same rows in Spark as here. */
export type SparkRead = Readonly<{
  format: string;
  /** Absolute, or URLs. */
  paths: readonly string[];
  options: OptionValues;
  schema?: readonly Field[];
  /** The versions that were read here, if any were. */
  files?: readonly InputFile[];
}>;

/** A source whose rows Spark can read for itself, if it has `sparkRead`. */
export type LocatedSource = TableSource & Readonly<{ sparkRead?: SparkRead; fileUrls?: readonly string[] }>;

const SHARED_FORMATS = new Set(['parquet', 'csv', 'json', 'text']);
/** Spark would ignore these without a word. */
const OWN_OPTIONS = new Set(['skiprows', 'decimalseparator', 'dateorder', 'escapeformulas']);

/** Whether Spark has the format, and takes the options to mean what they do here. */
export function sparkUnderstands(format: string, options: OptionValues): boolean {
  const name = format.toLowerCase();
  const isOwn = (option: string): boolean => OWN_OPTIONS.has(option) || (name === 'text' && option === 'encoding');
  return SHARED_FORMATS.has(name) && !Object.keys(options).some((option) => isOwn(option.toLowerCase()));
}

/** Spark cannot repeat what detection finds out, which for Parquet is only the choice of files and their partitions. */
export function sparkReadOf(
  found: Required<Omit<SparkRead, 'paths'>>,
  paths: readonly string[] | undefined,
  detected: boolean,
  partitioned: boolean,
): SparkRead | undefined {
  if (!paths || !sparkUnderstands(found.format, found.options)) return undefined;
  if (!detected) return { ...found, paths };
  if (found.format !== 'parquet') return undefined;
  const chosen = { ...found, paths: found.files.map(({ location }) => String(location)) };
  if (!partitioned) return chosen;
  // Spark would misread the escaped bytes of a letter outside ASCII.
  if (chosen.paths.some((path) => /%[89a-f][\da-f]/i.test(path))) return undefined;
  // Partition columns are the `key=value` folders below the base.
  const bases = new Set(chosen.paths.map((path) => path.replace(/\/[^/]+=.*/s, '')));
  return bases.size === 1 ? { ...chosen, options: { basePath: [...bases][0], ...found.options } } : undefined;
}
