// The paths of `get_json_object`. The rules for wrapping and flattening matches are Hive's, which Spark keeps.
import { type Json, JsonObject } from './parse.ts';
import { jsonText, renderJson } from './render.ts';

const EVERY_ITEM = Symbol('[*]');
/** Parses, but matches nothing. */
const EVERY_MEMBER = Symbol('.*');

type Step = string | number | typeof EVERY_ITEM | typeof EVERY_MEMBER;

/** - `bare`: a string has no quotes, and a lone match of `[*]` no brackets.
 *  - `nested`: inside a result that is JSON.
 *  - `flat`: after `[*][*]`, where arrays are spliced into the result. */
type Style = 'bare' | 'nested' | 'flat';

const STEP = /\s*(?:(\.\*|\['\*'\])|\.\s*([^.[]+)|\['\s*([^']+)'\]|\[\s*(\d+)\]|(\[\*\]))/y;

export function parseJsonPath(path: string): Step[] | null {
  if (!path.startsWith('$')) return null;
  const steps: Step[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < path.length; ) {
    const match = STEP.exec(path);
    if (!match) return null;
    const [, member, dotted, bracketed, index] = match;
    steps.push(member ? EVERY_MEMBER : (dotted ?? bracketed ?? (index ? Number(index) : EVERY_ITEM)));
  }
  return steps;
}

export function extractJson(json: Json, steps: readonly Step[]): string | null {
  const matches = follow(json, steps, 0, 'bare');
  return matches.length === 0 ? null : matches.join(' ');
}

function follow(json: Json, steps: readonly Step[], at: number, style: Style): string[] {
  const step = steps[at];
  if (step === undefined) {
    if (style === 'flat' && Array.isArray(json)) return json.flatMap((item) => follow(item, steps, at, style));
    return [style === 'bare' ? jsonText(json) : renderJson(json)];
  }
  if (json instanceof JsonObject && typeof step === 'string') {
    for (let i = json.keys.indexOf(step); i >= 0; i = json.keys.indexOf(step, i + 1)) {
      const matches = json.values[i] === null ? [] : follow(json.values[i], steps, at + 1, style);
      if (matches.length > 0) return matches;
    }
  }
  if (!Array.isArray(json)) return [];
  const beforeWildcard = steps[at + 1] === EVERY_ITEM;
  if (typeof step === 'number' && step < json.length) {
    return follow(json[step], steps, at + 1, beforeWildcard ? 'nested' : style);
  }
  if (step !== EVERY_ITEM) return [];
  const inner = beforeWildcard || style === 'flat' ? 'flat' : 'nested';
  const found = json
    .map((item) => follow(item, steps, at + (beforeWildcard ? 2 : 1), inner))
    .filter(({ length }) => length > 0);
  if (found.length === 0) return [];
  const list = found.flat().join(',');
  return [found.length === 1 && !beforeWildcard && style !== 'nested' ? list : `[${list}]`];
}
