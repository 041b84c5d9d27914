import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, parse } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { cachePath, projectRoot, pythonTools, run } from '../scripts/python-tools.ts';
import { quoted } from './peers/peer.ts';
import type { Query, TableFile } from './workload.ts';

export function pythonScript(name: string): string {
  return join(projectRoot, 'bench', 'python', name);
}

/** A folder of the cache, filled on first use. It gets its name only once it is whole. */
async function cachedFolder(name: string, fill: (folder: string) => void | Promise<void>): Promise<string> {
  const folder = cachePath('data', name);
  if (existsSync(folder)) return folder;
  console.error(`Generating ${folder}`);
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  await fill(partial);
  renameSync(partial, folder);
  return folder;
}

function tablesIn(folder: string): TableFile[] {
  return readdirSync(folder).map((file) => ({ name: parse(file).name, path: join(folder, file) }));
}

/** The one table of a folder of the cache, whose rows DuckDB's `query` generates. */
export async function generatedTables(folder: string, table: string, query: string): Promise<TableFile[]> {
  const fill = async (into: string): Promise<void> => {
    const duckdb = await DuckDBInstance.create();
    await (await duckdb.connect()).run(`COPY (${query}) TO ${quoted(join(into, `${table}.parquet`))}`);
    duckdb.closeSync();
  };
  return tablesIn(await cachedFolder(folder, fill));
}

export async function tpchTables(scale: number): Promise<TableFile[]> {
  return tablesIn(await cachedFolder(`tpch-${scale}`, (folder) => generateTpch(['parquet'], scale, folder)));
}

export async function tpchLineitemCsv(scale: number): Promise<TableFile> {
  const fill = (folder: string): void => generateTpch(['csv', '--tables', 'lineitem'], scale, folder);
  return tablesIn(await cachedFolder(`tpch-csv-${scale}`, fill))[0];
}

export async function tpcdsTables(scale: number): Promise<TableFile[]> {
  const fill = (folder: string): void => runTpcScript('tpcds', ['tpcds-tables', String(scale), folder]);
  return tablesIn(await cachedFolder(`tpcds-${scale}`, fill));
}

/** The benchmark's queries as DuckDB's extension ships them. */
export async function tpcQueries(suite: 'tpch' | 'tpcds'): Promise<Query[]> {
  const folder = await cachedFolder(`${suite}-queries`, (into) => runTpcScript(suite, ['queries', suite, into]));
  return readdirSync(folder)
    .sort()
    .map((file) => ({ name: parse(file).name, sql: readFileSync(join(folder, file), 'utf8').replace(/;\s*$/, '') }));
}

function generateTpch(args: readonly string[], scale: number, folder: string): void {
  const generator = pythonTools(['tpchgen-cli']).command('tpchgen-cli');
  run(generator, [...args, '--quiet', '--scale-factor', String(scale), '--output-dir', folder]);
}

function runTpcScript(suite: 'tpch' | 'tpcds', args: readonly string[]): void {
  run(pythonTools(['duckdb', `duckdb-extension-${suite}`]).python, [pythonScript('tpc.py'), ...args]);
}
