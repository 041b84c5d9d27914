import type { Options } from '../../src/plan/unresolved/node.ts';

export type OptionValue = string | number | bigint | boolean | null | undefined;

/** Options of a reader or a writer. One that is null or undefined is left out. */
export type OptionValues = Readonly<Record<string, OptionValue>>;

export function optionPairs(options: OptionValues): Options {
  return Object.entries(options).flatMap(([name, value]): Options => (value == null ? [] : [[name, String(value)]]));
}

/** What a reader and a writer share: a format and its options. */
export abstract class FormatOptions {
  #format = 'parquet';
  /** By lower-case name: names are not case-sensitive, and the later value of one wins. */
  readonly #options = new Map<string, Options[number]>();

  format(format: string): this {
    this.#format = format;
    return this;
  }

  option(name: string, value: OptionValue): this {
    return this.options({ [name]: value });
  }

  options(options: OptionValues): this {
    for (const pair of optionPairs(options)) this.#options.set(pair[0].toLowerCase(), pair);
    return this;
  }

  /** What has been chosen so far. The option `path` is given apart from the format's own. */
  protected get chosen(): Readonly<{ format: string; options: Options; path: string | undefined }> {
    const options = [...this.#options].flatMap(([key, pair]) => (key === 'path' ? [] : [pair]));
    return { format: this.#format, options, path: this.#options.get('path')?.[1] };
  }
}
