// A call of `input_file_name` becomes a further column of the scan below it, which is carried up to the call.

import { multipleSourcesUnsupported } from '../../errors/conditions/files.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { projected } from '../../plan/build.ts';
import { type Column, type Expr, literal, newColumn } from '../../plan/expr.ts';
import { someExpr, transformUp } from '../../plan/expr-tree.ts';
import type { Join, Plan, Union } from '../../plan/logical.ts';
import { outputOf, passThrough } from '../../plan/output.ts';
import { expressionsOf, holdsNode, inputsOf, mapExpressions } from '../../plan/plan-tree.ts';
import { STRING } from '../../types/data-type.ts';

const FILE_NAME = 'input_file_name';
const FILE_BLOCK = ['input_file_block_start', 'input_file_block_length'];

/** A plan with one more column. */
type Named = Readonly<{ plan: Plan; name: Column }>;

export function readsFiles(root: Plan): boolean {
  return holdsNode(root, (plan) => plan.kind === 'scan' && plan.table.readsFiles === true);
}

function calls(plan: Plan, name: string): boolean {
  return expressionsOf(plan).some((expr) => someExpr(expr, (inner) => inner.kind === 'call' && inner.name === name));
}

/** A call whose rows come from no file is left as it is, and gives Spark's value for an unknown file. */
export function nameInputFiles(plan: Plan): Plan {
  const block = FILE_BLOCK.find((name) => calls(plan, name));
  if (block && inputsOf(plan).some(readsFiles)) throw unsupportedFeature(`${block}() over files`);
  if (!calls(plan, FILE_NAME)) return plan;
  if (plan.kind === 'join' && readsFiles(plan)) throw unsupportedFeature(`${FILE_NAME}() in the condition of a join`);
  const named = 'input' in plan ? withFileName(plan.input) : undefined;
  if (!named || !('input' in plan)) return plan;
  const resolve = (expr: Expr): Expr => (expr.kind === 'call' && expr.name === FILE_NAME ? named.name : expr);
  const input = mapExpressions({ ...plan, input: named.plan }, (expr) => transformUp(expr, resolve));
  return { kind: 'project', input, assignments: outputOf(plan).map(passThrough) };
}

function withFileName(plan: Plan): Named | undefined {
  switch (plan.kind) {
    case 'scan': {
      if (!plan.table.readsFiles) return undefined;
      const name = newColumn(FILE_NAME, STRING, false);
      const fields = [...plan.fields, plan.table.fields.length];
      return { plan: { ...plan, fields, output: [...plan.output, name] }, name };
    }
    case 'project': {
      const named = withFileName(plan.input);
      const assignments = named ? [...plan.assignments, passThrough(named.name)] : [];
      return named && { ...named, plan: { ...plan, input: named.plan, assignments } };
    }
    case 'filter':
    case 'sort':
    case 'limit':
    case 'window':
    case 'generate': {
      const named = withFileName(plan.input);
      return named && { ...named, plan: { ...plan, input: named.plan } };
    }
    case 'join':
      return throughJoin(plan);
    case 'union':
      return throughUnion(plan);
    case 'aggregate':
      return undefined;
    default:
      if (readsFiles(plan))
        throw unsupportedFeature(
          `${FILE_NAME}() outside the WITH query, grouping sets or UNPIVOT that reads the files`,
        );
      return undefined;
  }
}

function throughJoin(join: Join): Named | undefined {
  const left = withFileName(join.left);
  const right = ['inner', 'left', 'right', 'full'].includes(join.type) ? withFileName(join.right) : undefined;
  if (left && right) throw multipleSourcesUnsupported(FILE_NAME);
  const name = (left ?? right)?.name;
  const plan = { ...join, left: left?.plan ?? join.left, right: right?.plan ?? join.right };
  if (name && !outputOf(plan).includes(name)) throw unsupportedFeature(`${FILE_NAME}() of the optional side of a join`);
  return name && { plan, name };
}

function throughUnion(union: Union): Named | undefined {
  const named = union.inputs.map(withFileName);
  if (!named.some(Boolean)) return undefined;
  const inputs = union.inputs.map((input, i): Plan => {
    const added = { column: newColumn(FILE_NAME, STRING, false), expr: named[i]?.name ?? literal('', STRING) };
    return projected(named[i]?.plan ?? input, [...outputOf(input).map(passThrough), added]);
  });
  const name = newColumn(FILE_NAME, STRING, false);
  return { plan: { ...union, inputs, output: [...union.output, name] }, name };
}
