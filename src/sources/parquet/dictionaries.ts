// Each row group has dictionaries of its own. Where they are small, a scan first joins them into one for each column,
// so that it can filter, group and join on codes, as it does over a table in memory.

import { defineTask } from '../../executor/pool/task.ts';
import type { Work } from '../../executor/work.ts';
import { type Allocator, arrayTypeOf, ScratchAllocator } from '../../storage/allocator.ts';
import { DictionaryBuilder } from '../../storage/dictionary-builder.ts';
import { codeArrayFor } from '../../storage/make-vector.ts';
import type { BytesVector, DictionaryVector, StringDictionary } from '../../storage/vector.ts';
import { positionFinder } from '../../types/field-names.ts';
import { ArrayDecoder } from '../columnar/array-decoder.ts';
import { loadCodec } from '../columnar/codecs.ts';
import { type InputFile, readBytes } from '../files/input-file.ts';
import type { Part } from '../format.ts';
import type { RowGroup } from './footer.ts';
import { loadDecoders } from './library.ts';
import { decodeDictionaryPage } from './pages.ts';
import type { Leaf } from './schema.ts';

/** A query that wants only a few rows should not wait for more reads than this. */
const MAX_PAGES = 2048;
const MAX_BYTES = 2 << 20;
/** With fewer rows for each byte of their dictionaries, the strings hardly repeat. */
const MIN_ROWS_PER_BYTE = 2;

type Page = Readonly<{ file: InputFile; start: number; length: number; codec: string }>;
type Column = Readonly<{ leaf: Leaf; pages: readonly Page[] }>;

/** For each name, the dictionary of all the parts, if every value of theirs is in a small one. */
export async function shareDictionaries(
  parts: readonly Part<RowGroup>[],
  names: readonly string[],
  work: Work,
): Promise<(StringDictionary | undefined)[]> {
  if (parts.length === 0 || parts.length > MAX_PAGES) return [];
  const schemas = new Set(parts.map(({ detail }) => detail.schema));
  const finders = new Map([...schemas].map((schema) => [schema, positionFinder(schema.fields)]));
  const rows = parts.reduce((total, part) => total + part.rows, 0);
  const columnOf = (name: string): Column | undefined => {
    const pages: Page[] = [];
    let leaf: Leaf | undefined;
    for (const { file, detail } of parts) {
      const { schema, chunks } = detail;
      const node = schema.nodes[finders.get(schema)?.(name) ?? -1];
      if (node?.kind !== 'leaf' || node.type.kind !== 'string' || node.physical !== 'BYTE_ARRAY') return undefined;
      const [start, length] = [chunks.starts[node.column], chunks.dictionaryBytes[node.column]];
      if (length === 0) return undefined;
      pages.push({ file, start, length, codec: chunks.codecs[node.column] });
      leaf = node;
    }
    const bytes = pages.reduce((total, page) => total + page.length, 0);
    return leaf && bytes <= Math.min(MAX_BYTES, rows / MIN_ROWS_PER_BYTE) ? { leaf, pages } : undefined;
  };
  const columns = names.map(columnOf);
  const shared = columns.filter((column) => column !== undefined);
  if (shared.length === 0) return [];
  const { morsels } = await work.run(joinTask, shared, shared.length);
  let next = 0;
  return columns.map((column) => column && morsels[next++]);
}

const joinTask = defineTask<readonly Column[], StringDictionary | undefined>(
  import.meta.url,
  'join',
  async (columns, context) => {
    const library = await loadDecoders();
    const names = [...new Set(columns.flatMap(({ pages }) => pages.map(({ codec }) => codec)))];
    const codecs = await Promise.all(names.map(loadCodec));
    const scratch = new ScratchAllocator(context.allocator);
    const tools = { library, arrays: new ArrayDecoder(context.arena, scratch) };
    return {
      run(index) {
        const { leaf, pages } = columns[index];
        const builder = new DictionaryBuilder();
        for (const { file, start, length, codec } of pages) {
          const chunk = { leaf, bytes: readBytes(file, start, length), decompress: codecs[names.indexOf(codec)] };
          try {
            const { bytes, offsets } = decodeDictionaryPage(chunk, tools) as BytesVector;
            for (let i = 1; i < offsets.length; i++) builder.codeOf(bytes, offsets[i - 1], offsets[i]);
          } catch {
            // Some writers misplace the page's end. If the file is damaged, the scan will say so.
            return undefined;
          } finally {
            scratch.freeAll();
          }
          context.checkpoint();
        }
        return builder.size > 0 ? builder.build(context.allocator) : undefined;
      },
    };
  },
);

/** Gives a row group's entries their codes in a shared dictionary. */
export function entryCoder(dictionary: StringDictionary): (entries: BytesVector, into: Allocator) => DictionaryVector {
  const { size } = dictionary;
  const known = new DictionaryBuilder();
  for (let i = 0; i < size; i++) known.codeOf(dictionary.bytes, dictionary.offsets[i], dictionary.offsets[i + 1]);
  return ({ length, bytes, offsets }, into) => {
    const codes = into.allocate(arrayTypeOf(codeArrayFor(size)), length);
    for (let i = 0; i < length; i++) codes[i] = known.codeOf(bytes, offsets[i], offsets[i + 1]);
    if (known.size > size) throw new Error('its footer misstates the encoding of a column');
    return { encoding: 'dictionary', length, nulls: null, nullCount: 0, codes, dictionary };
  };
}
