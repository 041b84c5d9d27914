import { invalidOptions } from '../errors/conditions/formats.ts';
import { type Field, field, STRING } from '../types/data-type.ts';

export type OptionValues = Readonly<Record<string, string>>;

export type ParseMode = 'permissive' | 'dropmalformed' | 'failfast';

/** The options of a reader, a writer or a function such as `from_json`. Names ignore case, as in Spark. */
export class FormatOptions {
  /** The option of that name, or else the session's. */
  readonly timeZone: string;
  private readonly values: ReadonlyMap<string, string>;

  constructor(values: OptionValues, sessionTimeZone = 'UTC') {
    this.values = new Map(Object.entries(values).map(([name, value]) => [name.toLowerCase(), value]));
    this.timeZone = this.text('timeZone') ?? sessionTimeZone;
  }

  /** The value of the first of these names that is set. */
  text(...names: string[]): string | undefined {
    return names.map((name) => this.values.get(name.toLowerCase())).find((value) => value !== undefined);
  }

  choice<const Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.text(name);
    const chosen = choices.find((choice) => choice.toLowerCase() === value?.toLowerCase());
    if (value !== undefined && !chosen)
      throw invalidOptions(`${name} must be one of ${choices.join(', ')}, not '${value}'`);
    return chosen;
  }

  flag(name: string): boolean | undefined {
    const value = this.choice(name, ['true', 'false']);
    return value && value === 'true';
  }

  count(name: string): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    if (!/^\d{1,15}$/.test(value)) throw invalidOptions(`${name} must be a whole number, not '${value}'`);
    return Number(value);
  }

  /** An ASCII character's code, or -1 where the option is set to nothing. */
  byte(name: string): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    if (value === '' || value === '\0') return -1;
    if (Buffer.byteLength(value) > 1) throw invalidOptions(`${name} must be one ASCII character, not '${value}'`);
    return value.charCodeAt(0);
  }

  mode(): ParseMode | undefined {
    return this.choice('mode', ['permissive', 'dropmalformed', 'failfast']);
  }

  /** The column that holds the text of malformed records. */
  corruptColumn(): Field {
    return field(this.text('columnNameOfCorruptRecord') ?? '_corrupt_record', STRING);
  }

  isCorruptColumn({ name, type }: Field): boolean {
    return type.kind === 'string' && name === this.corruptColumn().name;
  }

  /** The plain form, for another thread. */
  toValues(): OptionValues {
    return { ...Object.fromEntries(this.values), timezone: this.timeZone };
  }
}
