import { createReadStream } from 'node:fs';
import {
  countsAsView,
  displayName,
  fieldsOf,
  type ObjectName,
  type RelationDefinition,
} from '../../catalog/definitions.ts';
import { withRoom } from '../../catalog/eviction.ts';
import { Segment, unlessEmpty } from '../../catalog/segment.ts';
import type { Entry } from '../../catalog/snapshot.ts';
import { tableFromRows } from '../../catalog/table-from-rows.ts';
import { expectedView } from '../../errors/conditions/catalog.ts';
import type { MemoryTable } from '../../executor/memory-table.ts';
import type { Scope } from '../../plan/unresolved/definition.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import { parseQuery } from '../../sql/parser.ts';
import type { Field } from '../../types/data-type.ts';
import type { ViewSource } from '../contract.ts';
import type { Run } from '../run.ts';
import { viewDefinition, viewOfRows } from './create-view.ts';
import { claimName, putObject } from './objects.ts';
import { command, type Prepared } from './prepared.ts';
import { checkRequired } from './store-assignment.ts';

/** `report` is told the columns of what was made. */
export function putView(
  written: string,
  source: ViewSource,
  scope: Scope,
  run: Run,
  report: (fields: readonly Field[]) => void,
): Prepared {
  return command('CREATE VIEW', async () => {
    const claim = await claimName([written], { space: 'relation', scope, onExisting: 'replace' }, run);
    if (!claim) return;
    const { name, existing } = claim;
    if (existing && !countsAsView(existing)) throw expectedView(displayName(name));
    const entry = await entryFrom(source, name, run);
    putObject(entry, run);
    report(fieldsOf(entry.definition));
  });
}

async function entryFrom(source: ViewSource, name: ObjectName, run: Run): Promise<Entry<RelationDefinition>> {
  const { work, session } = run;
  const view = async (query: Relation, text?: string): Promise<Entry<RelationDefinition>> => ({
    definition: await viewDefinition(name, { query, text }, run),
    segments: [],
  });
  const table = (data: MemoryTable): Entry<RelationDefinition> => {
    const segment = Segment.of(data, work);
    checkRequired(data.chunks, data.fields);
    return { definition: viewOfRows(name, data.fields), segments: unlessEmpty(segment) };
  };

  if ('plan' in source) return view(source.plan);
  if ('rows' in source) return table(await tableFromRows(source.fields, [source.rows], work));
  if ('sql' in source) {
    const constantText: Run['constantText'] = (expression) => {
      run.dynamic = true;
      return run.constantText(expression);
    };
    return view(parseQuery(source.sql, { ...run.syntax, constantText }), source.sql);
  }
  const { format, options = [] } = source;
  if ('path' in source) return view({ kind: 'read', paths: [source.path], format, options });
  const { loadUpload } = await import('../../sources/open.ts');
  const request = {
    name: name.name,
    format,
    options: Object.fromEntries(options),
    timeZone: session.settings.timeZone,
  };
  return table(await withRoom(work, () => loadUpload(createReadStream(source.upload), request, work)));
}
