// The objects that one statement sees, under PostgreSQL's names and with OIDs.
import {
  DEFAULT_DATABASE,
  isRelation,
  keyOf,
  type ObjectDefinition,
  type RelationDefinition,
} from '../../../src/catalog/definitions.ts';
import { rowsIn, type Segment } from '../../../src/catalog/segment.ts';
import type { Entry } from '../../../src/catalog/snapshot.ts';
import type { ColumnDefinition } from '../../../src/plan/unresolved/definition.ts';
import type { Role } from '../../../src/session/contract.ts';
import { TEMPORARY_SCHEMA } from '../../../src/session/names.ts';
import type { StatementFacts } from '../../../src/session/system.ts';
import type { Client } from '../client.ts';
import { OIDS, oidAllocator, oidFor } from './oids.ts';
import { builtInRoutines, type Routine } from './routines.ts';
import { SYSTEM_RELATIONS } from './system-relations.ts';
import { typeEntryOf, typeNamed } from './type-entries.ts';

/** What the catalogs show of the server around the engine. */
export interface ServerFacts {
  /** The PostgreSQL clients that are logged in. */
  clients?(): Client[];
  users?(): readonly Readonly<{ name: string; role: Role }>[];
}

export type Named = Readonly<{ oid: number; name: string; comment?: string }>;
export type User = Named & Readonly<{ role: Role; canLogIn: boolean }>;

export interface Relation extends Named {
  readonly schema: Named;
  readonly kind: 'r' | 'v';
  readonly origin: 'system' | 'shared' | 'temporary';
  readonly columns: readonly ColumnDefinition[];
  /** Whether its name alone finds it. */
  readonly visible: boolean;
  /** Whether this session may change its rows. */
  readonly writable: boolean;
  /** Known only for a table whose rows we keep. */
  readonly rows?: number;
  readonly bytesOnDisk: number;
  /** A view's query, if it was written in SQL. */
  readonly text?: string;
}

type Objects = Readonly<{ schemas: Named[]; relations: Relation[]; routines: Routine[] }>;

/** Objects have no owner here, and this role stands in for one. */
export const OWNER: User = { oid: OIDS.owner, name: 'firesteel', role: 'admin', canLogIn: false };

function schemaNameOf(database: string | null): string {
  return database === null ? TEMPORARY_SCHEMA : database === DEFAULT_DATABASE ? 'public' : database;
}

export function databaseOid(name: string): number {
  return oidFor(`database ${name}`);
}

export class Directory {
  readonly server: ServerFacts;
  readonly statement: StatementFacts;
  #objects: Objects | undefined;

  constructor(server: ServerFacts, statement: StatementFacts) {
    this.server = server;
    this.statement = statement;
  }

  get clients(): Client[] {
    return this.server.clients?.() ?? [];
  }

  /** Undefined for a session that is not a PostgreSQL connection. */
  get client(): Client | undefined {
    return this.clients.find(({ session }) => session === this.statement.session);
  }

  /** The name that the client connected to. */
  get database(): string {
    return this.client?.login.database ?? this.statement.settings.dialect;
  }

  get databases(): Named[] {
    const names = new Set(['postgres', 'spark', this.database]);
    return [...names].map((name) => ({ name, oid: databaseOid(name) }));
  }

  get searchPath(): string[] {
    return this.statement.settings.searchPath.map((database) => schemaNameOf(database.toLowerCase()));
  }

  /** Those of the users file, and whoever is connected. */
  get users(): User[] {
    const sessions = [this.statement.session, ...this.clients.map(({ session }) => session)];
    const known = [...(this.server.users?.() ?? []), ...sessions.map(({ user, role }) => ({ name: user, role }))];
    const users = new Map([[OWNER.name, OWNER]]);
    for (const { name, role } of known) {
      users.set(name, { name, role, canLogIn: true, oid: users.get(name)?.oid ?? oidFor(`role ${name}`) });
    }
    return [...users.values()];
  }

  get schemas(): readonly Named[] {
    return this.#all().schemas;
  }

  get relations(): readonly Relation[] {
    return this.#all().relations;
  }

  get routines(): readonly Routine[] {
    return [...builtInRoutines(), ...this.#all().routines];
  }

  #all(): Objects {
    this.#objects ??= this.#describe(this.statement.entries());
    return this.#objects;
  }

  #describe(entries: readonly Entry[]): Objects {
    const newOid = oidAllocator();
    const schemas = new Map([...OIDS.schemas].map(([name, oid]): [string, Named] => [name, { name, oid }]));
    const schemaNamed = (name: string, comment?: string): Named => {
      const schema = schemas.get(name) ?? { name, comment, oid: newOid(`schema ${name}`) };
      schemas.set(name, schema);
      return schema;
    };
    for (const { definition } of entries) {
      if (definition.kind === 'database') schemaNamed(schemaNameOf(definition.name), definition.comment);
    }

    // A temporary object hides those along the search path, which hide those of pg_catalog.
    const keys = new Set(entries.map(({ definition }) => keyOf(definition)));
    const path = [null, ...this.statement.settings.searchPath.map((database) => database.toLowerCase())];
    const isVisible = (definition: ObjectDefinition): boolean =>
      path.find((database) => keys.has(keyOf({ ...definition, database }))) === definition.database;

    const [relations, routines]: [Relation[], Routine[]] = [[], []];
    for (const { definition, segments } of entries) {
      if (definition.kind === 'database' || definition.kind === 'cache') continue;
      const { name, comment, database } = definition;
      const schema = schemaNamed(schemaNameOf(database));
      const common = { oid: newOid(identityOf(definition)), name, comment, schema, visible: isVisible(definition) };
      if (isRelation(definition)) relations.push({ ...common, ...this.#relation(definition, segments) });
      else routines.push({ ...common, ...describeFunction(definition) });
    }

    const hiding = new Set(relations.flatMap(({ name, visible }) => (visible ? [name.toLowerCase()] : [])));
    const system = SYSTEM_RELATIONS.map(({ schema, ...relation }): Relation => {
      const visible = (schema === 'pg_catalog' || path.includes(schema)) && !hiding.has(relation.name);
      return { ...relation, schema: schemaNamed(schema), origin: 'system', visible, writable: false, bytesOnDisk: 0 };
    });
    return { schemas: [...schemas.values()], relations: [...relations, ...system], routines };
  }

  #relation(
    definition: RelationDefinition,
    segments: readonly Segment[],
  ): Omit<Relation, keyof Named | 'schema' | 'visible'> {
    const { columns, database } = definition;
    const origin = database === null ? 'temporary' : 'shared';
    if (definition.kind === 'view') {
      return { kind: 'v', origin, columns, writable: false, bytesOnDisk: 0, text: definition.text };
    }
    const files = segments.flatMap(({ stored }) => (stored && 'files' in stored ? stored.files : []));
    return {
      kind: 'r',
      origin,
      columns,
      writable: origin === 'temporary' || this.statement.session.role !== 'reader',
      rows: definition.location ? undefined : rowsIn(segments),
      bytesOnDisk: files.reduce((sum, { bytes }) => sum + bytes, 0),
    };
  }
}

/** A stored table keeps its OID when it is renamed. One that is loaded for a run has the same OID in the next. */
function identityOf(definition: ObjectDefinition): string {
  return definition.kind === 'table' && !definition.transient ? definition.id : keyOf(definition);
}

function describeFunction(
  definition: Extract<ObjectDefinition, { kind: 'function' }>,
): Omit<Routine, keyof Named | 'schema' | 'visible'> {
  const { language, parameters, returns, returnsTable, body } = definition;
  return {
    kind: 'f',
    language,
    parameters: parameters.map(({ name, type }) => ({ name, type: typeEntryOf(type) })),
    returns: returnsTable ? typeNamed('record') : typeEntryOf(returns),
    returnsTable,
    source: body.text,
  };
}
