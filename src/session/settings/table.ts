import { findZone } from '../../runtime/datetime/zone.ts';
import { fromPosixZone } from '../../runtime/postgres/zones.ts';

/** `read` gives a value's usual spelling, or undefined if it is not one of those that `expected` describes. */
export type ValueKind = Readonly<{ expected: string; read(text: string): string | undefined }>;

export interface SettingDefinition {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly description: string;
  /** It may depend on other settings. */
  readonly default: string | ((get: (name: string) => string) => string);
  /** Without one, the setting cannot be changed. */
  readonly kind?: ValueKind;
  /** Sent to PostgreSQL clients whenever it changes. */
  readonly reported?: boolean;
}

const MILLISECONDS = new Map(Object.entries({ us: 0.001, ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 }));
const MAX_INT = 2 ** 31 - 1;

export function millisecondsOf(text: string): number {
  const [, amount, unit] = /^\s*(\d+(?:\.\d+)?)\s*([a-z]*)\s*$/.exec(text) ?? [];
  return Math.ceil(Number(amount) * (MILLISECONDS.get(unit || 'ms') ?? Number.NaN));
}

function flag(yes: string, no: string): ValueKind {
  const read = (text: string): string | undefined =>
    /^(true|on|yes|1)$/i.test(text) ? yes : /^(false|off|no|0)$/i.test(text) ? no : undefined;
  return { expected: `${yes} or ${no}`, read };
}

function oneOf(...choices: string[]): ValueKind {
  const read = (text: string): string | undefined =>
    choices.find((choice) => choice.toLowerCase() === text.toLowerCase());
  return { expected: choices.join(' or '), read };
}

function matching(expected: string, pattern: RegExp, spelling?: string): ValueKind {
  return { expected, read: (text) => (pattern.test(text) ? (spelling ?? text) : undefined) };
}

const TRUE_FALSE = flag('true', 'false');
const ON_OFF = flag('on', 'off');
const TEXT = matching('text', /^[^\0]*$/);
const INTEGER = matching('a whole number', /^-?\d{1,15}$/);
const ISOLATION = oneOf('read uncommitted', 'read committed', 'repeatable read', 'serializable');
const DURATION: ValueKind = {
  expected: 'milliseconds, or a time such as 30s',
  read: (text) => (millisecondsOf(text) <= MAX_INT ? text.trim() : undefined),
};
const LIMITED_DURATION: ValueKind = {
  expected: `${DURATION.expected}, above 0`,
  read: (text) => (millisecondsOf(text) > 0 ? DURATION.read(text) : undefined),
};
const ZONE: ValueKind = {
  expected: 'a zone such as Europe/Paris, UTC or +01:00',
  // `<+02>-02` is how an offset is shown to PostgreSQL clients, and has one meaning in both dialects.
  read: (text) =>
    (text.startsWith('<') ? [fromPosixZone(text)] : [text, text.toUpperCase()]).find((id) => findZone(id)),
};

let systemZone: string | undefined;

function systemTimeZone(): string {
  systemZone ??= ZONE.read(Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC') ?? 'UTC';
  return systemZone;
}

function setting(
  name: string,
  initial: SettingDefinition['default'],
  kind: ValueKind | undefined,
  description: string,
  more?: Pick<SettingDefinition, 'aliases' | 'reported'>,
): SettingDefinition {
  return { name, default: initial, kind, description, ...more };
}

const REPORTED = { reported: true };
const NO_EFFECT = 'Accepted for PostgreSQL clients; it has no effect.';

/** What drivers, pools and tools set or read without being asked to. */
// biome-ignore format: a list of names
const WITHOUT_EFFECT = {
  extra_float_digits: '1', client_min_messages: 'notice', jit: 'off', geqo: 'off', work_mem: '4MB', row_security: 'on',
  lock_timeout: '0', idle_in_transaction_session_timeout: '0', idle_session_timeout: '0', synchronous_commit: 'on',
  default_transaction_deferrable: 'off', transaction_deferrable: 'off', ssl_renegotiation_limit: '0',
  tcp_keepalives_idle: '0', tcp_keepalives_interval: '0', tcp_keepalives_count: '0', tcp_user_timeout: '0',
  lc_messages: 'C', lc_monetary: 'C', lc_numeric: 'C', lc_time: 'C', escape_string_warning: 'off',
  check_function_bodies: 'on', xmloption: 'content', default_tablespace: '', default_table_access_method: 'heap',
  synchronize_seqscans: 'off', enable_seqscan: 'on', plan_cache_mode: 'auto', max_parallel_workers_per_gather: '2',
};

export const SETTINGS: readonly SettingDefinition[] = [
  setting('dialect', 'spark', oneOf('spark', 'postgres'), 'Whose meaning text has where Spark and PostgreSQL differ.'),
  setting(
    'engine',
    'local',
    oneOf('local', 'spark'),
    'Where queries run: here, or on the Spark cluster of --spark-remote.',
  ),
  setting('spark.sql.ansi.enabled', 'true', TRUE_FALSE, 'Overflow and bad input are errors instead of giving NULL.'),
  setting(
    'TimeZone',
    systemTimeZone,
    ZONE,
    'The zone in which timestamps are read and shown; at first that of the machine.',
    { aliases: ['spark.sql.session.timeZone'], reported: true },
  ),
  setting(
    'spark.sql.timestampType',
    'TIMESTAMP_LTZ',
    oneOf('TIMESTAMP_LTZ', 'TIMESTAMP_NTZ'),
    'What the type name TIMESTAMP means.',
  ),
  setting('spark.sql.caseSensitive', 'false', TRUE_FALSE, 'Column names match only in the same case.'),
  setting('spark.sql.groupByOrdinal', 'true', TRUE_FALSE, 'A number in GROUP BY is a position in the select list.'),
  setting('spark.sql.orderByOrdinal', 'true', TRUE_FALSE, 'A number in ORDER BY is a position in the select list.'),
  setting('spark.sql.groupByAliases', 'true', TRUE_FALSE, 'GROUP BY can use the aliases of the select list.'),
  setting(
    'spark.sql.ansi.doubleQuotedIdentifiers',
    'false',
    TRUE_FALSE,
    'In ANSI mode, text in double quotes is a name.',
  ),
  setting(
    'spark.sql.parser.escapedStringLiterals',
    'false',
    TRUE_FALSE,
    'A backslash in a string is an ordinary character.',
  ),
  setting(
    'spark.sql.parser.quotedRegexColumnNames',
    'false',
    TRUE_FALSE,
    'A quoted name in a select list is a pattern.',
  ),
  setting(
    'spark.sql.decimalOperations.allowPrecisionLoss',
    'true',
    TRUE_FALSE,
    'A result that would pass 38 digits gives up decimals. False is not for a cluster.',
  ),
  setting(
    'spark.sql.mapKeyDedupPolicy',
    'EXCEPTION',
    oneOf('EXCEPTION', 'LAST_WIN'),
    'What a repeated key does in a new map.',
  ),
  setting(
    'spark.sql.pivotMaxValues',
    '10000',
    matching('a count from 1', /^[1-9]\d{0,8}$/),
    'The most values that a pivot finds by itself.',
  ),
  setting(
    'spark.sql.transposeMaxValues',
    '500',
    matching('a count from 1', /^[1-9]\d{0,8}$/),
    'The most rows that `transpose` makes columns of.',
  ),
  setting('spark.sql.storeAssignmentPolicy', 'ANSI', oneOf('ANSI', 'LEGACY'), 'LEGACY lets a write use any cast.'),
  setting(
    'spark.sql.sources.partitionOverwriteMode',
    'STATIC',
    oneOf('STATIC', 'DYNAMIC'),
    'DYNAMIC makes INSERT OVERWRITE replace only the partitions that get rows.',
  ),
  setting('spark.sql.cteRecursionLevelLimit', '100', INTEGER, 'The most rounds of a recursive query; -1 for no limit.'),
  setting('spark.sql.cteRecursionRowLimit', '1000000', INTEGER, 'The most rows of a recursive query; -1 for no limit.'),
  setting('firesteel.threads', '0', matching('a count', /^\d{1,4}$/), 'The most threads for one statement; 0 for all.'),
  setting('firesteel.optimizer.enabled', 'true', TRUE_FALSE, 'When false, plans run as they are written.'),
  setting(
    'firesteel.narrowNumbers.enabled',
    'true',
    TRUE_FALSE,
    'When false, 64-bit and decimal values always take the slower, general form.',
  ),
  setting(
    'firesteel.udf.timeout',
    '1min',
    LIMITED_DURATION,
    'The most time that a function in JavaScript has for one batch of rows. Only an admin can raise it.',
  ),
  setting(
    'firesteel.udf.memoryMegabytes',
    '512',
    matching('a count from 16', /^(1[6-9]|[2-9]\d|[1-9]\d{2,5})$/),
    'The most memory for each process that runs JavaScript. Only an admin can raise it.',
  ),
  setting('statement_timeout', '0', DURATION, 'Cancels a statement that has run this long; 0 for no limit.'),
  setting(
    'search_path',
    '"$user", public',
    TEXT,
    'Where names are looked up. The first database is the current one. USE sets it.',
  ),
  setting('role', 'none', TEXT, "`SET ROLE` sets it. It takes only `none` and the user's own name."),
  setting('application_name', '', TEXT, "The client's name for itself.", REPORTED),
  setting(
    'default_transaction_isolation',
    'repeatable read',
    ISOLATION,
    'Every level below serializable reads one snapshot.',
  ),
  setting('default_transaction_read_only', 'off', ON_OFF, 'New transactions are read-only.', REPORTED),
  setting(
    'transaction_isolation',
    (get) => get('default_transaction_isolation'),
    ISOLATION,
    "The open transaction's level.",
  ),
  setting(
    'transaction_read_only',
    (get) => get('default_transaction_read_only'),
    ON_OFF,
    'The open transaction is read-only.',
  ),
  setting(
    'standard_conforming_strings',
    (get) => (get('dialect') === 'postgres' || get('spark.sql.parser.escapedStringLiterals') === 'true' ? 'on' : 'off'),
    ON_OFF,
    'A backslash in a string is an ordinary character. It follows the dialect unless it is set.',
    REPORTED,
  ),
  setting(
    'client_encoding',
    'UTF8',
    matching('UTF8', /^'?(utf-?8|unicode|sql_ascii)'?$/i, 'UTF8'),
    'Text is always UTF-8.',
    REPORTED,
  ),
  setting(
    'DateStyle',
    'ISO, MDY',
    matching('ISO, with the month before the day', /^iso\b(?!.*\b(dmy|euro))/is, 'ISO, MDY'),
    'Dates are written in ISO form, and `01/02/2020` is in January.',
    REPORTED,
  ),
  setting('IntervalStyle', 'postgres', oneOf('postgres'), 'How intervals are written on the wire.', REPORTED),
  setting('bytea_output', 'hex', oneOf('hex'), 'How binary values are written on the wire.'),
  ...Object.entries(WITHOUT_EFFECT).map(([name, initial]) => setting(name, initial, TEXT, NO_EFFECT)),
  setting('server_version', '15.0', undefined, 'The version of PostgreSQL whose protocol is spoken.', REPORTED),
  setting('server_version_num', '150000', undefined, 'The same, as a number.'),
  setting('server_encoding', 'UTF8', undefined, 'Text is always UTF-8.', REPORTED),
  setting('lc_collate', 'C', undefined, 'Text is ordered by its UTF-8 bytes.'),
  setting('lc_ctype', 'C', undefined, 'Text does not depend on a locale.'),
  setting('max_index_keys', '32', undefined, 'Read by JDBC; there are no indexes.'),
  setting('integer_datetimes', 'on', undefined, 'Timestamps are whole microseconds.', REPORTED),
  setting('in_hot_standby', 'off', undefined, 'The server is not a replica.', REPORTED),
  setting('is_superuser', 'off', undefined, 'The user has the admin role.', REPORTED),
  setting('session_authorization', '', undefined, "The user's name.", REPORTED),
  setting('max_identifier_length', '255', undefined, 'The longest name of a table, view or database.'),
];

const byName = new Map(
  SETTINGS.flatMap((found) =>
    [found.name, ...(found.aliases ?? [])].map((name) => [name.toLowerCase(), found] as const),
  ),
);

export function findSetting(name: string): SettingDefinition | undefined {
  return byName.get(name.toLowerCase());
}
