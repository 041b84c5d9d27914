export { aggregateUdf, type UdfOptions, type UserDefinedFunction, udf, udtf, vectorizedUdf } from './functions.ts';
export { type RegisterOptions, UDFRegistration } from './registration.ts';
export {
  applyInGroups,
  filterRows,
  flatMapRows,
  mapInBatches,
  mapPartitions,
  mapRows,
  type ResultRow,
  type ResultRows,
  type UdfRow,
} from './rows.ts';
