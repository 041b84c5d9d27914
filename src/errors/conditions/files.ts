import { defineCondition } from '../catalogue.ts';

export const pathNotFound = defineCondition('PATH_NOT_FOUND', '42K03', (path: string) => `Nothing exists at ${path}.`);

export const pathAlreadyExists = defineCondition(
  'PATH_ALREADY_EXISTS',
  '42K04',
  (path: string) => `${path} exists already. Write with the mode overwrite or append, or choose another path.`,
);

export const pathNotAllowed = defineCondition(
  'PATH_NOT_ALLOWED',
  '42501',
  (path: string, reason: string) => `The path ${path} may not be used: ${reason}.`,
);

export const dataSourceNotFound = defineCondition(
  'DATA_SOURCE_NOT_FOUND',
  '42K02',
  (name: string, known: readonly string[]) => `There is no format named ${name}. The formats are ${known.join(', ')}.`,
);

export const failedReadFile = defineCondition(
  'FAILED_READ_FILE',
  'KD001',
  (name: string, problem: string) => `Cannot read ${name}: ${problem}.`,
);

export const taskWriteFailed = defineCondition(
  'TASK_WRITE_FAILED',
  '58030',
  (path: string, problem: string) => `Cannot write ${path}: ${problem}.`,
);

export const unableToInferSchema = defineCondition(
  'UNABLE_TO_INFER_SCHEMA',
  '42KD9',
  (name: string, reason: string) => `Cannot work out the columns of ${name}: ${reason}.`,
);

export const cannotMergeSchemas = defineCondition(
  'CANNOT_MERGE_SCHEMAS',
  '42KD9',
  (column: string, first: string, second: string) =>
    `The column ${column} is ${first} in one file and ${second} in another.`,
);

export const conflictingPartitionColumns = defineCondition(
  'CONFLICTING_PARTITION_COLUMN_NAMES',
  'KD009',
  (first: string, second: string) =>
    `${first} and ${second} lie under different partition columns. Read them apart, or set recursiveFileLookup.`,
);

export const invalidPartitionValue = defineCondition(
  'INVALID_PARTITION_VALUE',
  '42846',
  (column: string, value: string, type: string) => `The folder ${column}=${value} does not name a ${type}.`,
);

export const allPartitionColumns = defineCondition(
  'ALL_PARTITION_COLUMNS_NOT_ALLOWED',
  'KD005',
  () => 'At least one column must be left out of the partition columns.',
);

export const partitionColumnNotFound = defineCondition(
  'PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA',
  '42000',
  (column: string) => `The partition column ${column} is not among the columns that are written.`,
);

export const invalidPartitionColumnType = defineCondition(
  'INVALID_PARTITION_COLUMN_DATA_TYPE',
  '0A000',
  (column: string, type: string) => `The column ${column} cannot name a partition folder, since it is ${type}.`,
);

export const unsupportedTypeForFormat = defineCondition(
  'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
  '0A000',
  (format: string, column: string, type: string) =>
    `The ${format} format cannot hold the column ${column} of type ${type}.`,
);

export const multipleSourcesUnsupported = defineCondition(
  'MULTI_SOURCES_UNSUPPORTED_FOR_EXPRESSION',
  '42K0E',
  (name: string) => `${name}() is ambiguous above a join of files. Call it in a subquery over one side.`,
);
