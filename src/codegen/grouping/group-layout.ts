import type { Block } from '../../emit/block.ts';
import { and, bind, type Code, js } from '../../emit/code.ts';
import type { Utf8 } from '../../emit/value.ts';
import type { Fold } from '../../functions/aggregate.ts';
import type { AggregateCall, Expr } from '../../plan/expr.ts';
import { equalWords } from '../../runtime/byte-words.ts';
import { finished, mixAll, wordView } from '../key-words.ts';
import { type EncodedKey, KeyLayout } from './key-layout.ts';
import { type FeedShape, StateCells } from './state-layout.ts';
import type { GroupRow, TableAccess } from './table-access.ts';
import type { ValueShape } from './value-shape.ts';

/** An aggregation whose functions are all folds. */
export type Grouping = Readonly<{
  keys: readonly Expr[];
  aggregates: readonly AggregateCall[];
  maxRows: number;
  /** Keys index the table directly if that takes no more memory than this. */
  directBytes: number;
  /** Set if there is one key, and the table holds no more than this many neighbouring values of it at a time. */
  keySpan?: number;
  /** Differs between the aggregations of a query. Rows that arrive in the order of a table's own hash would pile up. */
  seed: number;
}>;

export type GroupShapes = Readonly<{ keys: readonly ValueShape[]; feeds: readonly FeedShape[] }>;

/** Where a group's keys and states lie in a `GroupTable` row, and the code that finds that row. */
export class GroupLayout {
  readonly grouping: Grouping;
  readonly keys: KeyLayout;
  readonly folds: readonly Fold[];
  /** Cells in a row. */
  readonly width: number;
  /** Row `key - firstKey` holds the group, with `key + 1` as its tag. Otherwise the tag is an odd hash, and the key follows it. */
  readonly direct: boolean;
  /** How many rows a direct table has. */
  readonly directRows: number;

  constructor(grouping: Grouping, shapes: GroupShapes) {
    const { aggregates, maxRows, directBytes, keySpan } = grouping;
    this.grouping = grouping;
    this.keys = new KeyLayout(shapes.keys);
    const states = new StateCells(
      Math.ceil((1 + this.keys.wordCount + 2 * this.keys.sliceCount) / 2),
      maxRows,
      shapes.keys.length > 0,
    );
    this.folds = aggregates.map((call, i) => states.add(call, shapes.feeds[i]));
    this.width = states.end;
    const { domain } = this.keys;
    this.directRows = domain < Infinity ? (keySpan ?? domain) : Infinity;
    this.direct = domain === 1 || this.directRows * this.width * 8 <= directBytes;
  }

  tagOf({ words, slices }: EncodedKey): Code {
    if (this.direct) return js`${words[0] ?? js`0`} + 1`;
    return js`${finished(mixAll(bind(this.grouping.seed, 'seed'), words, slices))} | 1`;
  }

  /** The row where the search for a key starts. */
  homeOf(key: EncodedKey, table: TableAccess): Code {
    if (!this.direct) return js`((${this.tagOf(key)}) >>> ${table.shift})`;
    return this.grouping.keySpan ? js`(${key.words[0]} - ${table.table}.firstKey)` : key.words[0];
  }

  /** Claims row `slot` of a direct table. */
  emitClaim(table: TableAccess, slot: Code, tag: Code, block: Block): GroupRow {
    const row = table.row(block.constant('group', js`${slot} * ${this.width}`));
    block.add(js`${row.word(0)} = ${tag}`);
    return row;
  }

  /** Finds the key's row in a hashed table, adding it if it is new. `hash` is the tag without its partition's bits. */
  emitFind(table: TableAccess, key: EncodedKey, tag: Code, hash: Code, block: Block): GroupRow {
    const home = js`(${hash} >>> ${table.shift}) * ${this.width}`;
    const base = block.variable('group', home);
    const row = table.row(base);
    const probe = block.open(js`for (;;)`);
    const found = probe.constant('found', row.word(0));
    const stored = this.storedKey(row);
    // One test for all the words leaves no part that is first run, and so deoptimized, at the first repeated key.
    const differences = key.words.reduce(
      (bits, word, i) => js`${bits} | (${stored.words[i]} ^ ${word})`,
      js`(${found} ^ ${tag})`,
    );
    const sameBytes = key.slices.map((slice, i) => emitEqualBytes(stored.slices[i], slice));
    probe.when(and(js`(${differences}) === 0`, ...sameBytes)).add(js`break`);

    const taken = probe.when(js`${found} !== 0`);
    taken.add(js`${base} += ${this.width}`);
    taken.when(js`${base} === ${table.cells}.length`).add(js`${base} = 0`);
    taken.add(js`continue`);

    const full = probe.when(js`${table.table}.count === ${table.table}.limit`);
    full.add(js`${table.table}.reserve(1)`);
    table.reload(full);
    full.add(js`${base} = ${home}`);
    full.add(js`continue`);

    probe.add(js`${table.table}.count++`);
    probe.add(js`${row.word(0)} = ${tag}`);
    for (const [i, word] of key.words.entries()) probe.add(js`${stored.words[i]} = ${word}`);
    for (const [i, { bytes, start, end }] of key.slices.entries()) {
      probe.add(js`${stored.slices[i].start} = ${table.table}.store(${wordView(bytes)}, ${start}, ${end})`);
      probe.add(js`${stored.slices[i].end} = ${stored.slices[i].start} + ${end} - ${start}`);
    }
    probe.add(js`break`);
    return row;
  }

  storedKey(row: GroupRow): EncodedKey {
    const { wordCount, sliceCount } = this.keys;
    if (this.direct) return { words: [js`(${row.word(0)} - 1)`], slices: [] };
    const slices = Array.from({ length: sliceCount }, (_, i): Utf8 => {
      const [start, end] = [row.word(1 + wordCount + 2 * i), row.word(2 + wordCount + 2 * i)];
      return { form: 'utf8', bytes: js`${row.table}.heap`, start, end, ascii: false };
    });
    return { words: Array.from({ length: wordCount }, (_, i) => row.word(1 + i)), slices };
  }
}

function emitEqualBytes(a: Utf8, b: Utf8): Code {
  return js`${equalWords}(${wordView(a.bytes)}, ${a.start}, ${a.end}, ${wordView(b.bytes)}, ${b.start}, ${b.end})`;
}
