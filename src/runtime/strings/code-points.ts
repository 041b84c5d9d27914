// Positions in JavaScript strings, counted in code points as SQL counts them.

export function hasSurrogatePair(text: string): boolean {
  return /[\ud800-\udbff]/.test(text);
}

/** The index in UTF-16 units that follows the code point at `index`. */
export function nextIndex(text: string, index: number): number {
  return index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
}

export function countCodePoints(text: string): number {
  if (!hasSurrogatePair(text)) return text.length;
  let count = 0;
  for (let index = 0; index < text.length; index = nextIndex(text, index)) count++;
  return count;
}

/** The first `count` code points, or all if there are fewer. */
export function takeCodePoints(text: string, count: number): string {
  let index = 0;
  for (let left = count; left > 0 && index < text.length; left--) index = nextIndex(text, index);
  return text.slice(0, index);
}
