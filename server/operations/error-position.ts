/** Turns the engine's position, in UTF-16 units from 0, into PostgreSQL's, in characters from 1. */
export function characterPosition(sql: string, position: number | undefined): number | undefined {
  if (position === undefined || sql === '' || position > sql.length) return undefined;
  let characters = 1;
  for (let at = 0; at < position; at += (sql.codePointAt(at) as number) > 0xffff ? 2 : 1) characters++;
  return characters;
}
