import { ANY_CHARACTER, complement, shorthandSet, VERTICAL_SPACE } from './character-sets.ts';
import { rangeMembers, readClass, readSetEscape } from './classes.ts';
import { Scanner } from './scanner.ts';

/** A Java regular expression, ready to run. */
export interface JavaRegex {
  /** Global, so set `lastIndex` before each use. */
  readonly regex: RegExp;
  /** The JavaScript group of each of Java's, from 0. They differ since atomic groups need groups of their own. */
  readonly groups: readonly number[];
  /** Java's number of each named group. */
  readonly names: ReadonlyMap<string, number>;
  /** The only text that the pattern matches, if it has no special characters but escaped ones. */
  readonly plainText: string | undefined;
}

/** Java's number of a group, or a symbol for one that the translation adds. */
type GroupId = number | symbol;

/** JavaScript source in which groups have no numbers yet. */
type Fragment = string | Readonly<{ opens: GroupId }> | Readonly<{ repeats: GroupId }> | readonly Fragment[];

const LINE_END = String.raw`[\n\r\x85\u2028\u2029]`;
/** Java 17 finds word boundaries in any script, although its `\w` is ASCII. */
const WORD_AT_BOUNDARY = String.raw`[\p{L}\p{Nd}\p{Mn}_]`;
const NOT_INSIDE_CRLF = String.raw`(?!(?<=\r)\n)`;

/** `caller` is the SQL function that errors name. */
export function translateRegex(pattern: string, caller: string): JavaRegex {
  const isPlain = !/[\\^$.|?*+()[{]/.test(pattern.replace(/\\[^\w\s]/g, ''));
  const plainText = isPlain ? pattern.replace(/\\(.)/g, '$1') : undefined;
  return { ...new Translator(new Scanner(pattern, caller)).translate(), plainText };
}

class Translator {
  private readonly scanner: Scanner;
  private readonly names = new Map<string, number>();
  private groupCount = 0;
  private lookbehindDepth = 0;
  private hasCaseSensitivePart = false;
  private hasCaselessReference = false;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  translate(): Omit<JavaRegex, 'plainText'> {
    const { scanner } = this;
    const fragment = this.alternatives();
    if (!scanner.atEnd()) throw scanner.invalid('a ) has no (');
    if (this.hasCaselessReference && this.hasCaseSensitivePart) {
      throw scanner.unsupported('A back reference that ignores case beside a part that does not');
    }
    const numbers = new Map<GroupId, number>([[0, 0]]);
    const source = print(fragment, numbers);
    const groups = Array.from({ length: this.groupCount + 1 }, (_, group) => numbers.get(group) ?? 0);
    return { regex: new RegExp(source, this.hasCaselessReference ? 'giv' : 'gv'), groups, names: this.names };
  }

  private alternatives(): Fragment {
    const { scanner } = this;
    const parts: Fragment[] = [];
    while (!scanner.atEnd() && !scanner.sees(')')) {
      if (scanner.take('|')) parts.push('|');
      else if (!this.takeFlags(/\(\?([idmsuxU]*)(?:-([idmsuxU]*))?\)/y)) parts.push(this.quantified(this.atom()));
    }
    return parts;
  }

  private takeFlags(syntax: RegExp): boolean {
    const [found, on, off = ''] = this.scanner.match(syntax) ?? [];
    if (found) this.scanner.flags = [...new Set(this.scanner.flags + on)].filter((f) => !off.includes(f)).join('');
    return found !== undefined;
  }

  private quantified(atom: Fragment): Fragment {
    const { scanner } = this;
    const [quantifier, min, max] = (!scanner.atEnd() && scanner.match(/[*+?]|\{(\d+)(?:,(\d+)?)?\}/y)) || [];
    if (quantifier === undefined) return atom;
    if (Number(min) > Number(max)) throw scanner.invalid(`the counts of ${quantifier} are out of order`);
    let repeated: Fragment = ['(?:', atom, ')', quantifier];
    if (scanner.take('?')) repeated = [repeated, '?'];
    else if (scanner.take('+')) repeated = this.atomic(repeated);
    return scanner.sees('{') ? this.quantified(repeated) : repeated;
  }

  /** A lookahead never gives back what it matched, and a reference to that then consumes it. */
  private atomic(body: Fragment): Fragment {
    if (this.lookbehindDepth > 0) throw this.scanner.unsupported('Atomic matching inside a lookbehind');
    const group = Symbol('atomic');
    return ['(?=', { opens: group }, body, '))', { repeats: group }];
  }

  private atom(): Fragment {
    const { scanner } = this;
    if (scanner.take('(')) return this.group();
    if (scanner.take('.')) return scanner.has('s') ? ANY_CHARACTER : complement(this.lineEnd());
    const misplaced = scanner.match(/[*+?{]/y);
    if (misplaced) throw scanner.invalid(`a ${misplaced[0]} is not a valid repetition`);
    const special = this.anchor() ?? this.backReference();
    if (special !== undefined) return special;
    if (scanner.take('\\R')) return String.raw`(?:\r\n|${VERTICAL_SPACE})`;
    this.hasCaseSensitivePart ||= !scanner.has('i');
    return scanner.take('[') ? readClass(scanner) : (readSetEscape(scanner) ?? this.character());
  }

  private character(): string {
    const codePoint = this.scanner.codePoint();
    const members = rangeMembers(this.scanner, codePoint, codePoint);
    return this.scanner.has('i') ? `[${members}]` : members;
  }

  private lineEnd(): string {
    return this.scanner.has('d') ? String.raw`\n` : LINE_END;
  }

  private anchor(): string | undefined {
    const { scanner } = this;
    const [anchor] = scanner.match(/[$^]|\\[AZzbB]/y) ?? [];
    if (anchor === undefined) return undefined;
    const lineEnd = this.lineEnd();
    const [wholeBreak, crlf] = scanner.has('d') ? ['', ''] : [NOT_INSIDE_CRLF, String.raw`\r\n|`];
    if (anchor === '^' && scanner.has('m')) return `(?:^|(?<=${lineEnd})${wholeBreak})(?!$)`;
    if (anchor === '$' && scanner.has('m')) return `(?=${lineEnd}|$)${wholeBreak}`;
    if (anchor === '^' || anchor === '\\A') return '^';
    if (anchor === '$' || anchor === '\\Z') return `(?=(?:${crlf}${lineEnd})?$)${wholeBreak}`;
    if (anchor === '\\z') return '$';
    const word = scanner.has('U') ? shorthandSet('w', true) : WORD_AT_BOUNDARY;
    return `(?${anchor === '\\b' ? '=' : '!'}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
  }

  private backReference(): Fragment | undefined {
    const { scanner } = this;
    const [found, digit, name] = scanner.match(/\\(?:([1-9])|k<(\w+)>)/y) ?? [];
    if (found === undefined) return undefined;
    let group = name === undefined ? Number(digit) : this.names.get(name);
    if (group === undefined) throw scanner.invalid(`no group is named ${name}`);
    // Further digits belong to the number only while there is such a group.
    while (name === undefined && group * 10 <= this.groupCount) {
      const highest: number = Math.min(this.groupCount - group * 10, 9);
      const [next] = scanner.match(new RegExp(`[0-${highest}]`, 'y')) ?? [];
      if (next === undefined) break;
      group = group * 10 + Number(next);
    }
    this.hasCaselessReference ||= scanner.has('i');
    this.hasCaseSensitivePart ||= !scanner.has('i');
    return { repeats: group };
  }

  private group(): Fragment {
    const { scanner } = this;
    const outerFlags = scanner.flags;
    const [lookaround] = scanner.match(/\?<?[=!]/y) ?? [];
    const isAtomic = lookaround === undefined && scanner.take('?>');
    const opening = lookaround === undefined && !isAtomic ? this.groupOpening() : `(${lookaround ?? '?:'}`;
    const behind = Number(lookaround?.includes('<') ?? false);
    this.lookbehindDepth += behind;
    const group = [opening, this.alternatives(), ')'];
    this.lookbehindDepth -= behind;
    if (!scanner.take(')')) throw scanner.invalid('a ( is never closed');
    scanner.flags = outerFlags;
    return isAtomic ? this.atomic(group) : group;
  }

  private groupOpening(): Fragment {
    const { scanner } = this;
    if (this.takeFlags(/\?([idmsuxU]*)(?:-([idmsuxU]*))?:/y)) return '(?:';
    const [, name] = scanner.match(/\?<([a-zA-Z][a-zA-Z0-9]*)>/y) ?? [];
    if (name === undefined && scanner.sees('?')) throw scanner.invalid('a (? starts no known kind of group');
    this.groupCount++;
    if (name !== undefined) {
      if (this.names.has(name)) throw scanner.invalid(`two groups are named ${name}`);
      this.names.set(name, this.groupCount);
    }
    return { opens: this.groupCount };
  }
}

/** Numbers the groups as they open. A reference to one that has not opened yet matches nothing. */
function print(fragment: Fragment, numbers: Map<GroupId, number>): string {
  if (typeof fragment === 'string') return fragment;
  if ('opens' in fragment) {
    numbers.set(fragment.opens, numbers.size);
    return '(';
  }
  if ('repeats' in fragment) return numbers.has(fragment.repeats) ? `(?:\\${numbers.get(fragment.repeats)})` : '(?!)';
  return fragment.map((part) => print(part, numbers)).join('');
}
