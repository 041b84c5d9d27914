import type { Column } from './catalog.ts';
import { ApiError } from './rest.ts';

/** What a tab holds comfortably. */
const MAX_ROWS = 200_000;
const MAX_CHARACTERS = 2 ** 26;

/** A row is an array in the array `rows` of the reply's object. */
const ROW_DEPTH = 3;

export type Row = readonly unknown[];

export type Rows = Readonly<{
  schema: readonly Column[];
  rows: readonly Row[];
  rowCount?: number;
  warnings?: readonly string[];
  /** Whether there were more rows than these. */
  truncated?: boolean;
}>;

/** Reads a query's reply, but hangs up at a limit: the result may have no end. */
export async function readRows(response: Response): Promise<Rows> {
  const reader = (response.body as ReadableStream<BufferSource>).pipeThrough(new TextDecoderStream()).getReader();
  let [text, depth, rows] = ['', 0, 0];
  let [inString, escaped] = [false, false];
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const piece = read.value;
    for (let at = 0; at < piece.length; at++) {
      const character = piece[at];
      if (escaped) escaped = false;
      else if (character === '"') inString = !inString;
      else if (inString) escaped = character === '\\';
      else if (character === ']' || character === '}') depth--;
      else if (character === '{') depth++;
      else if (character === '[' && ++depth === ROW_DEPTH && (++rows > MAX_ROWS || text.length > MAX_CHARACTERS)) {
        await reader.cancel();
        const whole = (text + piece.slice(0, at)).trimEnd().replace(/,$/, '');
        return { ...JSON.parse(`${whole}]}`), warnings: earlyWarnings(response), truncated: true };
      }
    }
    text += piece;
  }
  const reply = JSON.parse(text);
  if (reply.error) throw new ApiError(reply.error);
  return reply;
}

function earlyWarnings({ headers }: Response): string[] {
  return JSON.parse(headers.get('firesteel-warnings') ?? '[]');
}
