/** Gives each name's position among `fields`: spelled the same, or else in another case. -1 if there is none. */
export function positionFinder(fields: readonly Readonly<{ name: string }>[]): (name: string) => number {
  const exact = new Map(fields.map(({ name }, position) => [name, position]));
  const folded = new Map(fields.map(({ name }, position) => [name.toLowerCase(), position]));
  return (name) => exact.get(name) ?? folded.get(name.toLowerCase()) ?? -1;
}
