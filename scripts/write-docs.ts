import { writeFileSync } from 'node:fs';
import { functionReference, postgresReference } from './function-reference.ts';

writeFileSync(new URL('../../docs/functions.md', import.meta.url), functionReference());
writeFileSync(new URL('../../docs/postgres-functions.md', import.meta.url), postgresReference());
