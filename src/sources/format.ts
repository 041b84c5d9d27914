import type { TaskContext } from '../executor/pool/task.ts';
import type { Work } from '../executor/work.ts';
import type { FormatOptions, ParseMode } from '../runtime/format-options.ts';
import type { Allocator } from '../storage/allocator.ts';
import type { Chunk, StringDictionary } from '../storage/vector.ts';
import type { DataType, Field } from '../types/data-type.ts';
import type { Bounds } from '../types/datum.ts';
import type { InputFile } from './files/input-file.ts';
import type { Spools } from './files/spool.ts';
import type { MalformedRows } from './malformed-rows.ts';

/** What a format is given to work out a table. */
export interface Inspector {
  readonly files: readonly InputFile[];
  readonly options: FormatOptions;
  /** The user's own columns, without partition columns. */
  readonly schema: readonly Field[] | undefined;
  /** Whether to work out what the options leave open, instead of taking Spark's defaults. */
  readonly detect: boolean;
  /** See `MalformedRows.mode`. */
  readonly mode: ParseMode | undefined;
  readonly work: Work;
  readonly spools: Spools;
  warn(condition: string, message: string): void;
}

/** What is certain of a column within one part, but for `distinct`, which is an estimate for that part. */
export interface ColumnFacts {
  readonly bounds?: Bounds;
  /** The least and the greatest string, or bytes that enclose them. */
  readonly textBounds?: readonly [Uint8Array, Uint8Array];
  readonly nulls?: number;
  readonly distinct?: number;
}

/** The piece of a file that one worker reads at a time. Plain data. */
export interface Part<Detail = unknown> {
  /** The file's position in `Inspector.files`. */
  readonly origin: number;
  /** That file, or the spool that stands for it. */
  readonly file: InputFile;
  readonly detail: Detail;
  /** An estimate, unless `facts` counts NULLs. */
  readonly rows: number;
  /** By position in the table's fields. */
  readonly facts?: readonly (ColumnFacts | undefined)[];
}

export interface Inspection<Settings = unknown, Detail = unknown> {
  readonly fields: readonly Field[];
  /** Plain data that the reader needs for every part. */
  readonly settings: Settings;
  readonly parts: readonly Part<Detail>[];
}

/** What a format is given in a worker to read parts. */
export interface Reading<Settings> {
  readonly settings: Settings;
  readonly options: FormatOptions;
  readonly fields: readonly Field[];
  /** The positions in `fields` of the columns to give, in order. */
  readonly wanted: readonly number[];
  /** By position in `wanted`: the dictionary that a column must be coded with. See `shareDictionaries`. */
  readonly dictionaries: readonly (StringDictionary | undefined)[];
  readonly malformed: MalformedRows;
  readonly context: TaskContext;
  /** Memory that is taken back at the end of each part. */
  readonly scratch: Allocator;
}

/** Typed as a method, so that formats with different details can stand in one list. */
export type PartDecoder<Detail> = { decode(part: Part<Detail>, allocator: Allocator): Iterable<Chunk> }['decode'];

/** Gives the bytes of a whole file. */
export type FileEncoder = (chunks: readonly Chunk[]) => Iterable<Uint8Array> | Promise<Iterable<Uint8Array>>;

export interface FormatWriter {
  /** Such as `.snappy.parquet`. Throws if the options are not valid. */
  suffix(options: FormatOptions): string;
  holds(type: DataType): boolean;
  /** Whether a file has room for only one column. */
  readonly singleColumn?: boolean;
  /** Runs in a worker. */
  open(fields: readonly Field[], options: FormatOptions, context: TaskContext): FileEncoder | Promise<FileEncoder>;
}

/** One file format. To add another, define it and list it in `formats.ts`. */
export interface FileFormat<Settings = unknown, Detail = unknown> {
  readonly name: string;
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  /** Whether a file that starts with these bytes is certain to have the format. */
  hasSignature?(head: Buffer): boolean;
  /** Runs on the main thread, and leaves whatever touches the files' contents to tasks. */
  inspect(inspector: Inspector): Promise<Inspection<Settings, Detail>>;
  /** Runs in a worker. */
  openReader(reading: Reading<Settings>): PartDecoder<Detail> | Promise<PartDecoder<Detail>>;
  /** For each of these STRING columns, a dictionary of its values in all the parts, where that is cheap to find. */
  shareDictionaries?(
    parts: readonly Part<Detail>[],
    names: readonly string[],
    work: Work,
  ): Promise<(StringDictionary | undefined)[]>;
  readonly writer: FormatWriter;
}
