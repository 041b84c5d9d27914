// Puts the clients into the ignored cache folder, once.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cachePath, pythonTools, run } from '../../../scripts/python-tools.ts';
import { programPath } from './twins.ts';

const PGJDBC = '42.7.15';

export function pythonWithDrivers() {
  const drivers = ['psycopg==3.3.9', 'psycopg-binary==3.3.9', 'psycopg2-binary==2.9.13', 'asyncpg==0.32.0'];
  const others = ['adbc-driver-postgresql==1.13.0', 'pyodbc==5.5.0', 'sqlalchemy==2.1.9', 'pexpect==4.9.0'];
  const duckdb = ['duckdb', 'duckdb-extension-postgres-scanner==1.5.5'];
  return pythonTools([...drivers, ...others, ...duckdb, 'pandas', 'pyarrow'], 'clients-venv').python;
}

export function pgjdbcJar() {
  const jar = cachePath('jdbc', `postgresql-${PGJDBC}.jar`);
  const artifact = `-Dartifact=org.postgresql:postgresql:${PGJDBC}`;
  if (!existsSync(jar)) run('mvn', ['-q', '-B', 'dependency:copy', artifact, `-DoutputDirectory=${dirname(jar)}`]);
  return jar;
}

/** Unpacks Debian's packages without installing them. It gives the variables that find the driver and its manager. */
export function odbcEnvironment() {
  const cwd = cachePath('odbc');
  if (!existsSync(join(cwd, 'usr'))) {
    mkdirSync(cwd, { recursive: true });
    execFileSync('apt-get', ['download', 'odbc-postgresql', 'libodbc2', 'libodbcinst2', 'libltdl7'], { cwd });
    for (const file of readdirSync(cwd)) execFileSync('dpkg-deb', ['-x', file, '.'], { cwd });
  }
  const driver = readdirSync(cwd, { recursive: true }).find((file) => file.endsWith('psqlodbcw.so'));
  return { ODBC_DRIVER: join(cwd, driver), LD_LIBRARY_PATH: join(cwd, driver, '../..') };
}

export function pgxProgram() {
  const cwd = cachePath('pgx');
  cpSync(programPath('pgx'), cwd, { recursive: true });
  execFileSync('go', ['build', '-mod=mod', '-buildvcs=false', '-o', 'report', '.'], { cwd });
  return join(cwd, 'report');
}
