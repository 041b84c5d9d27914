import { invalidRequest } from '../../../src/errors/conditions/server.ts';
import type { Relation } from '../../../src/plan/unresolved/relation.ts';
import type { Explain, Statement } from '../../../src/plan/unresolved/statement.ts';
import { COMMAND_KINDS, validCommand, validPlan } from '../../../src/plan/validation/command.ts';
import { zoneOf } from '../../../src/runtime/datetime/zone.ts';
import type { Command, RunOptions, Session } from '../../../src/session/contract.ts';
import { finishing, logIfBug, type RunningQuery } from '../../operations/queries.ts';
import { ResultStream } from '../../results/result-stream.ts';
import { VALUE_STYLES, type ValueStyle } from '../../results/row-format.ts';
import { type Api, beginQuery, smallResult } from '../api.ts';
import { type JsonParameters, readParameters } from '../json-input.ts';
import { COLUMNS, listOf, object, PLAN, responses, SESSION_ID, text, WARNINGS } from '../schemas.ts';
import { negotiate, REPRESENTATIONS, sendResult } from '../send-result.ts';

type StatementBody = Readonly<{
  sql?: string;
  plan?: Relation;
  command?: Statement;
  session?: string;
  params?: JsonParameters;
}>;
type QueryBody = StatementBody & Readonly<{ values?: ValueStyle; escapeFormulas?: boolean }>;
type ExplainBody = StatementBody & Readonly<{ mode?: Explain['mode'] }>;

const STATEMENT = {
  sql: text('SQL text. Give this, `plan` or `command`.'),
  plan: PLAN,
  command: {
    ...PLAN,
    description: 'An unresolved statement.',
    properties: { kind: { type: 'string', enum: COMMAND_KINDS } },
    required: ['kind'],
  },
  session: SESSION_ID,
  params: {
    description: 'An array for `?` and `$1`, or an object for `:name`. Each is a JSON value or {type, value}.',
    anyOf: [{ type: 'array', items: {} }, { type: 'object' }],
  },
};

const ROWS = object(
  {
    schema: COLUMNS,
    rows: listOf(listOf({})),
    rowCount: { type: 'integer', description: 'How many rows a write changed.' },
    warnings: WARNINGS,
  },
  ['schema', 'rows'],
);

const QUERY_SCHEMA = {
  summary: 'Run SQL or a plan',
  description: 'Of several statements, the last gives the result. The Accept header chooses its form.',
  body: object({
    ...STATEMENT,
    values: { type: 'string', enum: VALUE_STYLES, description: 'How cells are spelled. The default is `json`.' },
    escapeFormulas: {
      type: 'boolean',
      description: 'In CSV, put an apostrophe before text that a spreadsheet would run.',
    },
  }),
  response: responses(200, {
    content: Object.fromEntries(
      REPRESENTATIONS.map(({ mediaType }, i) => [
        mediaType,
        { schema: i === 0 ? ROWS : { type: 'string', format: 'binary' } },
      ]),
    ),
  }),
};

const PIPELINE = object(
  {
    steps: listOf(object({ label: { type: 'string' }, rows: { type: 'integer' } }, ['label', 'rows'])),
    milliseconds: { type: 'number', description: 'Over all threads.' },
    after: { ...listOf({ type: 'integer' }), description: 'The positions of the pipelines that had to end first.' },
  },
  ['steps', 'milliseconds', 'after'],
);

const EXPLAIN_SCHEMA = {
  summary: 'Show how a statement would run',
  description: 'The modes `analyze` and `codegen` run it, and `analyze` also gives `pipelines`.',
  body: object({ ...STATEMENT, mode: { type: 'string', enum: ['simple', 'extended', 'codegen', 'analyze'] } }),
  response: responses(200, object({ plan: { type: 'string' }, pipelines: listOf(PIPELINE) }, ['plan'])),
};

export function queryRoutes({ app, services, sessions }: Api): void {
  app.post<{ Body: QueryBody }>('/v1/query', { schema: QUERY_SCHEMA }, async ({ body, headers, user }, reply) => {
    const { sql, values = 'json', escapeFormulas = false } = body;
    const representation = negotiate(headers.accept);
    await sessions.use(user, body.session, async (session) => {
      const query = beginQuery(services, reply, session, sql);
      const stream = await ResultStream.open(services.engine.pool, query, () => {
        const options = runOptions(body, session, query);
        return sql === undefined ? session.execute(onlyCommand(body, session), options) : session.sql(sql, options);
      });
      try {
        const parts = representation.document(stream, { values, escapeFormulas, timeZone: session.settings.timeZone });
        await sendResult(reply, parts, {
          representation,
          signal: query.signal,
          warnings: () => stream.result.warnings,
          onLateFailure: (error) => logIfBug(services.log, error),
        });
      } finally {
        await stream.close();
      }
    });
    return reply;
  });

  app.post<{ Body: ExplainBody }>('/v1/explain', { schema: EXPLAIN_SCHEMA }, ({ body, user }, reply) =>
    sessions.use(user, body.session, (session) => {
      const query = beginQuery(services, reply, session, body.sql);
      return finishing(query, async () => {
        const options = runOptions(body, session, query);
        const { statement } = onlyCommand(body, session);
        const explain: Explain = { kind: 'explain', statement, mode: body.mode ?? 'simple', json: true };
        const [[explanation]] = await smallResult(session, { statement: explain }, options);
        return JSON.parse(explanation as string);
      });
    }),
  );
}

function runOptions(
  { sql, plan, command, params }: StatementBody,
  session: Session,
  { signal }: RunningQuery,
): RunOptions {
  if ([sql, plan, command].filter((given) => given !== undefined).length !== 1) {
    throw invalidRequest('the body must have exactly one of sql, plan and command');
  }
  return { parameters: readParameters(params, zoneOf(session.settings.timeZone)), signal };
}

function onlyCommand({ sql = '', plan, command }: StatementBody, session: Session): Command {
  if (command) return { statement: validCommand(command) };
  if (plan) return { statement: { kind: 'query', query: validPlan(plan) } };
  const commands = session.parse(sql);
  if (commands.length !== 1) throw invalidRequest('sql must hold exactly one statement');
  return commands[0];
}
