// PySpark's `sql.functions`.
export { aggregateUdf, PandasUDFType, pandas_udf, udf, udtf, vectorizedUdf } from '../udf/index.ts';
export * from './generated/index.ts';
export * from './special.ts';
