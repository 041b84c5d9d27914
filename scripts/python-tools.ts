import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** This file runs from dist/scripts. */
export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** The Python packages that the benchmark and the interoperability tests use, with the versions that were tried. */
const VERSIONS = {
  duckdb: '1.5.5',
  'duckdb-extension-tpcds': '1.5.5',
  'duckdb-extension-tpch': '1.5.5',
  pandas: '3.1.2',
  pyarrow: '26.0.1',
  pysail: '0.7.2',
  pyspark: '4.1.4',
  'tpchgen-cli': '4.0.0',
} as const;

/** One of the packages above, or any pip requirement that names its version. */
export type Requirement = keyof typeof VERSIONS | `${string}==${string}`;

export interface PythonTools {
  readonly python: string;
  /** The path of a command that a package installs. */
  command(name: string): string;
}

/** A path in the ignored folder that holds tools and generated data. `FIRESTEEL_CACHE` moves that folder. */
export function cachePath(...parts: string[]): string {
  return resolve(process.env.FIRESTEEL_CACHE ?? join(projectRoot, '.cache'), ...parts);
}

/** Makes the virtual environment if there is none, and installs what it lacks of `requirements`. */
export function pythonTools(requirements: readonly Requirement[], environment = 'venv'): PythonTools {
  const home = cachePath(environment);
  const command = (name: string): string => join(home, 'bin', name);
  const python = command('python');
  if (!existsSync(python)) run('python3', ['-m', 'venv', home]);

  const stamps = join(home, 'installed');
  const missing = requirements.map(pinned).filter((requirement) => !existsSync(join(stamps, requirement)));
  if (missing.length > 0) {
    console.error(`Installing ${missing.join(', ')} in ${home}`);
    run(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...missing]);
    mkdirSync(stamps, { recursive: true });
    for (const requirement of missing) writeFileSync(join(stamps, requirement), '');
  }
  return { python, command };
}

/** Runs a command to its end, with its output on standard error. Throws if it fails. */
export function run(command: string, args: readonly string[]): void {
  execFileSync(command, args, { stdio: ['ignore', process.stderr, process.stderr] });
}

function pinned(requirement: Requirement): string {
  return requirement.includes('==') ? requirement : `${requirement}==${VERSIONS[requirement as keyof typeof VERSIONS]}`;
}
