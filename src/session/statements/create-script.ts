import { checkScript } from '../../analyzer/expressions/scripts.ts';
import type { ObjectName, ScriptDefinition } from '../../catalog/definitions.ts';
import { invalidUdf } from '../../errors/conditions/udf.ts';
import type { CreateFunction, FunctionBody } from '../../plan/unresolved/definition.ts';
import { givesRows } from '../../plan/unresolved/script.ts';
import { checkSyntax, functionWithBody } from '../../udf/source.ts';
import { functionOf } from '../scripts.ts';

/** What CREATE FUNCTION stores for a function in JavaScript. Its text is parsed, but not run. */
export function scriptOf(
  { parameters, returns, returnsTable, deterministic, comment }: CreateFunction,
  body: Extract<FunctionBody, { language: 'javascript' }>,
  objectName: ObjectName,
): ScriptDefinition {
  const { name } = objectName;
  const { text, whole, form = returnsTable ? 'table' : 'row' } = body;
  if (returnsTable && !givesRows(form)) throw invalidUdf(name, `a ${form} function cannot return a table`);
  if (parameters.some((parameter) => parameter.default !== undefined)) {
    throw invalidUdf(name, 'a parameter of a function in JavaScript cannot have a default');
  }
  const names = parameters.map((parameter) => parameter.name);
  const columns = returnsTable ?? (givesRows(form) && returns?.kind === 'struct' ? returns.fields : undefined);
  const definition: ScriptDefinition = {
    kind: 'function',
    ...objectName,
    language: 'javascript',
    parameters,
    untyped: (whole && parameters.length === 0) || undefined,
    returns: columns ? undefined : returns,
    returnsTable: columns,
    body: { form, text: whole ? text : functionWithBody(name, names, text, form === 'table') },
    deterministic,
    comment,
  };
  checkScript(name, functionOf(definition));
  checkSyntax(name, definition.body.text);
  return definition;
}
