// What hyparquet decodes for us: footers, page headers and the rarer encodings.

export type Decoders = Pick<typeof import('hyparquet'), 'parquetMetadata' | 'parquetSchema'> &
  typeof import('hyparquet/src/thrift.js') &
  typeof import('hyparquet/src/delta.js');

export async function loadDecoders(): Promise<Decoders> {
  const [metadata, thrift, delta] = await Promise.all([
    import('hyparquet/src/metadata.js'),
    import('hyparquet/src/thrift.js'),
    import('hyparquet/src/delta.js'),
  ]);
  return { ...metadata, ...thrift, ...delta };
}

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

export function readerOf(bytes: Uint8Array, offset = 0): { view: DataView; offset: number } {
  return { view: viewOf(bytes), offset };
}

export const [DATA_PAGE, DICTIONARY_PAGE, DATA_PAGE_V2] = [0, 2, 3];

export interface PageHeader {
  readonly type: number;
  /** Where the page's own bytes lie. */
  readonly start: number;
  readonly end: number;
  readonly uncompressedSize: number;
  readonly dictionarySize: number;
  /** Values and NULLs. */
  readonly slots: number;
  readonly encoding: number;
  /** The first version's encoding of definition levels. */
  readonly levelEncoding: number;
  /** The second version keeps its levels outside the compressed part. */
  readonly repetitionBytes: number;
  readonly definitionBytes: number;
  readonly compressed: boolean;
}

/** Thrift knows fields by number; these are the numbers in Parquet's `PageHeader`. */
export function readPageHeader(library: Decoders, bytes: Uint8Array, offset: number): PageHeader {
  const reader = readerOf(bytes, offset);
  const header = library.deserializeTCompactProtocol(reader);
  const { field_5: first, field_7: dictionary, field_8: second } = header;
  return {
    type: header.field_1,
    start: reader.offset,
    end: reader.offset + header.field_3,
    uncompressedSize: header.field_2,
    dictionarySize: dictionary?.field_1 ?? 0,
    slots: (first ?? second)?.field_1 ?? 0,
    encoding: first?.field_2 ?? second?.field_4,
    levelEncoding: first?.field_3,
    repetitionBytes: second?.field_6 ?? 0,
    definitionBytes: second?.field_5 ?? 0,
    compressed: second?.field_7 ?? true,
  };
}
