import { splitIdentifiers } from '../../runtime/postgres/names.ts';

export type ObjectKind = 'relation' | 'function' | 'type' | 'schema' | 'role' | 'database' | 'setting';

/** The same for every spelling of one name. Our names match in any case, also in quotes. */
export function keyOfParts(parts: readonly string[]): string {
  return parts.slice(-2).join('\0').toLowerCase();
}

/** The key of a name as a client writes it in a string, such as `public."Sales"` or `varchar(10)[]`. */
export function keyOfText(kind: ObjectKind, text: string): string {
  if (kind === 'database' || kind === 'setting') return keyOfParts([text]);
  if (kind !== 'type') return keyOfParts(splitIdentifiers(kind === 'function' ? text.split('(')[0] : text) ?? []);
  const plain = text.toLowerCase().replace(/pg_catalog\.|\([\d\s,]*\)/g, ' ');
  // In quotes, char is another type.
  const unquoted = plain.includes('"char"') ? plain : plain.replaceAll('"', '');
  const [element, dimension] = unquoted.split('[');
  return element.trim().replace(/\s+/g, ' ') + (dimension === undefined ? '' : '[]');
}
