import type { Plan } from '../plan/logical.ts';
import type { Execution, PipelineProfile } from './execution.ts';
import type { Flow } from './pipeline/pipeline.ts';
import { QueryRun } from './query-run.ts';

/** `after` has the positions of the pipelines that had to end first. Each is listed once, so they form trees. */
export type LinkedProfile = PipelineProfile & Readonly<{ after: readonly number[] }>;

/** The pipelines that nothing has followed yet: those of a plan node's inputs, and its own. */
type Frame = { inputs: number[]; own: number[] };

/** Runs a plan to its end, drops the rows, and tells what each pipeline did. */
export async function profile(plan: Plan, execution: Execution): Promise<LinkedProfile[]> {
  const run = new ProfiledRun(execution, []);
  for await (const _ of run.stream(plan, false));
  return run.link();
}

/** Links pipelines by where in the plan each one ran. */
class ProfiledRun extends QueryRun {
  readonly #ended: readonly PipelineProfile[];
  readonly #linked: LinkedProfile[] = [];
  #frame: Frame = { inputs: [], own: [] };

  constructor(execution: Execution, ended: PipelineProfile[]) {
    super({ ...execution, profile: ended });
    this.#ended = ended;
  }

  override async flowOf(...args: Parameters<QueryRun['flowOf']>): Promise<Flow> {
    this.link();
    const outer = this.#frame;
    this.#frame = { inputs: [], own: [] };
    try {
      return await super.flowOf(...args);
    } finally {
      this.link();
      outer.inputs = outer.inputs.concat(this.#frame.own, this.#frame.inputs);
      this.#frame = outer;
    }
  }

  /** Takes in the pipelines that have ended since the last call. */
  link(): LinkedProfile[] {
    const frame = this.#frame;
    for (const pipeline of this.#ended.slice(this.#linked.length)) {
      // One step alone, such as a sort, works on what its node has gathered.
      const gathered = pipeline.steps.length === 1 ? frame.own.splice(0) : [];
      frame.own.push(this.#linked.length);
      this.#linked.push({ ...pipeline, after: gathered.concat(frame.inputs.splice(0)) });
    }
    return this.#linked;
  }
}
