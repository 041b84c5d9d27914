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

test('Superset sees the same as on PostgreSQL', { skip: withoutPostgres }, async () => {
  const { python, command } = pythonTools(PACKAGES, 'superset-venv');
  const home = scratchFolder();
  const env = { SUPERSET_HOME: home, SUPERSET_CONFIG_PATH: join(home, 'config.py') };
  writeFileSync(env.SUPERSET_CONFIG_PATH, `SECRET_KEY = "${'test'.repeat(10)}"\nWTF_CSRF_ENABLED = False\n`);

  // Superset takes a minute to make the database in which it keeps its own state.
  const [state, emptyState] = [join(home, 'superset.db'), cachePath('superset-venv', 'empty.db')];
  if (!existsSync(emptyState)) {
    execFileSync(command('superset'), ['db', 'upgrade'], { env: { ...process.env, ...env }, stdio: 'pipe' });
    cpSync(state, emptyState);
  }

  const { same } = await startTwins();
  const report = await same((server) => {
    cpSync(emptyState, state);
    return runClient(server, python, [programPath('superset_report.py')], env);
  });
  assert.equal(report.match(/"COUNT_DISTINCT"/g).length, 24, 'two charts of two regions over six months');
});
