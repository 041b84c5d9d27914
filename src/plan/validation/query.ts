// The shapes of expressions and relations, which contain each other.
import { structType } from '../../types/data-type.ts';
import type { Expression, Frame, FrameBound, SortOrder } from '../unresolved/expression.ts';
import type { CommonTable, Deduplicate, GroupingSets, Relation, Unpivot, WithColumns } from '../unresolved/relation.ts';
import { type JavaScriptFunction, SCRIPT_FORMS } from '../unresolved/script.ts';
import {
  byKind,
  demand,
  flag,
  integer,
  listOf,
  number,
  oneOf,
  optional,
  orNull,
  pairOf,
  record,
  type Shape,
  text,
} from './shape.ts';
import { checkValue, columns, dataType, fields, INT_MAX, name, options, texts } from './values.ts';

export const expression: Shape = (value) => EXPRESSION(value);
export const relation: Shape = (value) => RELATION(value);

export const position = optional(integer(0));
const planId = optional(integer());
const mayBeSet = optional(flag);
const expressions = listOf(expression);
const input = relation;

function isKind(value: unknown, kind: string): boolean {
  return (value as Expression | null)?.kind === kind;
}

function only(kind: Expression['kind']): Shape {
  return (value) => {
    expression(value);
    demand(isKind(value, kind), `must be a ${kind}`);
  };
}

const orders = listOf(record<SortOrder>({ value: expression, descending: mayBeSet, nullsFirst: mayBeSet }));

const javascript = record<JavaScriptFunction>({
  form: oneOf(...SCRIPT_FORMS),
  source: text,
  parameters: optional(columns),
  returns: dataType,
  deterministic: mayBeSet,
});

const bound = byKind<FrameBound, 'position'>(
  { position },
  {
    unboundedPreceding: {},
    currentRow: {},
    unboundedFollowing: {},
    preceding: { offset: expression },
    following: { offset: expression },
  },
);

const EXPRESSION = byKind<Expression, 'position'>(
  { position },
  {
    literal: { type: dataType, text: orNull(text), escapeString: mayBeSet },
    attribute: { name, planId },
    star: { target: optional(name), except: optional(listOf(name)), planId },
    columnPattern: { pattern: text, target: optional(name) },
    columnAt: { index: integer(-INT_MAX, INT_MAX), planId },
    parameter: { name: optional(text), index: optional(integer(0, 65_535)) },
    call: {
      name,
      args: expressions,
      syntax: mayBeSet,
      distinct: mayBeSet,
      filter: optional(expression),
      ignoreNulls: mayBeSet,
      orderBy: optional(orders),
      javascript: optional(javascript),
    },
    namedArgument: { name: text, value: expression },
    cast: { value: expression, type: dataType, try: mayBeSet, postgresType: optional(text) },
    alias: { value: expression, names: name },
    subscript: { base: expression, index: expression },
    field: { base: expression, name: text },
    updateField: { base: expression, path: name, value: optional(expression) },
    lambda: { parameters: name, body: expression },
    window: {
      function: expression,
      partitionBy: expressions,
      orderBy: orders,
      frame: optional(record<Frame>({ unit: oneOf('rows', 'range'), start: bound, end: bound })),
    },
    subquery: {
      test: oneOf('scalar', 'exists', 'in', 'array'),
      query: relation,
      values: optional(listOf(expression, 1)),
    },
    quantified: { operator: text, quantifier: oneOf('any', 'all'), value: expression, array: expression },
    sqlExpression: { text },
  },
  {
    literal: (node) => checkValue(node.text, node.type),
    parameter: (node) => demand((node.name === undefined) !== (node.index === undefined), 'needs a name or an index'),
    subquery: (node) =>
      demand((node.test === 'in') === (node.values !== undefined), 'must have values if its test is in, and only then'),
  },
);

const groupingSets = byKind<GroupingSets, 'position'>(
  { position },
  {
    groupingSets: {
      form: oneOf('rollup', 'cube', 'sets'),
      sets: listOf(expressions, 1),
      declared: optional(expressions),
    },
  },
);
const groupKey: Shape = (value) => (isKind(value, 'groupingSets') ? groupingSets : expression)(value);

const commonTable = record<CommonTable>({
  name: text,
  query: relation,
  columns: optional(texts),
  maxRecursionLevel: optional(integer()),
  position,
});
const unpivotGroup = record<NonNullable<Unpivot['groups']>[number]>({
  columns: listOf(expression, 1),
  alias: optional(text),
});
const distinctOn = record<NonNullable<Deduplicate['on']>>({ keys: listOf(expression, 1), order: orders });
const counted = { input, count: optional(expression) };

const RELATION = byKind<Relation, 'position' | 'planId' | 'postgres'>(
  { position, planId, postgres: mayBeSet },
  {
    table: { name, options: optional(options) },
    read: { paths: texts, format: optional(text), options: optional(options), schema: optional(fields) },
    oneRow: {},
    values: { rows: listOf(expressions, 1), names: optional(texts) },
    tableFunction: { call: only('call'), withOrdinality: mayBeSet },
    sql: { text, args: optional(expressions), namedArgs: optional(listOf(pairOf(text, expression))) },
    project: { input, expressions, pipe: optional(oneOf('SELECT', 'EXTEND')) },
    filter: { input, condition: expression },
    join: {
      type: oneOf('inner', 'cross', 'left', 'right', 'full', 'semi', 'anti'),
      left: relation,
      right: relation,
      condition: optional(expression),
      using: optional(texts),
      natural: mayBeSet,
      lateral: mayBeSet,
    },
    setOperation: {
      operator: oneOf('union', 'intersect', 'except'),
      left: relation,
      right: relation,
      all: flag,
      byName: mayBeSet,
      allowMissingColumns: mayBeSet,
    },
    aggregate: {
      input,
      groupBy: listOf(groupKey),
      expressions,
      keysFirst: mayBeSet,
      ofEachNumber: optional(text),
      pipe: mayBeSet,
    },
    having: { input, condition: expression },
    sort: { input, order: orders, withinPartitions: mayBeSet },
    limit: counted,
    offset: counted,
    tail: counted,
    deduplicate: { input, columns: optional(texts), on: optional(distinctOn) },
    subqueryAlias: { input, alias: text, columns: optional(texts) },
    toDF: { input, names: texts },
    with: { input, tables: listOf(commonTable), recursive: mayBeSet },
    lateralView: { input, generator: only('call'), outer: flag, alias: text, columns: texts },
    pivot: {
      input,
      aggregates: expressions,
      columns: listOf(expression, 1),
      values: optional(expressions),
      groupBy: optional(expressions),
      ofEachNumber: optional(text),
    },
    unpivot: {
      input,
      ids: optional(expressions),
      groups: optional(listOf(unpivotGroup)),
      nameColumn: text,
      valueColumns: name,
      includeNulls: flag,
    },
    sample: {
      input,
      lowerBound: number,
      upperBound: number,
      withReplacement: mayBeSet,
      seed: optional(integer(-(2 ** 63), 2 ** 63 - 1024)),
      deterministicOrder: mayBeSet,
    },
    hint: { input, name: text, parameters: expressions },
    repartition: {
      input,
      count: optional(integer(-Infinity, INT_MAX)),
      by: expressions,
      ranges: optional(orders),
      id: optional(expression),
      shuffle: flag,
    },
    withColumns: {
      input,
      columns: listOf(record<WithColumns['columns'][number]>({ name: text, value: expression })),
      mustExist: mayBeSet,
    },
    renameColumns: { input, renames: options },
    drop: { input, columns: expressions, mustExist: mayBeSet },
    pipeBoundary: { input },
    // The rule below checks the rows, against the schema.
    localRows: { schema: fields, rows: listOf((row) => demand(Array.isArray(row), 'must be an array')) },
    localArrow: { data: text },
    fillNa: {
      input,
      value: optional(only('literal')),
      columns: optional(texts),
      values: optional(listOf(pairOf(text, only('literal')))),
    },
    dropNa: { input, columns: optional(texts), minPresent: optional(integer(-INT_MAX, INT_MAX)) },
    replace: { input, columns: optional(texts), replacements: listOf(pairOf(only('literal'), only('literal'))) },
    summary: { input, statistics: texts },
    toSchema: { input, schema: fields },
    transpose: { input, index: optional(expression) },
    checkpointed: { id: text },
  },
  {
    join: ({ condition, using, natural }) =>
      demand(
        [condition, using, natural].filter(Boolean).length <= 1,
        'may have only one of condition, using and natural',
      ),
    having: (node) => demand(node.input.kind === 'aggregate', 'must have an aggregate as its input'),
    localRows({ schema, rows }) {
      const type = structType(schema);
      for (const row of rows) checkValue(row, type);
    },
  },
);
