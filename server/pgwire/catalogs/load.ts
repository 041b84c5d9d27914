import type { SystemCatalogs } from '../../../src/session/system.ts';
import type { ServerFacts } from './directory.ts';

/** The only module here that is imported at start-up. The rest waits for the first statement. */
export async function loadSystemCatalogs(server: ServerFacts = {}): Promise<SystemCatalogs> {
  return (await import('./index.ts')).systemCatalogs(server);
}
