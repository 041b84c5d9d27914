// The JSON schemas that several routes share. They check requests, and `/openapi.json` is made from them.

export type Schema = Readonly<Record<string, unknown>>;

export function object(properties: Readonly<Record<string, Schema>>, required: readonly string[] = []): Schema {
  return { type: 'object', properties, required, additionalProperties: false };
}

export function text(description: string): Schema {
  return { type: 'string', description };
}

export function listOf(items: Schema): Schema {
  return { type: 'array', items };
}

export const SESSION_ID = text('The id of a session.');
export const IN_SESSION = object({ session: SESSION_ID });
export const NAMED = object({ name: { ...text('The name, or database.name.'), minLength: 1 } }, ['name']);
export const PLAN: Schema = { type: 'object', additionalProperties: true, description: 'An unresolved plan.' };
export const WARNINGS = listOf({ type: 'string' });
export const NO_CONTENT: Schema = { type: 'null', description: 'Done.' };

/** Options and settings. A number or a boolean stands for its text. */
export const TEXTS: Schema = { type: 'object', additionalProperties: { type: ['string', 'number', 'boolean'] } };
export type Texts = Readonly<Record<string, string | number | boolean>>;

export function pairsOf(texts: Texts = {}): [string, string][] {
  return Object.entries(texts).map(([name, value]) => [name, String(value)]);
}

export const COLUMNS = listOf(
  object({ name: { type: 'string' }, type: text("Spark's simple string."), nullable: { type: 'boolean' } }, [
    'name',
    'type',
  ]),
);

const FAILURE = object(
  {
    error: object(
      {
        condition: text("Spark's name for the fault, where Spark has one."),
        sqlState: { type: 'string' },
        message: { type: 'string' },
        position: { type: 'integer', description: 'Where in `sql` the fault lies, in characters from 1.' },
      },
      ['condition', 'sqlState', 'message'],
    ),
  },
  ['error'],
);

export function responses(status: number, success: Schema): Readonly<Record<string, Schema>> {
  return { [status]: { description: 'Success.', ...success }, default: { description: 'Failure.', ...FAILURE } };
}
