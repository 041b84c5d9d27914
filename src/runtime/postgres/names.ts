// How PostgreSQL writes and reads the names of objects inside text values.

/** PostgreSQL's keywords that are not plain names, by their `catcode` in `pg_get_keywords()`. */
export const POSTGRES_KEYWORDS = {
  R: `all analyse analyze and any array as asc asymmetric both case cast check collate column constraint create
    current_catalog current_date current_role current_time current_timestamp current_user default deferrable desc
    distinct do else end except false fetch for foreign from grant group having in initially intersect into lateral
    leading limit localtime localtimestamp not null offset on only or order placing primary references returning select
    session_user some symmetric table then to trailing true union unique user using variadic when where window with`,
  T: `authorization binary collation concurrently cross current_schema freeze full ilike inner is isnull join left like
    natural notnull outer overlaps right similar tablesample verbose`,
  C: `between bigint bit boolean char character coalesce dec decimal exists extract float greatest grouping inout int
    integer interval least national nchar none normalize nullif numeric out overlay position precision real row setof
    smallint substring time timestamp treat trim values varchar xmlattributes xmlconcat xmlelement xmlexists xmlforest
    xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable`,
} as const;

let keywords: ReadonlySet<string> | undefined;

/** The name in double quotes, unless it reads the same without. */
export function quoteIdentifier(name: string): string {
  keywords ??= new Set(Object.values(POSTGRES_KEYWORDS).join(' ').split(/\s+/));
  return /^[a-z_][a-z\d_]*$/.test(name) && !keywords.has(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

/** The parts of a dotted name, folded to lower case unless quoted. Undefined if the text is not a name. */
export function splitIdentifiers(text: string): string[] | undefined {
  const part = /\s*(?:"((?:[^"]|"")+)"|([^\s."]+))\s*(\.|$)/y;
  const parts: string[] = [];
  for (let match = part.exec(text); match; match = part.exec(text)) {
    parts.push(match[1]?.replaceAll('""', '"') ?? match[2].toLowerCase());
    if (!match[3]) return parts;
  }
  return undefined;
}
