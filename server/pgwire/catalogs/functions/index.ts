import type { SystemFunction } from './define.ts';
import { DESCRIBING_FUNCTIONS } from './descriptions.ts';
import { PRIVILEGE_FUNCTIONS } from './privileges.ts';
import { REFERENCE_FUNCTIONS } from './references.ts';
import { SESSION_FUNCTIONS } from './session.ts';

export const SYSTEM_FUNCTIONS: ReadonlyMap<string, SystemFunction> = new Map(
  Object.entries({ ...SESSION_FUNCTIONS, ...REFERENCE_FUNCTIONS, ...DESCRIBING_FUNCTIONS, ...PRIVILEGE_FUNCTIONS }),
);
