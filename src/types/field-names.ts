import { duplicateColumn } from '../errors/conditions/names.ts';

/** Gives each name's position among `fields`: spelled the same, or else in another case. -1 if there is none. */
export function positionFinder(fields: readonly Readonly<{ name: string }>[]): (name: string) => number {
  const exact = new Map(fields.map(({ name }, position) => [name, position]));
  const folded = new Map(fields.map(({ name }, position) => [name.toLowerCase(), position]));
  return (name) => exact.get(name) ?? folded.get(name.toLowerCase()) ?? -1;
}

export function rejectDuplicates(names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name.toLowerCase())) throw duplicateColumn(name);
    seen.add(name.toLowerCase());
  }
}
