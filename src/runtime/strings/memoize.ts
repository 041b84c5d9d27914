const CAPACITY = 256;

/** Remembers what patterns and formats compile to, since a column of them seldom holds many different ones. */
export function memoize<Compiled extends object>(compile: (text: string) => Compiled): (text: string) => Compiled {
  const known = new Map<string, Compiled>();
  let lastText = '';
  let last: Compiled | undefined;
  return (text) => {
    if (last !== undefined && text === lastText) return last;
    if (known.size >= CAPACITY) known.clear();
    last = known.get(text) ?? compile(text);
    lastText = text;
    known.set(text, last);
    return last;
  };
}
