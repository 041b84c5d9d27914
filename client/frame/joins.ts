import type { Join, JoinType } from '../../src/plan/unresolved/relation.ts';
import { listOf, type OneOrMore } from '../arguments.ts';
import type { Column } from '../column.ts';
import { AnalysisException } from '../errors.ts';
import { builtIn, requireColumn } from '../expressions.ts';

export type JoinKeys = OneOrMore<string> | OneOrMore<Column> | null;

/** Case and underscores do not matter, so `leftOuter` and `leftsemi` work too. */
export type JoinName =
  JoinType | 'outer' | `${'left' | 'right' | 'full'}_outer` | `left_${'semi' | 'anti'}` | (string & {});

const SPELLINGS: Readonly<Record<JoinType, readonly string[]>> = {
  inner: ['inner'],
  cross: ['cross'],
  left: ['left', 'leftouter'],
  right: ['right', 'rightouter'],
  full: ['full', 'outer', 'fullouter'],
  semi: ['semi', 'leftsemi'],
  anti: ['anti', 'leftanti'],
};

export function joinTypeOf(name: JoinName): JoinType {
  const types = Object.keys(SPELLINGS) as JoinType[];
  const type = types.find((each) => SPELLINGS[each].includes(name.toLowerCase().replaceAll('_', '')));
  if (type) return type;
  const message = `There is no join type ${JSON.stringify(name)}. The types are ${types.join(', ')}.`;
  throw new AnalysisException({ condition: 'UNSUPPORTED_JOIN_TYPE', sqlState: '0A000', message });
}

export function joinOn(on: JoinKeys | undefined): Pick<Join, 'using' | 'condition'> {
  const keys = listOf<string | Column>(on ?? []);
  if (keys.length === 0) return {};
  if (keys.every((key) => typeof key === 'string')) return { using: keys };
  const conditions = keys.map((key) => requireColumn(key as Column, 'Each condition of a join'));
  return { condition: conditions.reduce((all, next) => builtIn('and', all, next)) };
}
