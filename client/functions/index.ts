// PySpark's `sql.functions`.
export { aggregateUdf, udf, udtf, vectorizedUdf } from '../udf/index.ts';
export * from './generated/index.ts';
export * from './special.ts';
