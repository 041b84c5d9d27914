// How a worker thread gets its code. The bundled command has a version of its own: see `scripts/build-command.ts`.

export const WORKER_ENTRY = new URL('./worker.js', import.meta.url);

export function loadModule(url: string): Promise<unknown> {
  return import(url);
}
