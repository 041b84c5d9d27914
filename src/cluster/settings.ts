import type { CallSettings } from '../plan/expr.ts';
import type { Options } from '../plan/unresolved/node.ts';
import type { SparkSettings } from './connect/session.ts';

/** What the generated text relies on. The session's own values of these were used up when its statement was resolved. */
const FIXED = Object.entries({
  // Spark otherwise pastes parameters into the text, and replaces `${…}` in it.
  'spark.sql.legacy.parameterSubstitution.constantsOnly': 'true',
  'spark.sql.variable.substitute': 'false',
  // A table's name must not be a way round the checks on paths.
  'spark.sql.runSQLOnFiles': 'false',
  'spark.sql.ansi.doubleQuotedIdentifiers': 'false',
  'spark.sql.ansi.enforceReservedKeywords': 'false',
  'spark.sql.parser.quotedRegexColumnNames': 'false',
  'spark.sql.decimalOperations.allowPrecisionLoss': 'true',
  'spark.sql.orderByOrdinal': 'false',
  'spark.sql.timestampType': 'TIMESTAMP_LTZ',
});

/** Other settings can name classes, catalogs and credentials, so they are an admin's. */
const FOR_ANYONE =
  /^spark\.sql\.(shuffle\.partitions|adaptive\.(enabled|advisory|coalesce|skewJoin)|autoBroadcastJoinThreshold|files\.max|cteRecursion|caseSensitive|mapKeyDedupPolicy|sources\.partitionOverwriteMode)/;

/** The settings of a statement on the cluster, from those that its client has changed. */
export function sparkSettings(changed: Options, isAdmin: boolean, { ansi, timeZone }: CallSettings): SparkSettings {
  return new Map([
    ...changed.filter(([name]) => (isAdmin ? name.startsWith('spark.') : FOR_ANYONE.test(name))),
    ...FIXED,
    ['spark.sql.ansi.enabled', String(ansi)],
    ['spark.sql.session.timeZone', timeZone],
  ]);
}
