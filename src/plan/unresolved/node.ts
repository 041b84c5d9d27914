/**
 * A node of the unresolved plan: plain data that survives JSON. `position` is where the node starts in the SQL text
 * that it came from, in UTF-16 units from 0.
 */
export type Node<Kind extends string, Members = unknown> = Readonly<{ kind: Kind; position?: number } & Members>;

/** The parts of a dotted name, without quotes. */
export type Name = readonly string[];

/** Options of a reader, a writer or a table. They are pairs, so that no key can collide with an object's own. */
export type Options = readonly (readonly [key: string, value: string])[];

/** Decides the meaning of text that Spark and PostgreSQL read differently. */
export type Dialect = 'spark' | 'postgres';

/** Text that is equal for two nodes if they differ only in where they were written. */
export function spellingOf(node: unknown): string {
  return JSON.stringify(node, (key, member: unknown) => (key === 'position' ? undefined : member));
}
