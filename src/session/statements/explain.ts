import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { execute } from '../../executor/execute.ts';
import type { PipelineProfile } from '../../executor/execution.ts';
import { formatCode, formatProfile } from '../../executor/profile-text.ts';
import { explainPlan } from '../../plan/explain.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Explain } from '../../plan/unresolved/statement.ts';
import type { Run } from '../run.ts';
import { listing, type Prepared } from './prepared.ts';

/** Spark's clients get the text in one cell, and PostgreSQL's a row for each line. */
export function explain(mode: Explain['mode'], inner: Prepared, run: Run): Prepared {
  const { wire, settings } = run.session;
  return listing('EXPLAIN', [settings.dialect === 'postgres' ? 'QUERY PLAN' : 'plan'], async () => {
    const text = await explanation(mode, inner, run);
    return wire ? text.split('\n').map((line) => [line]) : [[text]];
  });
}

async function explanation(mode: Explain['mode'], { plan, tag, fields }: Prepared, run: Run): Promise<string> {
  const runs = mode === 'analyze' || mode === 'codegen';
  if (runs && !(plan && fields)) throw unsupportedFeature(`EXPLAIN ${mode.toUpperCase()} of anything but a query`);
  if (!plan) return `Execute ${tag}`;
  const remote = run.usesCluster ? await (await run.onCluster()).explain(plan, mode) : undefined;
  if (remote !== undefined) return remote;
  const optimized = await run.optimizeHere(plan);
  const sections = mode === 'extended' ? [['Analyzed Logical Plan', explainPlan(plan)]] : [];
  sections.push(['Physical Plan', explainPlan(optimized)]);
  if (mode === 'analyze') sections.push(['Pipelines', formatProfile(await profiled(optimized, run))]);
  if (mode === 'codegen') sections.push(['Generated Code', formatCode(await profiled(optimized, run))]);
  return sections.map(([title, body]) => `== ${title} ==\n${body}`).join('\n\n');
}

async function profiled(optimized: Plan, run: Run): Promise<PipelineProfile[]> {
  const profile: PipelineProfile[] = [];
  for await (const _ of execute(optimized, { ...run.execution, profile }));
  return profile;
}
