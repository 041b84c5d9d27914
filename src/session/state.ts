import type { Catalog } from '../catalog/catalog.ts';
import type { Cluster } from '../cluster/cluster.ts';
import type { Pool } from '../executor/pool/pool.ts';
import type { Literal } from '../plan/expr.ts';
import type { PathGuard } from '../sources/files/path-guard.ts';
import type { Role, Session } from './contract.ts';
import type { CachedPlans } from './data-frames/cached-plans.ts';
import type { Checkpoints } from './data-frames/checkpoints.ts';
import type { FileChanges } from './file-changes.ts';
import type { Admission } from './limits/admission.ts';
import type { Settings } from './settings/settings.ts';
import type { LazySystemCatalogs } from './system.ts';

/** What all sessions of an engine share. */
export type EngineState = Readonly<{
  pool: Pool;
  catalog: Catalog;
  guard: PathGuard;
  fileChanges: FileChanges;
  cluster: Cluster | undefined;
  dataDir: string | undefined;
  admission: Admission;
  system: LazySystemCatalogs;
}>;

/** What a session's statements can see of it. */
export type SessionState = Readonly<{
  engine: EngineState;
  owner: Session;
  user: string;
  role: Role;
  wire: boolean;
  settings: Settings;
  cachedPlans: CachedPlans;
  checkpoints: Checkpoints;
  /** By lower-case name. `initial` is what `SET VAR x = DEFAULT` gives. */
  variables: Map<string, Readonly<{ value: Literal; initial: Literal }>>;
}>;
