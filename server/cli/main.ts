#!/usr/bin/env node
import { Command, Option } from 'commander';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import { ROLES } from '../auth/users-file.ts';
// Declares the commands. Each loads its own code only when it runs, so that none pays for the others.
import { version } from '../version.ts';
import { addFlags, ENGINE_FLAGS, flag, integerFrom, list, seconds, size, USERS_FLAGS } from './flags.ts';

const TABLES = ['[tables...]', 'PATH or NAME=PATH: a file, folder or glob to load as a table'] as const;
const port = integerFrom(0, 65_535);

// biome-ignore format: one flag a line
const SERVE_FLAGS = [
  flag('--host <address>', 'the address to listen on; anything but loopback needs users').default('127.0.0.1'),
  flag('--pg-port <port>', 'the PostgreSQL port; 0 takes a free one', port).default(5433),
  flag('--http-port <port>', 'the REST port; 0 takes a free one', port).default(8433),
  ...ENGINE_FLAGS,
  ...USERS_FLAGS,
  flag('--tls-cert <file>', 'a PEM certificate chain, which turns on TLS on both ports'),
  flag('--tls-key <file>', "the certificate's PEM key"),
  flag('--allow-host <name>', 'a further name that REST takes as Host and Origin; may be repeated', list(',')),
  flag('--max-connections <count>', 'PostgreSQL connections, and open REST requests', integerFrom(1, 1e6)).default(500),
  flag('--max-running-queries <count>', 'queries that share the threads (default: 4 a thread, at least 16)', integerFrom(1, 10_000)),
  flag('--max-queued-queries <count>', 'queries that wait for their turn (default: 1000)', integerFrom(0, 1e6)),
  flag('--max-message-size <size>', 'one wire message, row of COPY data or JSON request', size).default(size('64MB'), '64MB'),
  flag('--max-upload-size <size>', 'one uploaded file', size).default(size('4GB'), '4GB'),
  flag('--idle-timeout <seconds>', 'closes an idle PostgreSQL connection; 0 is never', seconds).default(86_400),
  flag('--session-timeout <seconds>', 'closes an idle REST session; 0 is never', seconds).default(3600),
  flag('--drain-timeout <seconds>', 'how long running work may go on after SIGTERM', seconds).default(8),
  flag('--log-level <level>', 'what is logged to standard error').choices(['info', 'warn', 'error', 'silent']).default('info'),
];

const SQL_FLAGS = [
  flag('-f, --format <format>', 'how to print results').choices(['table', 'csv', 'json', 'ndjson']).default('table'),
  flag('--max-rows <count>', 'the most rows that a table shows', integerFrom(1, 1e7)).default(1000),
  flag('--escape-formulas', 'in CSV, put an apostrophe before text that a spreadsheet would run'),
  flag('--data-dir <dir>', 'a data folder that no server is using (default: nothing is kept)'),
  ...ENGINE_FLAGS,
];

const program = new Command('firesteel')
  .description('A Spark SQL and DataFrame server that speaks the PostgreSQL wire protocol and REST.')
  .version(version)
  .showHelpAfterError('Add --help to see the usage.');

addFlags(program.command('serve'), SERVE_FLAGS)
  .description('run the server')
  .argument(...TABLES)
  .addHelpText('after', '\nExample:\n  firesteel serve trips.parquet zones=lookup/taxi-zones.csv')
  .action(async (tables, flags) => (await import('./serve.ts')).serve(tables, flags));

addFlags(program.command('sql'), SQL_FLAGS)
  .description('run SQL without a server, and print the results')
  .argument('<query>', 'one or more statements, or - to read them from standard input')
  .argument(...TABLES)
  .addHelpText(
    'after',
    '\nExample:\n  firesteel sql "SELECT zone, count(*) FROM trips GROUP BY ALL" trips.parquet --format csv',
  )
  .action(async (query, tables, flags) => (await import('./sql.ts')).runSql(query, tables, flags));

const user = program.command('user').description('manage who may log in; a running server follows the changes');
const userCommand = (usage: string, description: string): Command =>
  addFlags(user.command(usage).description(description), USERS_FLAGS);
const users = (): Promise<typeof import('./users.ts')> => import('./users.ts');
userCommand('add <name>', 'add a user, or replace their password and token, and print the REST token')
  .addOption(
    new Option(
      '--role <role>',
      'what they may do (default: their present role; admin for the first user; else reader)',
    ).choices(ROLES),
  )
  .addHelpText('after', '\nThe password is taken from FIRESTEEL_PASSWORD or from standard input.')
  .action(async (name, flags) => (await users()).addUser(name, flags));
userCommand('token <name>', "replace a user's REST token, and print it").action(async (name, flags) =>
  (await users()).renewToken(name, flags),
);
userCommand('remove <name>', 'remove a user').action(async (name, flags) => (await users()).removeUser(name, flags));
userCommand('list', 'list the users and their roles').action(async (flags) => (await users()).listUsers(flags));

/** A script that starts with a comment would be taken for a flag. */
const args = process.argv.map((arg) => (/^--.*\r?\n/.test(arg) ? ` ${arg}` : arg));

try {
  await program.parseAsync(args);
} catch (thrown) {
  // An error of the operating system names its cause well enough, and is no bug.
  const { message } = (thrown as NodeJS.ErrnoException).syscall ? (thrown as Error) : toSqlError(thrown);
  process.stderr.write(`firesteel: ${message}\n`);
  process.exitCode = 1;
}
