import type { SqlFunction } from '../../analyzer/context.ts';
import { displayName, keyFor, type SqlFunctionDefinition } from '../../catalog/definitions.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { CreateFunction } from '../../plan/unresolved/definition.ts';
import type { Call } from '../../plan/unresolved/expression.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import { literal } from '../../sql/expressions/nodes.ts';
import { VOID } from '../../types/data-type.ts';
import { rejectDuplicates } from '../../types/field-names.ts';
import { Resolver } from '../resolver.ts';
import type { Run } from '../run.ts';
import { scriptOf } from './create-script.ts';
import { definitionResolver, environmentOf } from './create-view.ts';
import { claimName, putObject } from './objects.ts';
import { command, type Prepared } from './prepared.ts';

export async function createFunction(statement: CreateFunction, run: Run): Promise<Prepared> {
  const { parameters, returns, returnsTable, body, comment, onExisting, temporary } = statement;
  if (body.language !== 'sql') run.requireAdmin('Defining a function in JavaScript');
  if (run.dynamic) throw unsupportedFeature('A name or string from a parameter, in CREATE FUNCTION,');
  const claim = await claimName(
    statement.name,
    { space: 'function', scope: temporary ? 'temporary' : 'shared', onExisting },
    run,
  );
  if (!claim) return command('CREATE FUNCTION', () => {});
  rejectDuplicates(parameters.map(({ name }) => name));
  if (body.language !== 'sql') {
    const definition = scriptOf(statement, body, claim.name);
    return command('CREATE FUNCTION', () => putObject({ definition, segments: [] }, run));
  }

  // A trial call checks the body, and shows which objects it uses.
  const resolver = definitionResolver(run);
  const trial: SqlFunction = { kind: 'sql', parameters, returns, returnsTable, body, context: resolver };
  await run.analyze(trialCall(statement), Object.assign(new Resolver(run), { findFunction: () => trial }));
  if (run.used.has(keyFor('function', claim.name)))
    throw unsupportedFeature(`A call of ${displayName(claim.name)} by itself`);

  const definition: SqlFunctionDefinition = {
    kind: 'function',
    ...claim.name,
    language: 'sql',
    parameters,
    returns,
    returnsTable,
    body: { form: 'query' in body ? 'query' : 'expression', text: body.text },
    environment: environmentOf(claim.name, resolver, run),
    comment,
  };
  return command('CREATE FUNCTION', () => putObject({ definition, segments: [] }, run));
}

function trialCall({ name, parameters, returnsTable }: CreateFunction): Relation {
  const call: Call = { kind: 'call', name, args: parameters.map(() => literal(VOID, null)) };
  return returnsTable
    ? { kind: 'tableFunction', call }
    : { kind: 'project', input: { kind: 'oneRow' }, expressions: [call] };
}
