import './unsupported.ts';

export type { ActionOptions } from './arguments.ts';
export { SparkSessionBuilder } from './builder.ts';
export { Catalog, type ColumnInfo, type DatabaseInfo, type FunctionInfo, type TableInfo } from './catalog.ts';
export { Column } from './column.ts';
export { RuntimeConfig } from './conf.ts';
export {
  AnalysisException,
  ArithmeticException,
  ArrayIndexOutOfBoundsException,
  ConnectionException,
  DateTimeException,
  IllegalArgumentException,
  NumberFormatException,
  ParseException,
  QueryExecutionException,
  SparkException,
} from './errors.ts';
export type { ColumnOrName, Operand } from './expressions.ts';
export type { AwaitableDataFrame } from './frame/awaitable.ts';
export { DataFrame } from './frame/data-frame.ts';
export { type CogroupedData, GroupedData } from './frame/grouped-data.ts';
export { DataFrameNaFunctions } from './frame/na.ts';
export type { ShowOptions } from './frame/show.ts';
export { DataFrameStatFunctions } from './frame/stat.ts';
export { StorageLevel } from './frame/storage-level.ts';
export * as functions from './functions/index.ts';
export { MergeIntoWriter } from './io/merge-writer.ts';
export { DataFrameReader, type ReadOptions } from './io/reader.ts';
export { DataFrameWriterV2 } from './io/table-writer.ts';
export { DataFrameWriter, type WriteMode, type WriteOptions } from './io/writer.ts';
export { Row } from './row.ts';
export { SparkSession } from './session.ts';
export type { RemoteOptions } from './transport/http.ts';
export * from './types/public.ts';
export * as types from './types/public.ts';
export { type Frame, UDFRegistration, type UdfOptions, type UdfRow, type UserDefinedFunction } from './udf/index.ts';
export { Window, WindowSpec } from './window.ts';
