import type { FormatOptions } from '../../runtime/format-options.ts';
import { containsType } from '../../types/data-type.ts';
import { arrowEncoder } from '../arrow/encoder.ts';
import type { FormatWriter } from '../format.ts';
import { encodeParquet } from './encoder.ts';
import { SPARK_SCHEMA_KEY, sparkSchemaJson } from './spark-metadata.ts';

const CODECS = {
  snappy: { codec: 'SNAPPY', suffix: '.snappy' },
  gzip: { codec: 'GZIP', suffix: '.gz' },
  zstd: { codec: 'ZSTD', suffix: '.zstd' },
  brotli: { codec: 'BROTLI', suffix: '.br' },
  lz4: { codec: 'LZ4_RAW', suffix: '.lz4raw' },
  lz4_raw: { codec: 'LZ4_RAW', suffix: '.lz4raw' },
  none: { codec: 'UNCOMPRESSED', suffix: '' },
  uncompressed: { codec: 'UNCOMPRESSED', suffix: '' },
} as const;

type Compression = keyof typeof CODECS;

function compressionOf(options: FormatOptions): (typeof CODECS)[Compression] {
  return CODECS[options.choice('compression', Object.keys(CODECS) as Compression[]) ?? 'snappy'];
}

export const parquetWriter: FormatWriter = {
  suffix: (options) => `${compressionOf(options).suffix}.parquet`,
  holds: (type) => !containsType(type, (inner) => inner.kind === 'struct' && inner.fields.length === 0),
  async open(fields, options) {
    const encoder = await arrowEncoder(
      fields.map((member) => ({ ...member, nullable: true })),
      'UTC',
      'parquet',
    );
    const [{ codec }, metadata] = [compressionOf(options), new Map([[SPARK_SCHEMA_KEY, sparkSchemaJson(fields)]])];
    return async (chunks) => {
      const stream = Buffer.concat([encoder.schema, ...chunks.map(encoder.batch), encoder.end]);
      return [await encodeParquet({ stream, codec, metadata })];
    };
  },
};
