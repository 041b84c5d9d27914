import type { CreateFunction } from '../../../src/plan/unresolved/definition.ts';
import type { ScriptForm } from '../../../src/plan/unresolved/script.ts';
import { parseDataType, parseSchema } from '../../../src/sql/parser.ts';
import { structType } from '../../../src/types/data-type.ts';
import { withValues } from '../../../src/udf/source.ts';
import type { Api } from '../api.ts';
import { runStatement } from '../api.ts';
import { withoutPosition } from '../json-input.ts';
import { IN_SESSION, NAMED, NO_CONTENT, object, responses, text } from '../schemas.ts';
import { functionName } from './functions.ts';
import type { Named } from './objects.ts';

type Definition = Readonly<{
  source: string;
  returns: string;
  form?: ScriptForm;
  parameters?: string;
  values?: Readonly<Record<string, unknown>>;
  deterministic?: boolean;
  comment?: string;
}>;

const SCHEMA = {
  summary: 'Create or replace a function in JavaScript',
  description: 'With a session it is temporary. Without one it is shared, and kept in the data folder.',
  params: NAMED,
  querystring: IN_SESSION,
  body: object(
    {
      source: text('A function, such as `(a, b) => a + b`.'),
      returns: text('A type, or for a table function its columns, such as `id INT, word STRING`.'),
      form: { type: 'string', enum: ['row', 'vectorized', 'aggregate', 'table'], description: 'The default is `row`.' },
      parameters: text('Such as `a INT, b STRING`. Without them, it takes any arguments as they are.'),
      values: { type: 'object', additionalProperties: true, description: 'Constants that the function can use.' },
      deterministic: { type: 'boolean', description: 'False if equal arguments may give different results.' },
      comment: { type: 'string' },
    },
    ['source', 'returns'],
  ),
  response: responses(204, NO_CONTENT),
};

export function putFunctionRoute({ app, services, sessions }: Api): void {
  app.put<Named & { Body: Definition }>(
    '/v1/functions/:name',
    { schema: SCHEMA },
    async ({ user, query, params, body }, reply) => {
      const statement = statementOf(params.name, body, query.session !== undefined);
      await sessions.use(user, query.session, (session) => runStatement(services, reply, session, statement));
      return reply.code(204).send();
    },
  );
}

function statementOf(name: string, definition: Definition, temporary: boolean): CreateFunction {
  const { source, returns, form = 'row', parameters, values = {}, deterministic, comment } = definition;
  return {
    kind: 'createFunction',
    name: functionName(name),
    temporary,
    onExisting: 'replace',
    parameters: parameters ? withoutPosition(parseSchema, parameters) : [],
    returns:
      form === 'table' ? structType(withoutPosition(parseSchema, returns)) : withoutPosition(parseDataType, returns),
    body: { language: 'javascript', text: withValues(name, source, values), whole: true, form },
    deterministic,
    comment,
  };
}
