import { defineCondition } from '../catalogue.ts';

export const syntaxError = defineCondition(
  'PARSE_SYNTAX_ERROR',
  '42601',
  (place: string, problem?: string) => `Syntax error ${place}${problem ? `: ${problem}` : ''}.`,
);

export const emptyStatement = defineCondition('PARSE_EMPTY_STATEMENT', '42617', () => 'The text holds no statement.');

/** Text that the grammar takes, but that breaks a further rule. */
export const invalidSyntax = defineCondition('INVALID_SQL_SYNTAX', '42000', (problem: string) => `${problem}.`);

export const unclosedComment = defineCondition(
  'UNCLOSED_BRACKETED_COMMENT',
  '42601',
  () => 'A comment is never closed. Comments nest, so each /* needs its own */.',
);

export const invalidIdentifier = defineCondition(
  'INVALID_IDENTIFIER',
  '42602',
  (name: string) => `The name ${name} needs quotes, as in \`${name}\`.`,
);

export const syntaxDiscontinued = defineCondition('SYNTAX_DISCONTINUED', '42601', () => 'Write NOT here, not "!".');

export const trailingComma = defineCondition(
  'TRAILING_COMMA_IN_SELECT',
  '42601',
  () => 'The select list ends in a comma.',
);

export const numericLiteralOutOfRange = defineCondition(
  'INVALID_NUMERIC_LITERAL_RANGE',
  '22003',
  (text: string, type: string) => `The number ${text} is outside the range of ${type}.`,
);

export const decimalTooPrecise = defineCondition(
  'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
  '22003',
  (precision: number) => `A decimal has at most 38 digits, and this one has ${precision}.`,
);

export const unsupportedTypedLiteral = defineCondition(
  'UNSUPPORTED_TYPED_LITERAL',
  '0A000',
  (type: string) =>
    `There are no ${type} literals. A string can follow DATE, TIMESTAMP, TIMESTAMP_NTZ, TIMESTAMP_LTZ, INTERVAL or X.`,
);

export const unsupportedDatatype = defineCondition(
  'UNSUPPORTED_DATATYPE',
  '0A000',
  (type: string) => `The data type ${type} is not supported.`,
);

export const datatypeMissingSize = defineCondition(
  'DATATYPE_MISSING_SIZE',
  '42K01',
  (type: string) => `${type} needs a length, as in ${type}(10). STRING has no limit.`,
);

export const incompleteType = defineCondition(
  'INCOMPLETE_TYPE_DEFINITION',
  '42K01',
  (type: string) => `${type} must be followed by what it holds, between < and >.`,
);

export const invalidEscape = defineCondition(
  'INVALID_ESC',
  '42604',
  (text: string) => `ESCAPE takes one character, not '${text}'.`,
);

export const missingWindow = defineCondition(
  'MISSING_WINDOW_SPECIFICATION',
  '42P20',
  (name: string) => `No WINDOW clause defines the window ${name}.`,
);

export const incompatibleJoinTypes = defineCondition(
  'INCOMPATIBLE_JOIN_TYPES',
  '42613',
  (first: string, second: string) => `A join cannot be both ${first} and ${second}.`,
);

export const notAllowedInFrom = defineCondition(
  'NOT_ALLOWED_IN_FROM',
  '42601',
  (first: string, second: string) => `${first} and ${second} cannot be used together. Put one in a subquery.`,
);

export const multiplePipeClauses = defineCondition(
  'MULTIPLE_QUERY_RESULT_CLAUSES_WITH_PIPE_OPERATORS',
  '42000',
  () => 'Ordering and limiting are separate pipe operators: put |> between them.',
);

export const windowInPipeWhere = defineCondition(
  'NOT_ALLOWED_IN_PIPE_OPERATOR_WHERE',
  '42601',
  () => '|> WHERE cannot have a WINDOW clause.',
);

export const duplicateKey = defineCondition(
  'DUPLICATE_KEY',
  '23505',
  (key: string) => `The key ${key} is given twice.`,
);

export const duplicateClause = defineCondition(
  'DUPLICATE_CLAUSES',
  '42614',
  (clause: string) => `The ${clause} clause is given twice.`,
);

export const unconditionalMergeClause = defineCondition(
  'NON_LAST_MATCHED_CLAUSE_OMIT_CONDITION',
  '42613',
  () => 'Of the WHEN clauses of one kind, only the last may be without a condition.',
);

export const duplicatedCteNames = defineCondition(
  'DUPLICATED_CTE_NAMES',
  '42602',
  (name: string) => `One WITH clause defines ${name} twice.`,
);

export const invalidLateralJoinType = defineCondition(
  'INVALID_LATERAL_JOIN_TYPE',
  '42613',
  (type: string) => `A ${type} join cannot be LATERAL. Only inner, cross and left joins can.`,
);
