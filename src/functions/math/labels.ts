/** Spark prints many of its mathematical functions in capitals, but not when they are called by an alias. */
export function capitalized(name: string): (args: readonly string[], calledAs: string) => string {
  return (args, calledAs) => `${calledAs === name ? name.toUpperCase() : calledAs}(${args.join(', ')})`;
}
