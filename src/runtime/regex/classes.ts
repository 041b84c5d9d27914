import { complement, otherCases, plainCharacter, propertySet, shorthandSet } from './character-sets.ts';
import type { Scanner } from './scanner.ts';

const CASED_PROPERTY = /^(?:Is)?(?:L[ult]|(?:java)?(?:Lower|Upper|Title)(?:case)?)$/i;

/** Reads an escape that stands for a set, such as `\d` or `\p{L}`, if one comes next. */
export function readSetEscape(scanner: Scanner): string | undefined {
  const shorthand = scanner.match(/\\([dswhvDSWHV])/y);
  if (shorthand) return shorthandSet(shorthand[1], scanner.has('U'));
  const property = scanner.match(/\\([pP])(?:\{([^}]*)\}|([A-Z]))/y);
  if (!property) return undefined;
  const name = property[2] ?? property[3];
  if (/^(?:In|blk=|block=)/.test(name)) throw scanner.unsupported('A Unicode block');
  let set = propertySet(name, scanner.has('U'));
  if (set === undefined) throw scanner.invalid(`the property ${name} is unknown`);
  if (scanner.has('i') && CASED_PROPERTY.test(name)) set = set.startsWith('[') ? '[a-zA-Z]' : String.raw`\p{Cased}`;
  return property[1] === 'P' ? complement(set) : set;
}

/** A range as members of a class. Cases are spelled out, since JavaScript cannot ignore them in part of a pattern. */
export function rangeMembers(scanner: Scanner, first: number, last: number): string {
  const range = first === last ? plainCharacter(first) : `${plainCharacter(first)}-${plainCharacter(last)}`;
  return scanner.has('i') ? range + otherCases(first, last, scanner.has('u') || scanner.has('U')) : range;
}

/** Reads a class whose `[` has been taken. */
export function readClass(scanner: Scanner): string {
  const negated = scanner.take('^');
  const operands: string[] = [];
  let members = '';
  // A `]` that comes first is a member.
  for (let first = true; first || !scanner.take(']'); first = false) {
    if (scanner.atEnd()) throw scanner.invalid('a [ is never closed');
    if (scanner.take('&&')) {
      operands.push(members);
      members = '';
    } else {
      members += scanner.take('[') ? readClass(scanner) : (readSetEscape(scanner) ?? readRange(scanner));
    }
  }
  const sets = [...operands, members].filter((operand) => operand !== '').map((operand) => `[${operand}]`);
  const set = sets.length === 1 ? sets[0] : `[${sets.join('&&')}]`;
  return negated ? complement(set) : set;
}

function readRange(scanner: Scanner): string {
  const first = scanner.codePoint();
  const last = scanner.match(/-(?![[\]])/y) ? scanner.codePoint() : first;
  if (last < first) throw scanner.invalid('a range ends before it starts');
  return rangeMembers(scanner, first, last);
}
