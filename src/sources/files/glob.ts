import { sep } from 'node:path';
import { limitExceeded } from '../../errors/conditions/general.ts';

const MAX_ALTERNATIVES = 10_000;

export function hasWildcard(text: string): boolean {
  return /[*?[{]/.test(text);
}

/** The folder of an absolute pattern that comes before its first wildcard. A plain path stays as it is. */
export function fixedPartOf(pattern: string): string {
  return pattern.replace(/[/\\][^/\\]*[*?[{].*/s, '') || sep;
}

/** Whether a path or pattern could name `path`, a folder above it or anything under it. */
export function mayOverlap(pattern: string, path: string): boolean {
  const segmentsOf = (text: string): string[] => text.split(/[/\\]/).filter(Boolean);
  const names = segmentsOf(path);
  return [pattern, ...expandBraces(pattern)].some((alternative) => {
    const segments = segmentsOf(alternative).slice(0, names.length);
    const differing = segments.findIndex((segment, i) => segment !== names[i] && !nameMatcher(segment)(names[i]));
    return differing < 0 || segments.slice(0, differing).includes('**');
  });
}

/** `a{b,c}` becomes `ab` and `ac`. */
export function expandBraces(pattern: string): string[] {
  const expanded = new Set<string>();
  const pending = [pattern];
  for (let made = 0; made < pending.length; made++) {
    if (pending.length > MAX_ALTERNATIVES)
      throw limitExceeded('The number of alternatives in a glob', MAX_ALTERNATIVES);
    const text = pending[made];
    const group = /\{([^{}]*)\}/.exec(text);
    if (!group) expanded.add(text);
    for (const choice of group?.[1].split(',') ?? []) pending.push(text.replace(group?.[0] ?? '', () => choice));
  }
  return [...expanded];
}

/** Tests one file name against `*`, `?` and `[a-z]`. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const runs = [''];
  for (const token of pattern.match(/\[[!^]?[^\]]+\]|./gs) ?? []) {
    if (token === '*') runs.push('');
    else runs[runs.length - 1] += tokenSource(token);
  }
  // A run between two stars takes its first match for good, so that no pattern can backtrack for long.
  const middle = runs.slice(1, -1).map((run, index) => `(?=(.*?${run}))(?:\\${index + 1})`);
  const source = runs.length === 1 ? runs[0] : `${runs[0]}${middle.join('')}.*${runs.at(-1)}`;
  const expression = new RegExp(`^${source}$`, 's');
  return (name) => expression.test(name);
}

function tokenSource(token: string): string {
  if (token.length === 1) return token === '?' ? '.' : literal(token);
  const negated = /^\[[!^]./.test(token);
  const members = token
    .slice(negated ? 2 : 1, -1)
    .replace(/(.)-(.)|./gs, (one, from?: string, to = '') =>
      from === undefined ? literal(one) : from <= to ? `${literal(from)}-${literal(to)}` : '',
    );
  return `[${negated ? '^' : ''}${members}]`;
}

function literal(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
