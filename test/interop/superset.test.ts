// Apache Superset adds the database, runs SQL Lab, makes datasets and gets a monthly chart, here and on PostgreSQL.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { cachePath, pythonTools } from '../../scripts/python-tools.ts';
import { withoutPostgres } from '../support/postgres.ts';
import { scratchFolder } from '../support/server.ts';
import { programPath, runClient, startTwins } from './clients/twins.ts';

/** Superset imports two of these without requiring them, and fails with a later flask-caching. */
const UNSTATED = ['rich==15.0.0', 'cachetools==8.0.5', 'flask-caching==2.3.1'] as const;
const PACKAGES = ['apache-superset==6.1.0', 'psycopg2-binary==2.9.13', ...UNSTATED] as const;

/** The variables of a Superset with a folder of its own. */
function newHome() {
  const home = scratchFolder();
  const env = { SUPERSET_HOME: home, SUPERSET_CONFIG_PATH: join(home, 'config.py') };
  writeFileSync(env.SUPERSET_CONFIG_PATH, `SECRET_KEY = "${'test'.repeat(10)}"\nWTF_CSRF_ENABLED = False\n`);
  return { env, state: join(home, 'superset.db') };
}

test('Superset sees the same as on PostgreSQL', { skip: withoutPostgres }, async () => {
  const { python, command } = pythonTools(PACKAGES, 'superset-venv');
  // Superset takes a minute to make the database in which it keeps its own state.
  const emptyState = cachePath('superset-venv', 'empty.db');
  if (!existsSync(emptyState)) {
    const { env, state } = newHome();
    execFileSync(command('superset'), ['db', 'upgrade'], { env: { ...process.env, ...env }, stdio: 'pipe' });
    cpSync(state, emptyState);
  }

  const { same } = await startTwins();
  const report = await same(async (server) => {
    const { env, state } = newHome();
    cpSync(emptyState, state);
    const printed = await runClient(server, python, [programPath('superset_report.py')], env);
    return printed.replace(env.SUPERSET_HOME, 'its folder');
  });
  assert.equal(report.match(/"COUNT_DISTINCT"/g).length, 24, 'two charts of two regions over six months');
});
