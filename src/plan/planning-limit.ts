// Planning runs on the thread that serves every client, and a short text can ask for a plan of any size: thirty views
// that each read the one before twice. So the walks that planning is made of stop now and then to ask if it may go on.

const STEPS_BETWEEN_CHECKS = 2 ** 12;

let stepsLeft = STEPS_BETWEEN_CHECKS;
let check: (() => void) | undefined;

export function planningStep(): void {
  if (--stepsLeft > 0) return;
  check?.();
  stepsLeft = STEPS_BETWEEN_CHECKS;
}

/** Calls `throwIfOver` every so often while `planning` runs. Once that has thrown, it is called at each step. */
export function limitingPlanning<Value>(throwIfOver: () => void, planning: () => Value): Value {
  const outer = check;
  check = throwIfOver;
  try {
    return planning();
  } finally {
    check = outer;
  }
}
