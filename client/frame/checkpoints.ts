import { randomUUID } from 'node:crypto';
import type { Relation } from '../../src/plan/unresolved/relation.ts';
import type { Connection } from '../transport/connection.ts';

/** Every plan over a checkpoint holds its node, so once that is collected no query can ask for the rows again. */
const unreachable = new FinalizationRegistry(({ connection, id }: Readonly<{ connection: Connection; id: string }>) =>
  connection.notify({ kind: 'checkpoint', id }),
);

/** Has the server keep a query's rows. It gives the plan that reads them, and the function that waits for that. */
export function startCheckpoint(
  query: Relation,
  planId: number,
  connection: Connection,
): [plan: Relation, finished: () => Promise<void>] {
  const id = randomUUID();
  const plan: Relation = { kind: 'checkpointed', id, planId };
  const finished = connection.inBackground({ command: { kind: 'checkpoint', id, query } });
  // Not before the rows are there, or the release could overtake them.
  void connection.settled.then(() => unreachable.register(plan, { connection, id }));
  return [plan, finished];
}
