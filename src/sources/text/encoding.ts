// Works out how a text file is encoded.
import { isUtf8 } from 'node:buffer';
import { type InputFile, readBytes } from '../files/input-file.ts';

export const UTF_8 = 'utf-8';

/** UTF-8 but for some bytes, which an editor on Windows put in. */
export const MOSTLY_UTF_8 = 'utf-8 with some windows-1252';

/** `markBytes` is the length of the byte-order mark. `guessed` and `doubtful` ask for a warning. */
export type Encoding = Readonly<{ name: string; markBytes: number; guessed?: boolean; doubtful?: boolean }>;

const MARKS = [
  ['efbbbf', UTF_8],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

const BLOCK_BYTES = 1 << 20;

export function markedEncoding(head: Buffer): Encoding | undefined {
  const found = MARKS.find(([mark]) => head.toString('hex', 0, 4).startsWith(mark));
  return found && { name: found[1], markBytes: found[0].length / 2 };
}

/** About `length` bytes, up to an `end` that cuts no UTF-8 character. */
function wholeCharacters(file: InputFile, at: number, length: number): { bytes: Buffer; end: number } {
  const bytes = readBytes(file, at, length + 4);
  let end = Math.min(bytes.length, length);
  while (end < bytes.length && (bytes[end] & 0xc0) === 0x80) end++;
  return { bytes, end };
}

/** Spark's default, for a file without a mark. Only its start is tested, since the query may need no more. */
export function assumedEncoding(file: InputFile): Encoding {
  const { bytes, end } = wholeCharacters(file, 0, BLOCK_BYTES);
  return { name: UTF_8, markBytes: 0, doubtful: !isUtf8(bytes.subarray(0, end)) };
}

/** For a file without a mark. Reads all of it if it is UTF-8. */
export async function detectEncoding(file: InputFile, checkpoint: () => void): Promise<Encoding> {
  const head = readBytes(file, 0, 4096);
  const zerosAt = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) > head.length / 4 && Math.min(even, odd) < head.length / 16) {
    return { name: odd > even ? 'utf-16le' : 'utf-16be', markBytes: 0 };
  }
  const controls = head.filter((byte) => byte < 0x20 && byte !== 1 && (byte < 9 || byte > 13) && byte < 0x1b).length;
  if (controls > 4 && controls > head.length / 32) throw new Error('it is not text, Parquet or Arrow');

  for (let at = 0; at < file.size; checkpoint()) {
    const { bytes, end } = wholeCharacters(file, at, BLOCK_BYTES);
    if (!isUtf8(bytes.subarray(0, end))) return { name: await guessCodePage(bytes), markBytes: 0, guessed: true };
    at += end;
  }
  return { name: UTF_8, markBytes: 0 };
}

/** In Latin scripts an accented letter mostly stands alone among ASCII ones. In other scripts such bytes come in runs. */
async function guessCodePage(bytes: Buffer): Promise<string> {
  const text = bytes.toString('latin1');
  const runs = text.match(/[\x80-\xff]+/g) ?? [];
  const valid = runs.filter((run) => isUtf8(Buffer.from(run, 'latin1'))).length;
  if (valid >= runs.length / 2) return MOSTLY_UTF_8;
  // Shift JIS follows these bytes, which Latin text hardly has, with an ASCII one.
  const latin = runs.filter((run) => run.length === 1 && run > '\x83').length >= runs.length / 2;
  const words = text.split(/[\r\n,;\t"]+/).filter((word) => /[\x80-\xff]/.test(word));
  const { analyse } = await import('chardet');
  const guesses = analyse(Buffer.from(words.slice(0, 2000).join(' '), 'latin1')).filter(
    ({ name }) => !/^(UTF|ASCII|ISO-2022)/.test(name),
  );
  const western = guesses.find(({ name }) => /^(ISO-8859-1|windows-1252)$/.test(name))?.confidence ?? 0;
  const best = guesses.find(({ name }) => /^(ISO-8859-[129]|windows-125[024])$/.test(name) === latin);
  if (!best || (latin && (runs.length < 50 || best.confidence < 1.5 * western))) return 'windows-1252';
  return best.name === 'ISO-8859-1' ? 'windows-1252' : best.name;
}
