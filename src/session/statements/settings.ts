import { DEFAULT_DATABASE } from '../../catalog/definitions.ts';
import { noCluster } from '../../errors/conditions/cluster.ts';
import { unknownSetting } from '../../errors/conditions/session.ts';
import type { ResetSetting, SetSetting, ShowSetting } from '../../plan/unresolved/statement.ts';
import type { SessionSettings } from '../contract.ts';
import type { Run } from '../run.ts';
import { findSetting } from '../settings/table.ts';
import { command, listing, type Prepared } from './prepared.ts';

const KEY_AND_VALUE = ['key', 'value'];

export function set({ name, value, local, verbose }: SetSetting, run: Run): Prepared {
  const { settings, wire } = run.session;
  if (verbose) {
    return listing('SHOW', [...KEY_AND_VALUE, 'meaning'], () => everySetting(settings));
  }
  if (name === undefined) {
    const sparkName = (given: string): string => findSetting(given)?.aliases?.[0] ?? given;
    return listing('SHOW', KEY_AND_VALUE, () =>
      settings
        .changed()
        .map(([key, text]) => [sparkName(key), text])
        .sort(),
    );
  }
  const current = (): string[][] => [[name, settings.get(name) ?? '<undefined>']];
  if (value === undefined) return listing('SHOW', KEY_AND_VALUE, current);

  if (/^engine$/i.test(name) && /^spark$/i.test(value ?? '') && !run.session.engine.cluster) throw noCluster();
  const apply = (): void => settings.assign(name, value, local);
  if (wire) return command('SET', apply);
  return listing('SET', KEY_AND_VALUE, () => {
    apply();
    return current();
  });
}

export function reset({ name }: ResetSetting, { session }: Run): Prepared {
  return command('RESET', () => {
    const database = session.settings.currentDatabase;
    session.settings.reset(name);
    // To Spark, the current database is not a setting.
    if (name === undefined && !session.wire && database !== DEFAULT_DATABASE) session.settings.useDatabase(database);
  });
}

export function showSetting({ name }: ShowSetting, { session: { settings } }: Run): Prepared {
  if (name === undefined) {
    return listing('SHOW', ['name', 'setting', 'description'], () => everySetting(settings));
  }
  return listing('SHOW', [findSetting(name)?.name ?? name], () => {
    const value = settings.shown(name);
    if (value === undefined) throw unknownSetting(name);
    return [[value]];
  });
}

function everySetting(settings: SessionSettings): string[][] {
  return settings.list().map(({ name, value, description }) => [name, value, description]);
}
