import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** The resident megabytes of a process and those below it, now or at their peaks. NaN without Linux's /proc. */
export function residentMegabytes(pid: number, when: 'now' | 'peak'): number {
  if (!existsSync(`/proc/${pid}/status`)) return Number.NaN;
  const field = when === 'now' ? /VmRSS:\s*(\d+)/ : /VmHWM:\s*(\d+)/;
  const own = Number(field.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
  return childrenOf(pid).reduce((total, child) => total + (residentMegabytes(child, when) || 0), own);
}

function childrenOf(pid: number): number[] {
  return readdirSync(`/proc/${pid}/task`).flatMap((task) => {
    const list = `/proc/${pid}/task/${task}/children`;
    return existsSync(list) ? readFileSync(list, 'utf8').split(' ').filter(Boolean).map(Number) : [];
  });
}
