import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { type LinkedProfile, profile } from '../../executor/profile.ts';
import { formatCode, formatProfile } from '../../executor/profile-text.ts';
import { explainPlan } from '../../plan/explain.ts';
import type { Explain } from '../../plan/unresolved/statement.ts';
import type { Run } from '../run.ts';
import { listing, type Prepared } from './prepared.ts';

/** `pipelines` is there if the query was analyzed by running it here. */
type Explanation = Readonly<{ plan: string; pipelines?: readonly Omit<LinkedProfile, 'code'>[] }>;

/** Spark's clients get the text in one cell, and PostgreSQL's a row for each line. */
export function explain({ mode, json }: Explain, inner: Prepared, run: Run): Prepared {
  const { wire, settings } = run.session;
  return listing('EXPLAIN', [settings.dialect === 'postgres' ? 'QUERY PLAN' : 'plan'], async () => {
    const found = await explanation(mode, inner, run);
    if (json) return [[JSON.stringify(found)]];
    return wire ? found.plan.split('\n').map((line) => [line]) : [[found.plan]];
  });
}

async function explanation(mode: Explain['mode'], { plan, tag, fields }: Prepared, run: Run): Promise<Explanation> {
  const runs = mode === 'analyze' || mode === 'codegen';
  if (runs && !(plan && fields)) throw unsupportedFeature(`EXPLAIN ${mode.toUpperCase()} of anything but a query`);
  if (!plan) return { plan: `Execute ${tag}` };
  const remote = run.usesCluster ? await (await run.onCluster()).explain(plan, mode) : undefined;
  if (remote !== undefined) return { plan: remote };
  const optimized = await run.optimizeHere(plan);
  const sections = mode === 'extended' ? [['Analyzed Logical Plan', explainPlan(plan)]] : [];
  sections.push(['Physical Plan', explainPlan(optimized)]);
  const pipelines = runs ? await profile(optimized, run.execution) : [];
  if (mode === 'analyze') sections.push(['Pipelines', formatProfile(pipelines)]);
  if (mode === 'codegen') sections.push(['Generated Code', formatCode(pipelines)]);
  return {
    plan: sections.map(([title, body]) => `== ${title} ==\n${body}`).join('\n\n'),
    pipelines: mode === 'analyze' ? pipelines.map(({ code: _, ...pipeline }) => pipeline) : undefined,
  };
}
