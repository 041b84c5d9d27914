import type { PipelineProfile } from './execution.ts';

/** The text of EXPLAIN ANALYZE: each stage in the order that it ran, its time over all threads, and its rows. */
export function formatProfile(profile: readonly PipelineProfile[]): string {
  const stages = profile.map(({ steps, milliseconds }, i) => {
    const lines = steps.map(({ label, rows }) => `${rows.toLocaleString('en-US').padStart(14)} rows  ${label}`);
    return [`Pipeline ${i + 1}: ${milliseconds.toFixed(2)} ms`, ...lines].join('\n');
  });
  return stages.length > 0 ? stages.join('\n') : 'No pipeline had to run.';
}

/** The text of EXPLAIN CODEGEN. */
export function formatCode(profile: readonly PipelineProfile[]): string {
  const generated = profile.flatMap(({ steps, code }, i) => {
    const title = steps.map(({ label }) => label.replace(/\s+/g, ' ')).join(' -> ');
    return code ? [`// Pipeline ${i + 1}: ${title}\n${code}`] : [];
  });
  return generated.length > 0 ? generated.join('\n\n') : 'No code had to be generated.';
}
