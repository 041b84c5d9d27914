// PySpark's `sql.functions`.
export * from './generated/index.ts';
export * from './special.ts';
