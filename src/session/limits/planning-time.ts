import { getHeapStatistics } from 'node:v8';
import { limitExceeded } from '../../errors/conditions/general.ts';
import { limitingPlanning } from '../../plan/planning-limit.ts';
import { timedOut } from '../deadline.ts';

const MAX_SECONDS = 10;
const MAX_HEAP_SHARE = 0.75;

/** Runs one analysis or optimization, during which no timer can fire. `timeoutMs` gives 0 for no timeout. */
export function withinPlanningTime<Value>(timeoutMs: () => number, planning: () => Value): Value {
  const startedAt = performance.now();
  let usage: NodeJS.CpuUsage | undefined;
  const throwIfOver = (): void => {
    const [elapsed, timeout] = [performance.now() - startedAt, timeoutMs()];
    if (timeout > 0 && elapsed > timeout) throw timedOut(timeout);
    usage ??= process.cpuUsage();
    // Time in which the machine ran other programs is not the query's fault.
    if (elapsed > 1000 * MAX_SECONDS && process.cpuUsage(usage).user > 1e6 * MAX_SECONDS) {
      throw limitExceeded('The time to plan the query', `${MAX_SECONDS} s`);
    }
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    if (used > MAX_HEAP_SHARE * limit) throw limitExceeded('The size of the plan', "the main thread's heap");
  };
  return limitingPlanning(throwIfOver, planning);
}
