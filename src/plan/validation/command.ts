// What DataFrames send as JSON, held to what the SQL parser could have made.
import type { FunctionBody } from '../unresolved/definition.ts';
import type { Relation } from '../unresolved/relation.ts';
import { SCRIPT_FORMS } from '../unresolved/script.ts';
import type { PartitionSpecification, Statement } from '../unresolved/statement.ts';
import { expression, position, relation as query } from './query.ts';
import { byKind, demand, flag, listOf, oneOf, optional, orNull, record, text, validate } from './shape.ts';
import { columns, dataType, name, options, texts } from './values.ts';

export const COMMAND_KINDS = [
  'createView',
  'createTable',
  'createFunction',
  'insert',
  'writeFiles',
  'persist',
  'inspect',
  'dropTemporaryView',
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
      columns: optional(texts),
      byName: optional(flag),
      partition: optional(
        listOf(record<PartitionSpecification[number]>({ column: text, value: optional(expression) })),
      ),
      replaceWhere: optional(expression),
    },
    writeFiles: {
      query,
      path: text,
      format: text,
      mode: oneOf('error', 'append', 'overwrite', 'ignore'),
      options: optional(options),
      partitionBy: optional(texts),
    },
    persist: { query, keep: flag },
    inspect: { query },
    dropTemporaryView: { name: text, global: flag },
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
