export { applyInFrames, type GroupFunction, type Groups, mapInFrames } from './frames.ts';
export {
  aggregateUdf,
  PandasUDFType,
  pandas_udf,
  type UdfOptions,
  type UserDefinedFunction,
  udf,
  udtf,
  vectorizedUdf,
} from './functions.ts';
export { type RegisterOptions, UDFRegistration } from './registration.ts';
export {
  applyInGroups,
  type Frame,
  filterRows,
  flatMapRows,
  mapInBatches,
  mapPartitions,
  mapRows,
  type ResultRow,
  type ResultRows,
  type UdfRow,
} from './rows.ts';
