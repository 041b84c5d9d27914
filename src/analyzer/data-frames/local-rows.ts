import { invalidLocalRows } from '../../errors/conditions/data-frames.ts';
import { literal, newColumn } from '../../plan/expr.ts';
import type { LocalCell, LocalRows } from '../../plan/unresolved/data-frame.ts';
import { caster } from '../../runtime/casts/caster.ts';
import { type DataType, type Field, STRING, typeName } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import type { Environment } from '../environment.ts';
import { resolveLiteral } from '../expressions/literals.ts';
import { scanOf } from '../relations/tables.ts';
import { type Resolved, resolvedOf } from '../resolved.ts';

type Reader = (cell: LocalCell) => Datum;

/** More rows than this become a table, which the optimizer and the code generator need not walk. */
const MAX_INLINE_ROWS = 1000;

export function resolveLocalRows(node: LocalRows, env: Environment): Resolved {
  const { schema, rows } = node;
  const read = structReader(schema, env);
  const table = rows.length > MAX_INLINE_ROWS ? env.context.openRows?.(node, () => rows.map(read)) : undefined;
  if (table) return scanOf(table, []);
  return resolvedOf({
    kind: 'values',
    rows: rows.map((row) => read(row).map((value, i) => literal(value, schema[i].type))),
    output: schema.map(({ name, type, nullable }) => newColumn(name, type, nullable)),
  });
}

function reader(type: DataType, nullable: boolean, env: Environment): Reader {
  const read = presentReader(type, env);
  return (cell) => {
    if (cell !== null) return read(cell);
    if (nullable) return null;
    throw invalidLocalRows(`a ${typeName(type)} that is NOT NULL is null`);
  };
}

function presentReader(type: DataType, env: Environment): Reader {
  switch (type.kind) {
    case 'array': {
      const element = reader(type.element, type.containsNull, env);
      return (cell) => partsOf(cell).map(element);
    }
    case 'map': {
      const [key, value] = [reader(type.key, false, env), reader(type.value, type.valueContainsNull, env)];
      return (cell) => {
        const entries = partsOf(cell).map((entry) => partsOf(entry, 2));
        return { keys: entries.map((entry) => key(entry[0])), values: entries.map((entry) => value(entry[1])) };
      };
    }
    case 'struct':
      return structReader(type.fields, env);
    case 'void':
    case 'binary':
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return (cell) =>
        env.binder.constant(resolveLiteral({ kind: 'literal', type, text: textOf(cell) }, env).expr) ?? null;
    default: {
      // The text of these is what a cast reads, and a cast checks ranges.
      const cast = caster(STRING, type, { ...env.binding.settings, ansi: true });
      return (cell) => cast(textOf(cell));
    }
  }
}

function structReader(fields: readonly Field[], env: Environment): (cell: LocalCell) => Datum[] {
  const readers = fields.map(({ type, nullable }) => reader(type, nullable, env));
  return (cell) => partsOf(cell, fields.length).map((part, i) => readers[i](part));
}

function partsOf(cell: LocalCell, length?: number): readonly LocalCell[] {
  if (Array.isArray(cell) && cell.length === (length ?? cell.length)) return cell;
  throw invalidLocalRows(`a list of ${length ?? 'any number of'} values is expected`);
}

function textOf(cell: LocalCell): string {
  if (typeof cell === 'string') return cell.toWellFormed();
  throw invalidLocalRows('a single value must be given as text');
}
