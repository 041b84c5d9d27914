// Queries whose parts do not fit together.
import { defineCondition } from '../catalogue.ts';

export const missingAggregation = defineCondition(
  'MISSING_AGGREGATION',
  '42803',
  (name: string) => `\`${name}\` is neither grouped by nor aggregated. Add it to GROUP BY, or use any_value(${name}).`,
);

export const missingGroupBy = defineCondition(
  'MISSING_GROUP_BY',
  '42803',
  (name: string) => `\`${name}\` stands beside an aggregate function, but there is no GROUP BY.`,
);

export const ungroupedSubquery = defineCondition(
  'SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION',
  '0A000',
  (name: string) => `A subquery reads \`${name}\`, which is neither grouped by nor aggregated.`,
);

export const groupByAggregate = defineCondition(
  'GROUP_BY_AGGREGATE',
  '42903',
  () => 'GROUP BY cannot hold an aggregate function.',
);

export const groupByPositionAggregate = defineCondition(
  'GROUP_BY_POS_AGGREGATE',
  '42903',
  (position: number) => `GROUP BY ${position} points at an aggregate function.`,
);

export const groupByPositionOutOfRange = defineCondition(
  'GROUP_BY_POS_OUT_OF_RANGE',
  '42805',
  (position: number, count: number) => `GROUP BY ${position} is outside the columns 1 to ${count}.`,
);

export const orderByPositionOutOfRange = defineCondition(
  'ORDER_BY_POS_OUT_OF_RANGE',
  '42805',
  (position: number, count: number) => `ORDER BY ${position} is outside the columns 1 to ${count}.`,
);

export const unresolvedGroupByAll = defineCondition(
  'UNRESOLVED_ALL_IN_GROUP_BY',
  '42803',
  () => 'GROUP BY ALL cannot tell the keys from this select list. Name them.',
);

export const groupingWithoutSets = defineCondition(
  'UNSUPPORTED_GROUPING_EXPRESSION',
  '42K0E',
  () => 'grouping() and grouping_id() need ROLLUP, CUBE or GROUPING SETS.',
);

export const groupingColumnMismatch = defineCondition(
  'GROUPING_COLUMN_MISMATCH',
  '42803',
  () => 'The argument of grouping() must be one of the grouping keys.',
);

export const groupingIdMismatch = defineCondition(
  'GROUPING_ID_COLUMN_MISMATCH',
  '42803',
  () => 'The arguments of grouping_id() must be all the grouping keys, in order.',
);

export const tooManyGroupingKeys = defineCondition(
  'GROUPING_SIZE_LIMIT_EXCEEDED',
  '54000',
  (limit: number) => `Grouping sets can have at most ${limit} keys.`,
);

export const nestedAggregate = defineCondition(
  'NESTED_AGGREGATE_FUNCTION',
  '42607',
  (name: string) => `The arguments of ${name} hold another aggregate function. Compute that in a subquery.`,
);

export const volatileAggregateArgument = defineCondition(
  'AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION',
  '42845',
  (name: string) => `The arguments of ${name} must be deterministic. Compute them in a subquery.`,
);

export const invalidAggregateFilter = defineCondition(
  'INVALID_AGGREGATE_FILTER',
  '42903',
  (problem: string) => `The FILTER of an aggregate function ${problem}.`,
);

export const invalidWhereCondition = defineCondition(
  'INVALID_WHERE_CONDITION',
  '42903',
  () => 'WHERE cannot hold an aggregate function. Use HAVING.',
);

export const unsupportedExpressionHere = defineCondition(
  'UNSUPPORTED_EXPR_FOR_OPERATOR',
  '42K0E',
  (place: string, what: string) => `${place} cannot hold ${what}.`,
);

export const joinConditionNotBoolean = defineCondition(
  'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE',
  '42K0E',
  (type: string) => `A join condition must be boolean, but this is ${type}.`,
);

export const invalidWindowForAggregate = defineCondition(
  'INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC',
  '42601',
  (name: string) => `The window of ${name} can have neither ORDER BY nor a frame.`,
);

export const pipeHoldsAggregate = defineCondition(
  'PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION',
  '0A000',
  (operator: string) => `|> ${operator} cannot hold an aggregate function. Use |> AGGREGATE.`,
);

export const pipeLacksAggregate = defineCondition(
  'PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION',
  '0A000',
  (expression: string) => `${expression} holds no aggregate function. Move it to the GROUP BY of |> AGGREGATE.`,
);

export const unsupportedGenerator = defineCondition(
  'UNSUPPORTED_GENERATOR',
  '42K0E',
  (problem: string) => `Misplaced generator: ${problem}.`,
);

export const windowNeedsOver = defineCondition(
  'WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE',
  '42601',
  (name: string) => `${name} needs an OVER clause.`,
);

export const notAWindowFunction = defineCondition(
  'UNSUPPORTED_EXPR_FOR_WINDOW',
  '42P20',
  (expression: string) => `OVER must follow an aggregate or window function, which ${expression} is not.`,
);

export const distinctInWindow = defineCondition(
  'DISTINCT_WINDOW_FUNCTION_UNSUPPORTED',
  '0A000',
  () => 'A window function cannot take DISTINCT.',
);

export const invalidWindow = defineCondition(
  'INVALID_WINDOW_USAGE',
  '42P20',
  (problem: string) => `Invalid use of a window: ${problem}.`,
);

export const notOrderable = defineCondition(
  'EXPRESSION_TYPE_IS_NOT_ORDERABLE',
  '42822',
  (expression: string, type: string) => `${expression} is ${type}, which has no order.`,
);

export const invalidSubquery = defineCondition(
  'INVALID_SUBQUERY_EXPRESSION',
  '42823',
  (columns: number) => `A subquery that stands for a value must have one column, but this has ${columns}.`,
);

export const unsupportedSubquery = defineCondition(
  'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY',
  '0A000',
  (problem: string) => `Unsupported subquery: ${problem}.`,
);

export const columnCountMismatch = defineCondition(
  'NUM_COLUMNS_MISMATCH',
  '42826',
  (operator: string, left: number, right: number) => `The sides of ${operator} have ${left} and ${right} columns.`,
);

export const incompatibleColumnType = defineCondition(
  'INCOMPATIBLE_COLUMN_TYPE',
  '42825',
  (operator: string, position: number, left: string, right: string) =>
    `Column ${position} of ${operator} is ${left} on one side and ${right} on the other.`,
);

export const invalidInlineTable = defineCondition(
  'INVALID_INLINE_TABLE',
  '42000',
  (problem: string) => `Invalid VALUES: ${problem}`,
);

export const invalidLimit = defineCondition(
  'INVALID_LIMIT_LIKE_EXPRESSION',
  '42K0E',
  (clause: string, problem: string) => `The count of ${clause} ${problem}.`,
);

export const failedFunctionCall = defineCondition(
  'FAILED_FUNCTION_CALL',
  '38000',
  (name: string, problem: string) => `${name} cannot run: ${problem}.`,
);

export const invalidRecursiveCte = defineCondition(
  'INVALID_RECURSIVE_CTE',
  '42836',
  (name: string) => `The recursive query \`${name}\` must be a UNION ALL that reads itself only on the right side.`,
);

export const invalidRecursiveReference = defineCondition(
  'INVALID_RECURSIVE_REFERENCE',
  '42836',
  (name: string, place: string) => `The recursive query \`${name}\` cannot read itself ${place}.`,
);

export const distinctRecursion = defineCondition(
  'UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE',
  '42836',
  (name: string) => `The recursive query \`${name}\` needs UNION ALL, not UNION.`,
);

export const recursionTypeMismatch = defineCondition(
  'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE',
  '42825',
  (anchor: string, step: string) =>
    `A column starts as ${anchor}, but the recursive step gives ${step}. Cast one of them.`,
);

export const incomparablePivotColumn = defineCondition(
  'INCOMPARABLE_PIVOT_COLUMN',
  '42818',
  (name: string) => `Cannot pivot on ${name}, since its values cannot be compared.`,
);

export const nonLiteralPivotValue = defineCondition(
  'NON_LITERAL_PIVOT_VALUES',
  '42K08',
  (value: string) => `The pivot value ${value} is not a constant.`,
);

export const pivotValueTypeMismatch = defineCondition(
  'PIVOT_VALUE_DATA_TYPE_MISMATCH',
  '42K09',
  (value: string, type: string) => `The pivot value ${value} cannot be cast to ${type}.`,
);

export const pivotNeedsAggregate = defineCondition(
  'PIVOT_REQUIRES_AGGREGATE',
  '42803',
  (expression: string) => `PIVOT needs an aggregate function, and ${expression} holds none.`,
);

export const unpivotNeedsValues = defineCondition(
  'UNPIVOT_REQUIRES_VALUE_COLUMNS',
  '42K0A',
  () => 'UNPIVOT needs at least one column to turn into rows.',
);

export const unpivotSizeMismatch = defineCondition(
  'UNPIVOT_VALUE_SIZE_MISMATCH',
  '428C4',
  (count: number) => `Each group of UNPIVOT must have ${count} columns.`,
);

export const unpivotTypeMismatch = defineCondition(
  'UNPIVOT_VALUE_DATA_TYPE_MISMATCH',
  '42K09',
  (types: string) => `The columns of UNPIVOT have no common type: ${types}.`,
);

export const unpivotNeedsColumns = defineCondition(
  'UNPIVOT_REQUIRES_ATTRIBUTES',
  '42K0A',
  (expression: string) =>
    `UNPIVOT can tell which columns remain only if it is given plain columns, which ${expression} is not.`,
);

export const starWithGroupByPosition = defineCondition(
  'STAR_GROUP_BY_POS',
  '0A000',
  () => 'GROUP BY cannot count positions in a select list that has a star.',
);

export const unexpectedInputType = defineCondition(
  'UNEXPECTED_INPUT_TYPE',
  '42K09',
  (name: string, parameter: string, given: string) => `The ${parameter} of ${name} must be a number, but is ${given}.`,
);
