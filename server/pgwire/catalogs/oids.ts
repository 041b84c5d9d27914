/** PostgreSQL's own numbers, which clients may have built in. */
export const OIDS = {
  owner: 10,
  heap: 2,
  defaultTablespace: 1663,
  schemas: new Map(Object.entries({ pg_catalog: 11, public: 2200, information_schema: 13_207 })),
  languages: new Map(Object.entries({ internal: 12, sql: 14, javascript: 15 })),
} as const;

/** Clients take anything lower for PostgreSQL's own, and some hold an OID in a signed 32-bit integer. */
const FIRST_OID = 16_384;
const OID_COUNT = 2 ** 31 - FIRST_OID;

/** FNV-1a. An OID is worked out from what identifies its object, so it is the same in every session and every run. */
export function oidFor(identity: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < identity.length; i++) hash = Math.imul(hash ^ identity.charCodeAt(i), 0x01000193);
  return FIRST_OID + ((hash >>> 0) % OID_COUNT);
}

/** Gives no OID twice. Of two objects that hash alike, the later one takes the next free number. */
export function oidAllocator(): (identity: string) => number {
  const taken = new Set<number>();
  return (identity) => {
    let oid = oidFor(identity);
    while (taken.has(oid)) oid = FIRST_OID + ((oid - FIRST_OID + 1) % OID_COUNT);
    taken.add(oid);
    return oid;
  };
}
