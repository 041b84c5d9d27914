import { nullInRequiredColumn, textTooLong } from '../../errors/conditions/catalog.ts';
import { type Call, type CallSettings, type Expr, literal } from '../../plan/expr.ts';
import { containsType, type DataType, type Field, STRING, type StringType } from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { constantOf } from '../constants.ts';
import { defineScalar, overload } from '../scalar.ts';
import { ANY } from '../type-classes.ts';

type Check = (value: Datum) => Datum;

/** Whether a column of this type has a declared length, or a field that is NOT NULL. */
export function needsCheck(type: DataType): boolean {
  return containsType(type, (part) =>
    part.kind === 'struct' ? part.fields.some(({ nullable }) => !nullable) : part.kind === 'string' && !!part.declared,
  );
}

/** `value` must have the column's type already. The column travels as JSON, since calls are told apart by their text. */
export function checkedForColumn(value: Expr, { name, type }: Field, settings: CallSettings): Call {
  const args = [value, literal(JSON.stringify({ name, type }), STRING)];
  return {
    kind: 'call',
    name: storeCheck.name,
    overload: 0,
    args,
    type: value.type,
    nullable: value.nullable,
    settings,
  };
}

export const storeCheck = defineScalar({
  name: 'store_check',
  internal: true,
  parameters: ['value', 'column'],
  summary: 'Enforces the declared lengths and NOT NULL fields of a column, and pads CHAR values.',
  examples: [],
  overloads: [
    overload({
      args: [ANY, STRING],
      returns: ([value]) => value.type,
      prepare({ args }) {
        const { name, type } = JSON.parse(constantOf(args[1]) as string) as Field;
        return checker(type, name, true);
      },
    }),
  ],
});

function checker(type: DataType, path: string, nullable: boolean): Check {
  const check = presentChecker(type, path);
  return (value) => {
    if (value === null && !nullable) throw nullInRequiredColumn(path);
    return value === null ? null : check(value);
  };
}

function presentChecker(type: DataType, path: string): Check {
  switch (type.kind) {
    case 'string':
      return (text) => fitted(text as string, type, path);
    case 'array': {
      const element = checker(type.element, path, true);
      return (items) => (items as Datum[]).map(element);
    }
    case 'map': {
      const [key, value] = [checker(type.key, path, true), checker(type.value, path, true)];
      return (map) => ({ keys: (map as MapDatum).keys.map(key), values: (map as MapDatum).values.map(value) });
    }
    case 'struct': {
      const members = type.fields.map((member) => checker(member.type, `${path}.${member.name}`, member.nullable));
      return (struct) => (struct as Datum[]).map((member, i) => members[i](member));
    }
    default:
      return (value) => value;
  }
}

/** Spaces past the length are dropped; anything else there is an error. */
function fitted(text: string, { declared }: StringType, path: string): string {
  if (!declared || (declared.as === 'varchar' && text.length <= declared.length)) return text;
  const characters = [...text];
  const spare = declared.length - characters.length;
  if (spare >= 0) return declared.as === 'char' ? text + ' '.repeat(spare) : text;
  if (characters.slice(spare).some((character) => character !== ' ')) throw textTooLong(path, declared.length);
  return text.slice(0, spare);
}
