import type { Step } from '../../codegen/pipeline.ts';
import { explainExpr } from '../../plan/explain.ts';

/** How EXPLAIN ANALYZE names a step. */
export function labelOf(step: Step): string {
  switch (step.kind) {
    case 'filter':
      return `Filter ${explainExpr(step.condition)}`;
    case 'project':
      return `Project ${step.assignments.map(({ column }) => column.name).join(', ')}`;
    case 'expand':
      return `Expand ${step.projections.length} ways`;
    case 'generate':
      return `Generate ${step.generator.name}`;
    case 'probe': {
      const keys = step.keys.map(({ expr }) => explainExpr(expr)).join(', ');
      return `Probe (${step.mode}) ${step.index.kind} table of ${step.table.length} rows${keys && ` by ${keys}`}`;
    }
  }
}
