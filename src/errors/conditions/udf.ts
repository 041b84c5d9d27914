import { defineCondition } from '../catalogue.ts';

export const invalidUdf = defineCondition(
  'INVALID_UDF_DEFINITION',
  '42P13',
  (name: string, problem: string) => `The function ${name} cannot be defined: ${problem}.`,
);

export const udfThrew = defineCondition(
  'FAILED_EXECUTE_UDF',
  '39000',
  (name: string, thrown: string) => `The function ${name} threw ${thrown}`,
);

export const udfUnknownName = defineCondition(
  'FAILED_EXECUTE_UDF.CAPTURED_VARIABLE',
  '39000',
  (name: string, variable: string) =>
    `The function ${name} uses ${variable}, which is not defined on the server. Only a function's own text is sent, ` +
    `so pass what it needs from outside as an argument, or in the option { values: { ${variable} } }.`,
);

export const udfUnavailableApi = defineCondition(
  'FAILED_EXECUTE_UDF.UNAVAILABLE_API',
  '39000',
  (name: string, variable: string) =>
    `The function ${name} uses ${variable}. A function has only JavaScript's standard objects: no modules, files, ` +
    'network or timers.',
);

export const udfWrongResult = defineCondition(
  'FAILED_EXECUTE_UDF.RESULT_MISMATCH',
  '39000',
  (name: string, problem: string) => `The function ${name} returned ${problem}.`,
);

export const udfTimedOut = defineCondition(
  'FAILED_EXECUTE_UDF.TIME_LIMIT',
  '54000',
  (name: string, milliseconds: number) =>
    `The function ${name} took over ${milliseconds} ms for one batch of rows. The limit is firesteel.udf.timeout.`,
);

export const udfOutOfMemory = defineCondition(
  'FAILED_EXECUTE_UDF.MEMORY_LIMIT',
  '53200',
  (name: string, megabytes: number) =>
    `The function ${name} ran out of memory. The limit of ${megabytes} MB is firesteel.udf.memoryMegabytes.`,
);

export const udfProcessLost = defineCondition(
  'FAILED_EXECUTE_UDF.PROCESS_LOST',
  '58000',
  (name: string, cause: string) => `The process that ran the function ${name} was lost: ${cause}.`,
);

export const udfFileFailed = defineCondition(
  'FAILED_EXECUTE_UDF.TEMPORARY_FILE',
  '53100',
  (cause: string) =>
    `A function in JavaScript gets its rows through a temporary file, which failed: ${cause}. Point TMPDIR at a disk with room.`,
);
