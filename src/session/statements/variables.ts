import { evaluate } from '../../codegen/evaluate.ts';
import { duplicateAssignment, tooManyNameParts } from '../../errors/conditions/catalog.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import { columnAliasMismatch } from '../../errors/conditions/names.ts';
import {
  rowSubqueryTooManyRows,
  unresolvedVariable,
  variableExists,
  variableNotFound,
} from '../../errors/conditions/session.ts';
import { castTo } from '../../functions/binder.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import type { DeclareVariable, DropObject } from '../../plan/unresolved/definition.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { SetVariables } from '../../plan/unresolved/statement.ts';
import { literal as constant } from '../../sql/expressions/nodes.ts';
import { type DataType, VOID } from '../../types/data-type.ts';
import { variableKey } from '../names.ts';
import type { Run } from '../run.ts';
import { command, type Prepared } from './prepared.ts';
import { relaxed } from './store-assignment.ts';

const MAX_VARIABLES = 10_000;

function requiredKey(name: Name): string {
  const key = variableKey(name);
  if (key === undefined) throw tooManyNameParts(name.join('.'));
  return key;
}

function converted(value: Literal, type: DataType, run: Run): Literal {
  return literal(evaluate(castTo(value, type, { ansi: true, timeZone: run.session.settings.timeZone })), type);
}

/** The query's one row, or NULLs if it has none. */
async function onlyRow(query: Relation, run: Run): Promise<Literal[]> {
  const { plan, fields } = await run.analyze(query);
  const rows = await run.rows(await run.optimize({ kind: 'limit', input: plan, skip: 0, take: 2 }), fields);
  if (rows.length > 1) throw rowSubqueryTooManyRows();
  return fields.map(({ type }, i) => literal(rows[0]?.[i] ?? null, type));
}

export function declareVariable(statement: DeclareVariable, run: Run): Prepared {
  const { variables } = run.session;
  return command('DECLARE', async () => {
    const expressions = [statement.default ?? constant(VOID, null)];
    const [given] = await onlyRow({ kind: 'project', input: { kind: 'oneRow' }, expressions }, run);
    const value = converted(given, relaxed(statement.type ?? given.type), run);
    const keys = statement.names.map(requiredKey);
    const taken = statement.replace ? undefined : keys.find((key) => variables.has(key));
    if (taken !== undefined) throw variableExists(taken);
    if (variables.size + keys.length > MAX_VARIABLES) throw limitExceeded('The number of variables', MAX_VARIABLES);
    for (const key of keys) variables.set(key, { value, initial: value });
  });
}

export function setVariables({ names, query }: SetVariables, run: Run): Prepared {
  const { variables } = run.session;
  return command('SET', async () => {
    const targets = names.map(requiredKey).map((key, i, keys) => {
      const variable = variables.get(key);
      if (!variable) throw unresolvedVariable(key);
      if (keys.indexOf(key) < i) throw duplicateAssignment(key);
      return { key, initial: variable.initial };
    });
    const written = query.kind === 'project' && query.input.kind === 'oneRow' ? query : undefined;
    const isDefault = (value?: Expression): boolean =>
      value?.kind === 'attribute' && /^default$/i.test(value.name.join('.'));
    const expressions = written?.expressions.map((value) => (isDefault(value) ? constant(VOID, null) : value)) ?? [];
    const row = await onlyRow(written ? { ...written, expressions } : query, run);
    if (row.length !== targets.length) throw columnAliasMismatch(targets.length, row.length);
    const values = targets.map(({ initial }, i) =>
      isDefault(written?.expressions[i]) ? initial : converted(row[i], initial.type, run),
    );
    for (const [i, { key, initial }] of targets.entries()) variables.set(key, { value: values[i], initial });
  });
}

export function dropVariable(name: Name, { ifExists }: DropObject, run: Run): void {
  if (!run.session.variables.delete(requiredKey(name)) && !ifExists) throw variableNotFound(name.join('.'));
}
