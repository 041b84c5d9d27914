const MAX_SUGGESTIONS = 5;
const MAX_COMPARED_LENGTH = 64;

/** A sentence, with a space before it, that offers the candidates nearest to a misspelt name. Empty if there are none. */
export function suggestNames(name: string, candidates: Iterable<string>, maxDistance = Infinity): string {
  const comparable = (text: string): string => text.slice(-MAX_COMPARED_LENGTH).toLowerCase();
  const nearest = [...new Set(candidates)]
    .map((candidate) => ({ candidate, distance: editDistance(comparable(name), comparable(candidate)) }))
    .filter(({ distance }) => distance <= maxDistance)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MAX_SUGGESTIONS);
  return nearest.length > 0 ? ` Did you mean ${nearest.map(({ candidate }) => `\`${candidate}\``).join(', ')}?` : '';
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}
