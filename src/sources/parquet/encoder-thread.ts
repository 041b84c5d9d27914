// The thread in which `parquet-wasm` runs. See `encoder.ts`.
import { parentPort } from 'node:worker_threads';
import * as wasm from 'parquet-wasm/node';
import type { EncoderReply, EncoderRequest } from './encoder.ts';

/** Two chunks: small enough to prune by and to share among threads. */
const ROW_GROUP_ROWS = 131_072;

function encode({ stream, codec, metadata }: EncoderRequest): EncoderReply {
  try {
    const properties = new wasm.WriterPropertiesBuilder()
      .setCompression(wasm.Compression[codec])
      .setMaxRowGroupSize(ROW_GROUP_ROWS)
      .setStatisticsEnabled(wasm.EnabledStatistics.Chunk)
      .setKeyValueMetadata(metadata)
      .build();
    return { file: wasm.writeParquet(wasm.Table.fromIPCStream(stream), properties) };
  } catch (thrown) {
    return { fault: thrown instanceof Error ? thrown.message : String(thrown) };
  }
}

parentPort?.on('message', (request: EncoderRequest) => {
  const reply = encode(request);
  parentPort?.postMessage(reply, 'file' in reply ? [reply.file.buffer as ArrayBuffer] : []);
});
