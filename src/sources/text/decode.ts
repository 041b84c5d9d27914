// Brings text files to plain UTF-8, in a spool where they are not, so that any part of one can be read by itself.
import { writeSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { failedReadFile } from '../../errors/conditions/files.ts';
import { invalidOptions } from '../../errors/conditions/formats.ts';
import { defineTask } from '../../executor/pool/task.ts';
import { bytesToString } from '../../runtime/utf8.ts';
import { type InputFile, readBlocks, readBytes, readFailure } from '../files/input-file.ts';
import { spooledFile } from '../files/spool.ts';
import type { Inspector } from '../format.ts';
import { assumedEncoding, detectEncoding, type Encoding, MOSTLY_UTF_8, markedEncoding, UTF_8 } from './encoding.ts';

/** `start` is past any byte-order mark. */
export type TextFile = Readonly<{ file: InputFile; start: number }>;

const GZIP = 'gzip';

const FOREIGN_SIGNATURES = [
  ['504b0304', 'a zip archive or an Excel workbook; unpack it or save it as CSV'],
  ['d0cf11e0', 'an Excel workbook; save it as CSV'],
  ['28b52ffd', 'compressed with Zstandard, and only gzip is supported for text'],
  ['fd377a58', 'compressed with xz, and only gzip is supported for text'],
  ['425a68393141', 'compressed with bzip2, and only gzip is supported for text'],
];
/** Hadoop's codecs go by the name, and some leave no signature. */
const FOREIGN_COMPRESSION = /\.(snappy|lz4|lzo|deflate|bz2|br)$/i;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

type ProbeOrder = Readonly<{ files: readonly InputFile[]; declared: string | undefined; detect: boolean }>;

const probeTask = defineTask<ProbeOrder, Encoding>(
  import.meta.url,
  'probe',
  ({ files, declared, detect }, context) => ({
    run(index) {
      const file = files[index];
      const head = readBytes(file, 0, 8);
      if (isGzip(head)) return { name: GZIP, markBytes: 0 };
      const foreign = FOREIGN_SIGNATURES.find(([signature]) => head.toString('hex').startsWith(signature));
      if (foreign) throw failedReadFile(file.name, `it is ${foreign[1]}`);
      const codec = FOREIGN_COMPRESSION.exec(file.name)?.[1];
      if (codec) throw failedReadFile(file.name, `it is compressed (${codec}), and only gzip is supported for text`);
      const known = markedEncoding(head) ?? (declared ? { name: declared, markBytes: 0 } : undefined);
      if (!known && !detect) return assumedEncoding(file);
      return (
        known ??
        detectEncoding(file, () => context.checkpoint()).catch((thrown) => Promise.reject(readFailure(file, thrown)))
      );
    },
  }),
);

type Conversion = Readonly<{ file: InputFile; encoding: Encoding; spool: number }>;

const convertTask = defineTask<readonly Conversion[], undefined>(
  import.meta.url,
  'convert',
  (conversions, context) => ({
    async run(index) {
      const { file, encoding, spool } = conversions[index];
      // Positions are explicit, since a job starts over if a worker is lost.
      let size = 0;
      const write = (bytes: Buffer): void => {
        context.checkpoint();
        for (let at = 0; at < bytes.length; ) at += writeSync(spool, bytes, at, bytes.length - at, size + at);
        size += bytes.length;
      };
      try {
        if (encoding.name !== GZIP) await recode(file, encoding, write);
        else {
          await pipeline(readBlocks(file), createGunzip({ chunkSize: 1 << 20 }), async (blocks) => {
            for await (const block of blocks) write(block);
          });
        }
        return undefined;
      } catch (thrown) {
        throw readFailure(file, thrown);
      }
    },
  }),
);

async function recode(file: InputFile, { name, markBytes }: Encoding, write: (bytes: Buffer) => void): Promise<void> {
  const { default: iconv } = await import('iconv-lite');
  if (name === MOSTLY_UTF_8) {
    const mend = (bytes: Buffer): Buffer =>
      Buffer.from(
        bytesToString(bytes).replace(/[\udc80-\udcff]/gu, (stray) =>
          iconv.decode(Buffer.of(stray.charCodeAt(0)), 'windows-1252'),
        ),
      );
    let rest: Buffer = Buffer.alloc(0);
    for (const block of readBlocks(file)) {
      const bytes = Buffer.concat([rest, block]);
      const cut = bytes.findLastIndex((byte) => byte < 0x80) + 1;
      write(mend(bytes.subarray(0, cut)));
      rest = bytes.subarray(cut);
    }
    return write(mend(rest));
  }
  if (!iconv.encodingExists(name)) throw invalidOptions(`there is no encoding named ${name}`);
  const decoder = iconv.getDecoder(name);
  let half = '';
  for (const block of readBlocks(file, markBytes)) {
    const text = half + decoder.write(block);
    half = /[\ud800-\udbff]$/.test(text.slice(-1)) ? text.slice(-1) : '';
    write(Buffer.from(half ? text.slice(0, -1) : text));
  }
  write(Buffer.from(half + (decoder.end() ?? '')));
}

export async function decodeFiles({ files, options, detect, work, spools, warn }: Inspector): Promise<TextFile[]> {
  const declared = options.text('encoding', 'charset')?.replace(/^utf-?8$/i, UTF_8);
  const probe = async (probed: readonly InputFile[]): Promise<Encoding[]> =>
    (await work.run(probeTask, { files: probed, declared, detect }, probed.length)).morsels;
  const convert = async (
    from: readonly InputFile[],
    encodings: Encoding[],
    needs: (name: string) => boolean,
  ): Promise<readonly InputFile[]> => {
    const targets = encodings.map(({ name }) => (needs(name) ? spools.create() : undefined));
    const conversions = targets.flatMap((spool, i) =>
      spool === undefined ? [] : [{ file: from[i], encoding: encodings[i], spool }],
    );
    if (conversions.length === 0) return from;
    await work.run(convertTask, conversions, conversions.length);
    return targets.map((spool, i) => (spool === undefined ? from[i] : spooledFile(from[i].name, spool)));
  };

  const stored = await probe(files);
  const unpacked = await convert(files, stored, (name) => name === GZIP);
  const encodings = unpacked === files ? stored : await probe(unpacked);
  const guessed = encodings.findIndex((encoding) => encoding.guessed);
  if (guessed >= 0) {
    const { name } = encodings[guessed];
    warn(
      'ENCODING_GUESSED',
      `${files[guessed].name} is not valid UTF-8, and was read as ${name}. If letters look wrong, set the option encoding.`,
    );
  }
  const doubtful = files[encodings.findIndex((encoding) => encoding.doubtful)];
  if (doubtful)
    warn(
      'INVALID_UTF_8',
      `${doubtful.name} is not valid UTF-8, so some letters are unreadable. Set the option encoding.`,
    );
  const plain = await convert(unpacked, encodings, (name) => name !== UTF_8);
  return plain.map((file, i) => ({ file, start: encodings[i].name === UTF_8 ? encodings[i].markBytes : 0 }));
}
