/** A name in generated code. It gets its number when the code is printed, so equal pipelines print equal text. */
export class Name {
  readonly hint: string;

  constructor(hint: string) {
    this.hint = hint;
  }
}

/** A value that generated code receives as an argument. */
export class Bound {
  readonly value: unknown;
  readonly hint: string;

  constructor(value: unknown, hint: string) {
    this.value = value;
    this.hint = hint;
  }
}

export type CodePart = string | Name | Bound | Code;

/** A fragment of JavaScript. Its only text comes from `js` templates, so users' text can never become code. */
export class Code {
  readonly parts: readonly CodePart[];

  constructor(parts: readonly CodePart[]) {
    this.parts = parts;
  }
}

/** A function is bound and called by name. A number is printed, so it must be the engine's own: `bind` users' values. */
type Hole = Code | number | ((...args: never[]) => unknown);

/** Builds code. Holes are not put in parentheses: values are held in variables, so they seldom need them. */
export function js(text: TemplateStringsArray, ...holes: readonly Hole[]): Code {
  const parts: CodePart[] = [text[0]];
  holes.forEach((hole, i) => {
    parts.push(toPart(hole), text[i + 1]);
  });
  return new Code(parts);
}

function toPart(hole: Hole): CodePart {
  if (typeof hole === 'function') return new Bound(hole, /^[A-Za-z]+$/.test(hole.name) ? hole.name : 'kernel');
  if (typeof hole === 'number') return hole < 0 ? `(${hole})` : String(hole);
  return hole;
}

/** Passes any value into generated code. `hint` is the engine's own word for it, never a user's. */
export function bind(value: unknown, hint = 'constant'): Code {
  return new Code([new Bound(value, hint)]);
}

export function newName(hint: string): Code {
  return new Code([new Name(hint)]);
}

/** Whether the code is a lone name, which costs nothing to repeat. */
export function isName(code: Code): boolean {
  return code.parts.length === 1 && typeof code.parts[0] !== 'string' && !(code.parts[0] instanceof Code);
}

export function joinCode(items: readonly Code[], separator: Code = js`, `): Code {
  return new Code(items.flatMap((item, i) => (i === 0 ? [item] : [separator, item])));
}

export const ALWAYS = js`true`;
export const NEVER = js`false`;

export function or(...conditions: readonly Code[]): Code {
  return conditions.includes(ALWAYS) ? ALWAYS : connect(conditions, js` || `, NEVER);
}

export function and(...conditions: readonly Code[]): Code {
  return conditions.includes(NEVER) ? NEVER : connect(conditions, js` && `, ALWAYS);
}

export function not(condition: Code): Code {
  if (condition === ALWAYS) return NEVER;
  if (condition === NEVER) return ALWAYS;
  return isName(condition) ? js`!${condition}` : js`!(${condition})`;
}

function connect(conditions: readonly Code[], operator: Code, neutral: Code): Code {
  const open = conditions.filter((condition) => condition !== neutral);
  return open.length > 1 ? js`(${joinCode(open, operator)})` : (open[0] ?? neutral);
}
