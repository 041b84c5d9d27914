// What DataFrames send as JSON, held to what the SQL parser could have made.
import type { FunctionBody } from '../unresolved/definition.ts';
import type { Relation } from '../unresolved/relation.ts';
import { SCRIPT_FORMS } from '../unresolved/script.ts';
import type { ColumnAssignment, MergeClause, PartitionSpecification, Statement } from '../unresolved/statement.ts';
import { expression, position, relation as query } from './query.ts';
import { byKind, demand, flag, listOf, oneOf, optional, orNull, record, type Shape, text, validate } from './shape.ts';
import { columns, dataType, name, options, texts } from './values.ts';

export const COMMAND_KINDS = [
  'createView',
  'createTable',
  'createFunction',
  'insert',
  'merge',
  'writeFiles',
  'persist',
  'checkpoint',
  'inputFiles',
  'inspect',
  'dropTemporaryView',
  'refresh',
  'set',
  'reset',
] as const;

const onExisting = oneOf('error', 'ignore', 'replace');
const comment = optional(text);

/** A SQL function is kept as its text, which nothing would tie to a plan sent beside it. */
const body = record<Extract<FunctionBody, { language: 'javascript' }>>({
  language: oneOf('javascript'),
  text,
  whole: optional(flag),
  form: optional(oneOf(...SCRIPT_FORMS)),
});

const MERGE_ACTIONS = {
  matched: ['update', 'delete'],
  notMatched: ['insert'],
  notMatchedBySource: ['update', 'delete'],
};

const mergeMembers = record<MergeClause>({
  when: oneOf('matched', 'notMatched', 'notMatchedBySource'),
  condition: optional(expression),
  action: text,
  assignments: optional(listOf(record<ColumnAssignment>({ column: name, value: expression, position }), 1)),
});

const mergeClause: Shape = (value) => {
  mergeMembers(value);
  const { when, action, assignments } = value as MergeClause;
  demand(MERGE_ACTIONS[when].includes(action), `must have the action ${MERGE_ACTIONS[when].join(' or ')}`);
  const lacksValues = when === 'notMatchedBySource' && action === 'update' && !assignments;
  demand(!lacksValues, 'must have assignments, since it has no row of the source');
};

const command = byKind<Extract<Statement, { kind: (typeof COMMAND_KINDS)[number] }>, 'position'>(
  { position },
  {
    createView: {
      name,
      scope: oneOf('temporary', 'global', 'shared'),
      onExisting,
      query,
      text: optional(() => demand(false, 'is only for a view that was written in SQL')),
      columns: optional(listOf(record<{ name: string; comment?: string }>({ name: text, comment }))),
      comment,
      properties: optional(options),
      schemaMode: optional(oneOf('binding', 'compensation', 'evolution')),
    },
    createTable: {
      name,
      onExisting,
      temporary: optional(flag),
      mustExist: optional(flag),
      columns: optional(columns),
      like: optional(name),
      query: optional(query),
      format: optional(text),
      options: optional(options),
      partitionBy: optional(texts),
      location: optional(text),
      comment,
      properties: optional(options),
    },
    createFunction: {
      name,
      temporary: flag,
      onExisting,
      parameters: columns,
      returns: optional(dataType),
      returnsTable: optional(columns),
      body,
      deterministic: optional(flag),
      comment,
    },
    insert: {
      table: name,
      query,
      overwrite: flag,
      dynamic: optional(flag),
      columns: optional(texts),
      byName: optional(flag),
      partition: optional(
        listOf(record<PartitionSpecification[number]>({ column: text, value: optional(expression) })),
      ),
      replaceWhere: optional(expression),
    },
    merge: { table: name, alias: optional(text), source: query, on: expression, clauses: listOf(mergeClause, 1) },
    writeFiles: {
      query,
      path: text,
      format: text,
      mode: oneOf('error', 'append', 'overwrite', 'ignore'),
      options: optional(options),
      partitionBy: optional(texts),
    },
    persist: { query, keep: flag },
    checkpoint: { id: text, query: optional(query) },
    inputFiles: { query },
    inspect: { query },
    dropTemporaryView: { name: text, global: flag },
    refresh: { name: optional(name), path: optional(text), analyze: optional(flag) },
    set: { name: optional(text), value: optional(orNull(text)), local: optional(flag), verbose: optional(flag) },
    reset: { name: optional(text) },
  },
);

export function validPlan(json: unknown): Relation {
  validate(json, query, 'plan');
  return json as Relation;
}

export function validCommand(json: unknown): Statement {
  validate(json, command, 'command');
  return json as Statement;
}
