import type { AnalyzedQuery } from '../../analyzer/analyze.ts';
import { positioned } from '../../analyzer/environment.ts';
import { SMALL_SIZE } from '../../codegen/cheap-constants.ts';
import { isVolatile } from '../../functions/registry.ts';
import type { Plan } from '../../plan/logical.ts';
import { expressionsOf, holdsNode } from '../../plan/plan-tree.ts';
import { holdsScript } from '../../plan/scripts.ts';
import type { Query } from '../../plan/unresolved/statement.ts';
import type { Command } from '../contract.ts';
import type { Run } from '../run.ts';
import type { Prepared } from '../statements/prepared.ts';
import type { StoredTable } from '../table-bindings.ts';
import { ParameterUses } from './parameter-uses.ts';

/** A longer text is parsed and planned each time. */
export const MAX_CACHED_TEXT = 2 ** 15;
const MAX_CHARACTERS = 2 ** 18;
const MAX_TEXTS = 128;

/** One query has a plan for each set of parameter types, and for each value that analysis depends on. */
const MAX_VARIANTS = 4;

/** A time without a date is read as today's, so a plan must not outlast a day in any zone. */
const LIFE_MS = 60_000;

/** It names its tables by key, so it keeps none of their memory. */
interface CachedQuery {
  /** `partitions` is a closure over the analysis, which would keep its run and that run's snapshot of the catalog. */
  readonly analyzed: Omit<AnalyzedQuery, 'partitions'>;
  readonly tables: readonly StoredTable[];
  readonly parameters: ParameterUses;
  /** Kept unless parameters differ from run to run: the best join order, and what folds away, depend on them. */
  optimized?: Plan;
}

interface CachedText {
  readonly usedAt: number;
  /** A text that has come only once is just noted, as most such never come again. */
  readonly parsed?: Readonly<{ settings: object; commands: readonly Command[] }>;
}

/** One session's parsed texts and the plans of its queries. It never holds rows. */
export class PlanCache {
  /** Least recently used first. */
  readonly #texts = new Map<string, CachedText>();
  /** These last until `#circumstances` change, or the statement is neither in `#texts` nor prepared by the client. */
  #queries = new WeakMap<Query, CachedQuery[]>();
  #circumstances: readonly unknown[] = [];
  #characters = 0;

  /** `settings` is any object that is replaced when a setting changes. */
  parsed(text: string, settings: object, parse: () => Command[]): Command[] {
    if (text.length > MAX_CACHED_TEXT) return parse();
    const known = this.#texts.get(text);
    const parsed = known?.parsed?.settings === settings ? known.parsed : { settings, commands: parse() };
    if (parsed.commands.every(({ statement }) => statement.kind === 'query')) {
      this.#keep(text, { usedAt: Date.now(), parsed: known && parsed });
    }
    return [...parsed.commands];
  }

  async prepare(statement: Query, run: Run): Promise<Prepared> {
    const queries = this.#queriesUnder(circumstancesOf(run));
    const variants = queries.get(statement) ?? [];
    const known = variants.find(({ parameters }) => parameters.accepts(run.parameter));
    if (known) {
      run.tables.restore(known.tables, run);
      for (const [key, type] of known.analyzed.parameterTypes) run.parameterTypes.set(key, type);
      return prepared(known, run);
    }
    const parameters = new ParameterUses();
    run.parameterUses = parameters;
    const { plan, fields, parameterTypes } = await run
      .analyze(statement.query)
      .catch((thrown) => Promise.reject(positioned(thrown, statement.position)));
    const tables = run.tables.stored();
    const query = { analyzed: { plan, fields, parameterTypes }, parameters, tables: tables ?? [] };
    if (tables && parameters.areSmall && isRepeatable(plan, run)) {
      queries.set(statement, [query, ...variants].slice(0, MAX_VARIANTS));
    }
    return prepared(query, run);
  }

  /** Also forgets the texts that there is no room for, and those that have been unused for longer than a plan lasts. */
  #keep(text: string, entry: CachedText): void {
    if (!this.#texts.delete(text)) this.#characters += text.length;
    this.#texts.set(text, entry);
    for (const [oldest, { usedAt }] of this.#texts) {
      const hasRoom = this.#characters <= MAX_CHARACTERS && this.#texts.size <= MAX_TEXTS;
      if (hasRoom && entry.usedAt - usedAt <= LIFE_MS) break;
      this.#texts.delete(oldest);
      this.#characters -= oldest.length;
    }
  }

  #queriesUnder(circumstances: readonly unknown[]): WeakMap<Query, CachedQuery[]> {
    if (!areSame(this.#circumstances, circumstances)) {
      this.#circumstances = circumstances;
      this.#queries = new WeakMap();
    }
    return this.#queries;
  }
}

function prepared(query: CachedQuery, run: Run): Prepared {
  const { analyzed, parameters } = query;
  return {
    tag: 'SELECT',
    fields: analyzed.fields,
    async run() {
      if (query.optimized) await run.tables.load();
      const optimized = query.optimized ?? (await run.optimize(parameters.bind(analyzed.plan, run.parameter)));
      if (parameters.isFixed && run.constants.size <= SMALL_SIZE) query.optimized = optimized;
      return { batches: run.stream(optimized) };
    },
  };
}

/** Everything outside the statement that its plan may depend on. A change replaces each of these. */
function circumstancesOf({ session, transaction }: Run): unknown[] {
  const period = Math.floor(Date.now() / LIFE_MS);
  return [
    period,
    session.engine.fileChanges.count,
    session.settings.state,
    ...transaction.versions,
    ...session.variables.values(),
  ];
}

function areSame(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((part, i) => part === other[i]);
}

/** A volatile call may have been given its seed, and a script its statement's number. */
function isRepeatable(plan: Plan, run: Run): boolean {
  if (run.isOneOff || run.work.warnings.length > 0 || run.constants.size > SMALL_SIZE) return false;
  return !holdsNode(plan, (node) => expressionsOf(node).some((expr) => holdsScript(expr) || isVolatile(expr)));
}
