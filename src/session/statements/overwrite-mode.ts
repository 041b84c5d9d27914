// Whether an overwrite replaces everything, or is dynamic and replaces only the partitions that get rows.
import type { TableDefinition } from '../../catalog/definitions.ts';
import type { Options } from '../../plan/unresolved/node.ts';
import { FormatOptions } from '../../runtime/format-options.ts';
import type { Run } from '../run.ts';

const OPTION = 'partitionOverwriteMode';
/** A table without a location keeps no options, so this one becomes a property. */
const PROPERTY = `option.${OPTION}`;

function modeIn(options: Options = [], name = OPTION): 'static' | 'dynamic' | undefined {
  return new FormatOptions(Object.fromEntries(options)).choice(name, ['static', 'dynamic']);
}

function isDynamicByDefault({ session }: Run): boolean {
  return session.settings.get('spark.sql.sources.partitionOverwriteMode') === 'DYNAMIC';
}

export function overwritesDynamically({ location, properties }: TableDefinition, run: Run): boolean {
  const mode = location ? modeIn(location.options) : modeIn(properties, PROPERTY);
  return mode ? mode === 'dynamic' : isDynamicByDefault(run);
}

/** The options of a write of files, with the session's mode unless they have their own. */
export function withOverwriteMode(options: Options | undefined, run: Run): Options | undefined {
  return isDynamicByDefault(run) && !modeIn(options) ? asDynamic(options) : options;
}

export function asDynamic(options: Options = []): Options {
  return [...options.filter(([name]) => name.toLowerCase() !== OPTION.toLowerCase()), [OPTION, 'dynamic']];
}

/** The properties of a new table that has no location. */
export function keepingOverwriteMode(properties: Options | undefined, options?: Options): Options | undefined {
  const mode = modeIn(options);
  return mode ? [...(properties ?? []), [PROPERTY, mode]] : properties;
}
