import type { ConnectionStatement } from '../../../src/plan/unresolved/statement.ts';
import { asBuffer } from '../../../src/runtime/utf8.ts';
import type { ParameterValue } from '../../../src/session/contract.ts';
import { headerLine } from '../../results/delimited.ts';
import type { Client, OpenQuery } from '../client.ts';
import type { Outcome } from '../namespace.ts';
import { BINARY_HEADER, readCopyOptions } from './options.ts';

const BINARY_TRAILER = Buffer.from([0xff, 0xff]);

export async function copyOut(
  client: Client,
  { query, options }: ConnectionStatement & { kind: 'copyOut' },
  parameters: readonly ParameterValue[],
): Promise<Outcome> {
  const { out } = client.transport;
  const open = await client.open({ statement: { kind: 'query', query } }, parameters);
  try {
    const fields = open.stream.result.fields ?? [];
    const { delimiting, header, forceQuote } = readCopyOptions('out', options, fields);
    const names = fields.map(({ name }) => name);
    out.copyResponse('out', delimiting ? 'text' : 'binary', fields.length);
    if (delimiting && header) out.copyData(headerLine(names, delimiting));
    await (delimiting ? client.sendRows(open, { kind: 'copyText', delimiting, forceQuote }) : sendBinary(client, open));
    out.signal('copyDone');
    return { tag: `COPY ${open.stream.position}` };
  } finally {
    await open.stream.close();
  }
}

/** PostgreSQL puts the header in the same message as the first row, or else the trailer, and clients count on it. */
async function sendBinary(client: Client, open: OpenQuery): Promise<void> {
  const { out } = client.transport;
  const rows = await client.sendRows(open, { kind: 'copyBinary' }, Infinity, (messages) => {
    const firstEnd = 1 + asBuffer(messages).readInt32BE(1);
    out.copyData(Buffer.concat([BINARY_HEADER, messages.subarray(5, firstEnd)]));
    return messages.subarray(firstEnd);
  });
  out.copyData(rows > 0 ? BINARY_TRAILER : Buffer.concat([BINARY_HEADER, BINARY_TRAILER]));
}
