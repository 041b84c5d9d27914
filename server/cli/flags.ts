import { delimiter, join } from 'node:path';
import bytes from 'bytes';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { noCluster } from '../../src/errors/conditions/cluster.ts';
import type { EngineOptions } from '../../src/session/contract.ts';
import type { AdmissionOptions } from '../../src/session/limits/admission.ts';

export const DEFAULT_DATA_DIR = 'firesteel-data';

/** The longest delay that a timer takes. */
const MAX_SECONDS = 2_147_483;

/** An option that can also be set by its `FIRESTEEL_*` variable. An empty one, as templates leave, is not set. */
export function flag<Value>(
  usage: string,
  description: string,
  parse?: (text: string, earlier: Value) => Value,
): Option {
  const option = new Option(usage, description);
  if (parse) option.argParser(parse);
  const variable = `FIRESTEEL_${option.name().toUpperCase().replaceAll('-', '_')}`;
  return process.env[variable] === '' ? option : option.env(variable);
}

export function addFlags(command: Command, flags: readonly Option[]): Command {
  for (const option of flags) command.addOption(option);
  return command.hook('preAction', () => {
    for (const option of flags) if (option.isBoolean()) readSwitchVariable(command, option);
  });
}

/** Commander turns a switch on if its variable is set at all, whatever that says. */
function readSwitchVariable(command: Command, option: Option): void {
  const key = option.attributeName();
  if (!option.envVar || command.getOptionValueSource(key) !== 'env') return;
  const text = process.env[option.envVar] ?? '';
  if (!/^(true|false|1|0)$/i.test(text)) {
    command.error(`error: value '${text}' from env '${option.envVar}' is invalid. It must be true, false, 1 or 0.`);
  }
  command.setOptionValueWithSource(key, /^(true|1)$/i.test(text), 'env');
}

export function integerFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export function seconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) <= MAX_SECONDS) return Number(text);
  throw new InvalidArgumentError(`It must be a number of seconds from 0 to ${MAX_SECONDS}.`);
}

/** Takes `4GB`, `4GiB` and Spark's `4g`, all in powers of 1024. */
export function size(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(?:i?b)?|b)?$/i.exec(text);
  const value = match && bytes.parse(`${match[1]}${match[2] ?? ''}b`);
  if (!value) throw new InvalidArgumentError('It must be a size such as 512MB or 4GB.');
  return value;
}

/** For an option that may be repeated, or hold a list. */
export function list(separator: string): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => [...earlier, ...text.split(separator).filter((item) => item !== '')];
}

export type EngineFlags = AdmissionOptions &
  Readonly<{
    dataDir?: string;
    root?: string[];
    threads?: number;
    memoryLimit?: number;
    sparkRemote?: string;
    sparkPathMap?: string[];
    engine?: 'local' | 'spark';
  }>;

// biome-ignore format: one flag a line
export const ENGINE_FLAGS = [
  flag('--root <dir>', 'a folder whose files queries may touch; may be repeated (default: the current folder)', list(delimiter)),
  flag('--threads <count>', 'worker threads (default: one for each core)', integerFrom(1, 1024)),
  flag('--memory-limit <size>', "memory for tables and queries, such as 4GB (default: 70% of the machine's)", size),
  // It has no parser, since commander would quote a string that it refused, token and all.
  flag('--spark-remote <url>', 'a Spark Connect server for SET engine = spark, as sc://host:port'),
  flag('--spark-path-map <here=there>', 'where the cluster finds a folder of this machine; may be repeated', list(',')),
  flag('--engine <name>', 'where queries run unless a client sets it (default: local)').choices(['local', 'spark']),
];

export function engineOptions(flags: EngineFlags): EngineOptions {
  const { sparkRemote: remote, sparkPathMap: pathMap, engine } = flags;
  if (engine === 'spark' && !remote) throw noCluster();
  const cluster = remote ? { remote, pathMap, byDefault: engine === 'spark' } : undefined;
  const { dataDir, root, threads, memoryLimit, maxRunningQueries, maxQueuedQueries } = flags;
  return {
    dataDir,
    roots: root?.length ? root : undefined,
    threads,
    memoryLimit,
    maxRunningQueries,
    maxQueuedQueries,
    cluster,
  };
}

export type UsersFlags = Readonly<{ dataDir: string; users?: string }>;

export const USERS_FLAGS = [
  flag('--data-dir <dir>', 'where shared tables and views are kept').default(DEFAULT_DATA_DIR),
  flag('--users <file>', 'the users file (default: users.json in the data folder)'),
];

export function usersFile({ dataDir, users }: UsersFlags): string {
  return users ?? join(dataDir, 'users.json');
}
