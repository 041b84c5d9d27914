import type { Name } from '../src/plan/unresolved/node.ts';
import { illegalArgument } from './errors.ts';

/** Splits at the dots that stand outside backquotes. */
export function parseName(text: string): Name {
  if (typeof text !== 'string') throw illegalArgument(`A name must be a string, but is ${typeof text}.`);
  const part = /(?:`((?:[^`]|``)*)`|([^.`]*))(\.|$)/y;
  const parts: string[] = [];
  for (let match = part.exec(text); match; match = part.exec(text)) {
    parts.push(match[1]?.replaceAll('``', '`') ?? match[2]);
    if (match[3] === '') return parts;
  }
  throw illegalArgument(
    `The backquotes in ${JSON.stringify(text)} do not enclose whole names.`,
    'INVALID_ATTRIBUTE_NAME_SYNTAX',
  );
}

export function quoteName(name: Name): string {
  return name.map((part) => `\`${part.replaceAll('`', '``')}\``).join('.');
}
