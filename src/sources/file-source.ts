import { MemoryTable } from '../executor/memory-table.ts';
import type { ReaderScan, ScanRequest, TableSource } from '../executor/table-source.ts';
import type { Warning, Work } from '../executor/work.ts';
import type { TableStatistics } from '../plan/logical.ts';
import type { Field } from '../types/data-type.ts';
import type { ColumnFacts, Part } from './format.ts';
import { formatNamed } from './formats.ts';
import { addSummaries, type MalformedSummary, malformedWarning } from './malformed-rows.ts';
import { mayMatch, partitionFilter } from './pruning.ts';
import { loadTask, type PartitionedPart, partReader, type ReadOrder, type ReadPlan } from './read-parts.ts';
import { columnStatistics, guaranteeOf } from './statistics.ts';

type Summaries = readonly (MalformedSummary | undefined)[];

/** One version of a set of files, which can be queried in place or loaded. */
export class FileSource implements TableSource {
  readonly fields: readonly Field[];
  readonly statistics: TableStatistics;
  readonly readsFiles = true;
  /** What was noticed while the table was worked out. */
  readonly warnings: readonly Warning[];
  private readonly plan: ReadPlan;
  private readonly parts: readonly PartitionedPart[];

  constructor(plan: ReadPlan, parts: readonly PartitionedPart[], warnings: readonly Warning[]) {
    this.plan = plan;
    this.parts = parts;
    this.warnings = warnings;
    this.fields = [...plan.visible.map((position) => plan.fields[position]), ...plan.partitionFields.slice(0, -1)];
    const rows = parts.reduce((total, part) => total + part.rows, 0);
    const columns = this.fields.map(({ type }, position) => {
      const level = position - plan.visible.length;
      if (level < 0) return columnStatistics(parts, position, type, rows);
      return { distinct: new Set(parts.map(({ partition }) => partition[level])).size };
    });
    this.statistics = { rows, columns };
  }

  async scan(request: ScanRequest, work: Work): Promise<ReaderScan<ReadOrder, MalformedSummary | undefined>> {
    // Spools close when their source is collected, so the work keeps it reachable.
    work.hold({ release: () => this });
    const partitionMatches = partitionFilter(request, this.plan.visible.length);
    const parts = this.parts.filter((part) => partitionMatches(part.partition) && mayMatch(part, request));
    const dictionaries = await this.shareDictionaries(request.fields, parts, work);
    return {
      kind: 'reader',
      reader: partReader,
      input: { ...this.order(request.fields, parts), dictionaries },
      parts: parts.length,
      guarantees: request.fields.map((position) => ({
        ...guaranteeOf(parts, position),
        dictionary: dictionaries.get(position),
      })),
      summarize: this.reporter(work),
    };
  }

  /** Reads every part in parallel. The caller holds the table, and must release it. */
  async load(work: Work): Promise<MemoryTable> {
    const region = work.newRegion();
    const order = this.order([...this.fields.keys()], this.parts);
    const { morsels, workers } = await work.run(loadTask, order, this.parts.length, { region });
    this.reporter(work)(workers);
    const table = await MemoryTable.seal(this.fields, morsels.flat(), region, work);
    work.drop(region);
    return table;
  }

  private order(wanted: readonly number[], parts: readonly PartitionedPart[]): ReadOrder {
    // Copying facts to workers is slow, so each part takes only those that the scan relies on.
    const slim = (part: PartitionedPart): PartitionedPart => {
      const facts: ColumnFacts[] = [];
      for (const position of wanted)
        facts[position] = { bounds: part.facts?.[position]?.bounds, nulls: part.facts?.[position]?.nulls };
      return { ...part, facts };
    };
    return { plan: this.plan, wanted, parts: parts.map(slim), dictionaries: new Map() };
  }

  private async shareDictionaries(
    wanted: readonly number[],
    parts: readonly Part[],
    work: Work,
  ): Promise<ReadOrder['dictionaries']> {
    const { fields, plan } = this;
    const strings = wanted.filter(
      (position) => position < plan.visible.length && fields[position].type.kind === 'string',
    );
    if (strings.length === 0) return new Map();
    const names = strings.map((position) => fields[position].name);
    const shared = await formatNamed(plan.format).shareDictionaries?.(parts, names, work);
    return new Map(strings.map((position, i) => [position, shared?.[i]]));
  }

  /** Keeps one warning up to date as the summaries of a scan come in. */
  private reporter({ warnings }: Work): (summaries: Summaries) => void {
    let total: MalformedSummary | undefined;
    let slot: number | undefined;
    return (summaries) => {
      for (const summary of summaries) if (summary) total = total ? addSummaries(total, summary) : summary;
      if (!total) return;
      slot ??= warnings.length;
      warnings[slot] = malformedWarning(total, this.plan.mode);
    };
  }
}
