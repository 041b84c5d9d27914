import { DEFAULT_DATABASE } from '../../catalog/definitions.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import { fixedSetting, foreignRole, invalidSettingValue, unknownSetting } from '../../errors/conditions/session.ts';
import type { Dialect, Options } from '../../plan/unresolved/node.ts';
import { toZoneSetting } from '../../runtime/postgres/zones.ts';
import type { Syntax } from '../../sql/options.ts';
import type { SessionSettings, SettingInfo } from '../contract.ts';
import { findSetting, SETTINGS, type SettingDefinition } from './table.ts';
import { refuseUnsupportedValue } from './unsupported.ts';

/** By lower-case name, since a name that is not in the table keeps the spelling that it was set with. */
type Values = ReadonlyMap<string, readonly [name: string, value: string]>;

/** `local` lies over `session` until the transaction ends. */
export type SettingsState = Readonly<{ session: Values; local: Values }>;

const NONE: Values = new Map();
const MAX_SETTINGS = 10_000;
const REPORTED = SETTINGS.filter(({ reported }) => reported);
const PATH_ITEM = /"((?:[^"]|"")*)"|[^\s,]+/g;
const NOT_DATABASES = new Set(['', '$user', 'pg_catalog', 'pg_temp']);

/** One session's settings. A change makes a new state, so a transaction can keep the old one to go back to. */
export class Settings implements SessionSettings {
  state: SettingsState = { session: NONE, local: NONE };
  readonly #wire: boolean;
  readonly #initial: Values;
  #reported: Readonly<{ state?: SettingsState; values: ReadonlyMap<string, string> }> = { values: new Map() };
  #searchPath: Readonly<{ text: string; databases: readonly string[] }> | undefined;

  /** `trusted` are not checked, and may be ones that cannot be changed. */
  constructor(trusted: Options, given: Iterable<readonly [string, string]> = [], wire = false) {
    this.#wire = wire;
    this.state = { session: new Map(trusted.map((pair) => [pair[0].toLowerCase(), pair])), local: NONE };
    for (const [name, value] of given) this.set(name, value);
    this.#initial = this.state.session;
  }

  get dialect(): Dialect {
    return this.text('dialect') as Dialect;
  }

  get ansi(): boolean {
    return this.isOn('spark.sql.ansi.enabled');
  }

  get timeZone(): string {
    return this.text('TimeZone');
  }

  get currentDatabase(): string {
    return this.searchPath[0];
  }

  /** The databases in which a name alone is looked up, in order. There is at least one. */
  get searchPath(): readonly string[] {
    const text = this.text('search_path');
    if (this.#searchPath?.text !== text) this.#searchPath = { text, databases: databasesIn(text) };
    return this.#searchPath.databases;
  }

  useDatabase(name: string): void {
    this.set('search_path', name === DEFAULT_DATABASE ? 'public' : `"${name.replaceAll('"', '""')}"`);
  }

  get syntax(): Syntax {
    return {
      dialect: this.dialect,
      wire: this.#wire,
      doubleQuotedIdentifiers: this.#wire || (this.ansi && this.isOn('spark.sql.ansi.doubleQuotedIdentifiers')),
      standardStrings: this.isOn('standard_conforming_strings'),
      zonelessTimestamps: this.text('spark.sql.timestampType') === 'TIMESTAMP_NTZ',
      quotedColumnPatterns: this.isOn('spark.sql.parser.quotedRegexColumnNames'),
    };
  }

  get(name: string): string | undefined {
    const definition = findSetting(name);
    const key = (definition?.name ?? name).toLowerCase();
    const value = (this.state.local.get(key) ?? this.state.session.get(key))?.[1] ?? definition?.default;
    return typeof value === 'function' ? value((other) => this.text(other)) : value;
  }

  /** The value as a PostgreSQL client is to read it. Under Spark's name, the zone keeps Spark's spelling. */
  shown(name: string): string | undefined {
    return name.toLowerCase() === 'timezone' ? toZoneSetting(this.timeZone) : this.get(name);
  }

  text(name: string): string {
    return this.get(name) ?? '';
  }

  isOn(name: string): boolean {
    const value = this.get(name);
    return value === 'true' || value === 'on';
  }

  set(given: string, text: string, local = false): void {
    const definition = this.#changeable(given);
    const value = definition?.kind ? definition.kind.read(text) : text;
    if (value === undefined) throw invalidSettingValue(given, text, definition?.kind?.expected ?? '');
    refuseUnsupportedValue(given, value);
    if (definition?.name === 'role' && value !== 'none' && value !== this.get('session_authorization')) {
      throw foreignRole(value);
    }
    if (this.state.session.size + this.state.local.size >= MAX_SETTINGS && this.get(given) === undefined) {
      throw limitExceeded('The number of settings', MAX_SETTINGS);
    }
    const name = definition?.name ?? given;
    this.#change(name.toLowerCase(), [name, value], local);
  }

  /** What SET and `set_config` do. Null stands for the first value. A transaction's own modes end with it. */
  assign(given: string, text: string | null, local = false): void {
    const isLocal = local || /^transaction_/i.test(given);
    if (text !== null) this.set(given, text, isLocal);
    else if (isLocal) this.set(given, this.#firstValue(given), true);
    else this.reset(given);
  }

  reset(given?: string): void {
    if (given === undefined) {
      this.state = { session: this.#initial, local: NONE };
      return;
    }
    // Connection pools reset it. It cannot have been changed, so there is nothing to do.
    if (given.toLowerCase() === 'session_authorization') return;
    const key = (this.#changeable(given)?.name ?? given).toLowerCase();
    this.#change(key, this.#initial.get(key), false);
  }

  dropLocal(): void {
    if (this.state.local !== NONE) this.state = { session: this.state.session, local: NONE };
  }

  /** Those that have been given a value. */
  changed(): Options {
    const all = [...new Map([...this.state.session, ...this.state.local]).values()];
    return all.filter(([name]) => !findSetting(name) || findSetting(name)?.kind);
  }

  /** What a view or function must keep to mean the same later. */
  captured(): Options {
    const kept = this.changed().filter(([name]) => name === 'dialect' || name.startsWith('spark.sql.'));
    const path: Options = this.searchPath.length > 1 ? [['search_path', this.text('search_path')]] : [];
    return [['TimeZone', this.timeZone], ...kept, ...path];
  }

  list(): SettingInfo[] {
    const known = SETTINGS.flatMap(({ name, aliases = [], description }) =>
      [name, ...aliases].map((spelling) => ({ name: spelling, value: this.shown(spelling) ?? '', description })),
    );
    const others = this.changed().flatMap(([name, value]) =>
      findSetting(name) ? [] : [{ name, value, description: '' }],
    );
    return [...known, ...others].sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));
  }

  reported(): ReadonlyMap<string, string> {
    const { state, values } = this.#reported;
    if (state === this.state) return values;
    const current = new Map(REPORTED.map(({ name }) => [name, this.shown(name) ?? '']));
    const unchanged = [...current].every(([name, value]) => values.get(name) === value);
    this.#reported = { state: this.state, values: unchanged ? values : current };
    return this.#reported.values;
  }

  /** Spark takes any new name. PostgreSQL takes only those with a dot, so a misspelt one is an error. */
  #changeable(given: string): SettingDefinition | undefined {
    const definition = findSetting(given);
    if (definition && !definition.kind) throw fixedSetting(definition.name);
    const isKnown = given.includes('.') || this.get(given) !== undefined;
    if (!isKnown && this.dialect === 'postgres') throw unknownSetting(given);
    return definition;
  }

  #firstValue(name: string): string {
    const { state } = this;
    this.reset(name);
    const value = this.text(name);
    this.state = state;
    return value;
  }

  #change(key: string, entry: readonly [string, string] | undefined, local: boolean): void {
    const [session, overlay] = [new Map(this.state.session), new Map(this.state.local)];
    overlay.delete(key);
    if (entry) (local ? overlay : session).set(key, entry);
    else session.delete(key);
    // The `postgres` dialect has no other way to read strings, and clients quote by what is reported.
    const dialect = (overlay.get('dialect') ?? session.get('dialect'))?.[1];
    if (dialect === 'postgres') for (const values of [session, overlay]) values.delete('standard_conforming_strings');
    this.state = { session, local: overlay };
  }
}

function databasesIn(searchPath: string): string[] {
  const names = [...searchPath.matchAll(PATH_ITEM)].map(([whole, quoted]) => quoted?.replaceAll('""', '"') ?? whole);
  const path = names.filter((name) => !NOT_DATABASES.has(name));
  return path.length === 0 ? [DEFAULT_DATABASE] : path.map((name) => (name === 'public' ? DEFAULT_DATABASE : name));
}
