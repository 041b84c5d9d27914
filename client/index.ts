export type { ActionOptions } from './arguments.ts';
export { SparkSessionBuilder } from './builder.ts';
export { Catalog, type ColumnInfo, type DatabaseInfo, type FunctionInfo, type TableInfo } from './catalog.ts';
export { Column } from './column.ts';
export { RuntimeConfig } from './conf.ts';
export { DataFrame } from './data-frame.ts';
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
export * as functions from './functions/index.ts';
export { GroupedData } from './grouped-data.ts';
export { DataFrameNaFunctions } from './na.ts';
export { DataFrameReader, type ReadOptions } from './reader.ts';
export { Row } from './row.ts';
export { SparkSession } from './session.ts';
export type { ShowOptions } from './show.ts';
export { DataFrameStatFunctions } from './stat.ts';
export { StorageLevel } from './storage-level.ts';
export type { RemoteOptions } from './transport/http.ts';
export * from './types/public.ts';
export * as types from './types/public.ts';
export { UDFRegistration, type UdfOptions, type UdfRow, type UserDefinedFunction } from './udf/index.ts';
export { Window, WindowSpec } from './window.ts';
export { DataFrameWriter, type WriteMode, type WriteOptions } from './writer.ts';
