// Names that stand for nothing, or for more than one thing.
import { defineCondition } from '../catalogue.ts';
import { suggestNames } from '../near-names.ts';

export const unresolvedColumn = defineCondition(
  'UNRESOLVED_COLUMN',
  '42703',
  (name: string, known: readonly string[]) => `There is no column named \`${name}\` here.${suggestNames(name, known)}`,
);

export const ambiguousReference = defineCondition(
  'AMBIGUOUS_REFERENCE',
  '42704',
  (name: string, matches: readonly string[]) =>
    `\`${name}\` could mean any of ${matches.join(', ')}. Qualify it or use an alias.`,
);

export const ambiguousDataFrameColumn = defineCondition(
  'AMBIGUOUS_COLUMN_REFERENCE',
  '42702',
  (name: string) => `\`${name}\` is on both sides of a self-join. Give each DataFrame an alias and qualify the name.`,
);

export const foreignDataFrameColumn = defineCondition(
  'CANNOT_RESOLVE_DATAFRAME_COLUMN',
  '42704',
  (name: string) => `\`${name}\` belongs to a DataFrame that is not an input here.`,
);

export const ambiguousLateralAlias = defineCondition(
  'AMBIGUOUS_LATERAL_COLUMN_ALIAS',
  '42702',
  (name: string) => `The select list defines the alias \`${name}\` more than once.`,
);

export const ambiguousField = defineCondition(
  'AMBIGUOUS_REFERENCE_TO_FIELDS',
  '42000',
  (name: string) => `The struct has more than one field named \`${name}\`.`,
);

export const fieldNotFound = defineCondition(
  'FIELD_NOT_FOUND',
  '42704',
  (name: string, known: readonly string[]) => `The struct has no field \`${name}\`.${suggestNames(name, known)}`,
);

export const invalidExtractBase = defineCondition(
  'INVALID_EXTRACT_BASE_FIELD_TYPE',
  '42000',
  (base: string, type: string) => `${base} is ${type}; only a struct, an array or a map has parts.`,
);

export const invalidFieldName = defineCondition(
  'INVALID_EXTRACT_FIELD_TYPE',
  '42000',
  (index: string) => `The field of a struct is chosen by a string constant, which ${index} is not.`,
);

export const cannotExpandStar = defineCondition(
  'CANNOT_RESOLVE_STAR_EXPAND',
  '42704',
  (target: string, problem: string) => `Cannot expand ${target}.*: ${problem}.`,
);

export const misplacedStar = defineCondition(
  'INVALID_USAGE_OF_STAR_OR_REGEX',
  '42000',
  () => 'A star or a column pattern can stand only in a select list or among the arguments of a function.',
);

export const overlappingExcept = defineCondition(
  'EXCEPT_OVERLAPPING_COLUMNS',
  '42702',
  (name: string) => `\`${name}\` is left out more than once.`,
);

export const nestedExceptNotStruct = defineCondition(
  'EXCEPT_NESTED_COLUMN_INVALID_TYPE',
  '428H2',
  (name: string) => `Fields can be left out only of a struct, which \`${name}\` is not.`,
);

export const cannotDropAllFields = defineCondition(
  'CANNOT_DROP_ALL_FIELDS',
  '42K09',
  () => 'A struct must keep at least one field.',
);

export const unresolvedUsingColumn = defineCondition(
  'UNRESOLVED_USING_COLUMN_FOR_JOIN',
  '42703',
  (name: string, side: string, known: readonly string[]) =>
    `The ${side} side of the join has no column \`${name}\`.${suggestNames(name, known)}`,
);

export const unresolvedAmongFields = defineCondition(
  'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES',
  '42703',
  (name: string) => `Only one side of the union has a column \`${name}\`.`,
);

export const duplicateColumn = defineCondition(
  'COLUMN_ALREADY_EXISTS',
  '42711',
  (name: string) => `There is more than one column named \`${name}\`.`,
);

export const tableOrViewNotFound = defineCondition(
  'TABLE_OR_VIEW_NOT_FOUND',
  '42P01',
  (name: string, known: readonly string[] = []) =>
    `There is no table or view named \`${name}\`.${suggestNames(name, known, 3)}`,
);

export const recursiveView = defineCondition(
  'RECURSIVE_VIEW',
  '42K0H',
  (name: string) => `The view \`${name}\` is defined in terms of itself.`,
);

export const unresolvedRoutine = defineCondition(
  'UNRESOLVED_ROUTINE',
  '42883',
  (name: string, known: readonly string[] = []) =>
    `There is no function named \`${name}\`.${suggestNames(name, known, 2)}`,
);

export const unresolvedTableFunction = defineCondition(
  'UNRESOLVABLE_TABLE_VALUED_FUNCTION',
  '42883',
  (name: string) => `There is no table function named \`${name}\`.`,
);

export const notAScalarFunction = defineCondition(
  'NOT_A_SCALAR_FUNCTION',
  '42887',
  (name: string) => `\`${name}\` gives a table, so it belongs in FROM.`,
);

export const unboundParameter = defineCondition(
  'UNBOUND_SQL_PARAMETER',
  '42P02',
  (name: string) => `No value was given for the parameter ${name}.`,
);

export const columnAliasMismatch = defineCondition(
  'ASSIGNMENT_ARITY_MISMATCH',
  '42802',
  (names: number, columns: number) => `${names} names were given for ${columns} columns.`,
);

export const tableFunctionAliasMismatch = defineCondition(
  'NUM_TABLE_VALUE_ALIASES_MISMATCH',
  '42826',
  (names: number, columns: number) => `${names} names were given for a table function of ${columns} columns.`,
);

export const generatorAliasMismatch = defineCondition(
  'UDTF_ALIAS_NUMBER_MISMATCH',
  '42802',
  (names: number, columns: number) => `${names} names were given for a generator of ${columns} columns.`,
);

export const multiAliasWithoutGenerator = defineCondition(
  'MULTI_ALIAS_WITHOUT_GENERATOR',
  '42K0E',
  (expression: string) => `${expression} gives one column, so it takes one name.`,
);
