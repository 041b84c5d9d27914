import { defineCondition } from '../catalogue.ts';

export const relationExists = defineCondition(
  'TABLE_OR_VIEW_ALREADY_EXISTS',
  '42P07',
  (name: string) => `A table or view ${name} exists already. Choose another name, or drop or replace it.`,
);

export const temporaryRelationExists = defineCondition(
  'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS',
  '42P07',
  (name: string) => `A temporary table or view ${name} exists already. Choose another name, or drop or replace it.`,
);

export const databaseExists = defineCondition(
  'SCHEMA_ALREADY_EXISTS',
  '42P06',
  (name: string) => `The database ${name} exists already, or its name is reserved.`,
);

export const databaseNotFound = defineCondition(
  'SCHEMA_NOT_FOUND',
  '42704',
  (name: string) => `There is no database ${name}. SHOW DATABASES lists them.`,
);

export const databaseNotEmpty = defineCondition(
  'SCHEMA_NOT_EMPTY',
  '2BP01',
  (name: string) => `The database ${name} is not empty. Add CASCADE to drop what it holds too.`,
);

export const catalogNotFound = defineCondition(
  'CATALOG_NOT_FOUND',
  '42P08',
  (name: string) => `There is no catalog ${name}. The only one is spark_catalog.`,
);

export const tooManyNameParts = defineCondition(
  'REQUIRES_SINGLE_PART_NAMESPACE',
  '42K05',
  (name: string) => `${name} is not a name of the form [spark_catalog.][database.]object.`,
);

export const qualifiedTemporaryName = defineCondition(
  'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS',
  '428EK',
  (name: string) => `A temporary object belongs to no database, so it cannot be named ${name}.`,
);

export const invalidObjectName = defineCondition(
  'INVALID_SCHEMA_OR_RELATION_NAME',
  '42602',
  (limit: number) => `A name must have from 1 to ${limit} characters, and none of them NUL.`,
);

export const functionExists = defineCondition(
  'ROUTINE_ALREADY_EXISTS',
  '42723',
  (name: string) => `The function ${name} exists already. Use CREATE OR REPLACE.`,
);

export const functionNotFound = defineCondition(
  'ROUTINE_NOT_FOUND',
  '42883',
  (name: string) => `No user has defined a function ${name}.`,
);

export const wrongObjectKind = defineCondition(
  'WRONG_COMMAND_FOR_OBJECT_TYPE',
  '42809',
  (name: string, kind: string, command: string) => `${name} is a ${kind}. Use ${command} ${kind.toUpperCase()}.`,
);

export const expectedTable = defineCondition(
  'EXPECT_TABLE_NOT_VIEW',
  '42809',
  (name: string) => `This statement needs a table, and ${name} is a view.`,
);

export const expectedView = defineCondition(
  'EXPECT_VIEW_NOT_TABLE',
  '42809',
  (name: string) => `This statement needs a view, and ${name} is a table.`,
);

export const viewColumnCount = defineCondition(
  'CREATE_VIEW_COLUMN_ARITY_MISMATCH',
  '21S01',
  (named: number, given: number) => `The view names ${named} columns, and its query gives ${given}.`,
);

export const temporaryReference = defineCondition(
  'INVALID_TEMP_OBJ_REFERENCE',
  '42K0F',
  (name: string, temporary: string) => `${name} would outlast the temporary object ${temporary}, which it uses.`,
);

export const viewColumnChanged = defineCondition(
  'CANNOT_UP_CAST_DATATYPE',
  '42846',
  (view: string, column: string, found: string, stored: string) =>
    `The column ${column} of the view ${view} was ${stored}, and its query now gives ${found}. Create the view again.`,
);

export const expectedPersistentFunction = defineCondition(
  'EXPECT_PERSISTENT_FUNCTION',
  '42809',
  (name: string) => `${name} is a built-in or temporary function, and this statement needs a persistent one.`,
);

export const insertColumnCount = defineCondition(
  'INSERT_COLUMN_ARITY_MISMATCH',
  '21S01',
  (table: string, expected: number, given: number) =>
    `The write to ${table} needs ${expected} columns, and its data has ${given}.`,
);

export const incompatibleData = defineCondition(
  'INCOMPATIBLE_DATA_FOR_TABLE',
  'KD000',
  (column: string, problem: string) => `Cannot write to ${column}: ${problem}.`,
);

export const nullInRequiredColumn = defineCondition(
  'NOT_NULL_ASSERT_VIOLATION',
  '23502',
  (column: string) => `${column} is declared NOT NULL, and would hold a NULL.`,
);

export const textTooLong = defineCondition(
  'EXCEED_LIMIT_LENGTH',
  '54006',
  (column: string, length: number) => `A value for ${column} has more than the ${length} characters that it allows.`,
);

export const overflowOnWrite = defineCondition('CAST_OVERFLOW_IN_TABLE_INSERT', '22003', (cause: string) => cause);

export const invalidDefault = defineCondition(
  'INVALID_DEFAULT_VALUE',
  '42623',
  (column: string, cause: string) => `The default of ${column} is not a constant of its type. ${cause}`,
);

export const notPartitionColumn = defineCondition(
  'NON_PARTITION_COLUMN',
  '42000',
  (column: string) => `The table is not partitioned by ${column}.`,
);

export const duplicateAssignment = defineCondition(
  'DUPLICATE_ASSIGNMENTS',
  '42701',
  (name: string) => `${name} is assigned to more than once.`,
);

export const mergeCardinality = defineCondition(
  'MERGE_CARDINALITY_VIOLATION',
  '23K01',
  () => 'A row of the table matches more than one row of the source. Remove the duplicates from the source.',
);

export const dataFolderInUse = defineCondition(
  'DATA_FOLDER_IN_USE',
  '55006',
  (folder: string, owner: string) =>
    `Another server (${owner}) is using the data folder ${folder}. Stop it, or choose another --data-dir.`,
);

export const dataFolderTooNew = defineCondition(
  'DATA_FOLDER_TOO_NEW',
  '55000',
  (folder: string, format: number, known: number) =>
    `The data folder ${folder} has format ${format}, and this server knows formats up to ${known}. Upgrade Firesteel.`,
);

export const damagedData = defineCondition(
  'DATA_FILE_DAMAGED',
  'XX001',
  (file: string, problem: string) => `${file} is damaged: ${problem}. It was left as it is; restore it from a backup.`,
);

export const diskFull = defineCondition(
  'DISK_FULL',
  '53100',
  (folder: string) => `There is no room left for the data folder ${folder}. Nothing was committed.`,
);

export const dataFolderFailure = defineCondition(
  'DATA_FOLDER_IO_ERROR',
  '58030',
  (folder: string, cause: string) => `Cannot use the data folder ${folder}: ${cause}.`,
);
