const SPARK_ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|([\s\S]))|''|""/g;
const SPARK_LETTERS = new Map(
  Object.entries({ 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a', '%': '\\%', _: '\\_' }),
);

const POSTGRES_ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8}))|((?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+)|\\([\s\S])|''/g;
const POSTGRES_LETTERS = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }));

function fromCodePoint(hex: string): string {
  const codePoint = Number.parseInt(hex, 16);
  return codePoint > 0x10ffff ? '\ufffd' : String.fromCodePoint(codePoint);
}

/** The value of a Spark string literal. `\%` and `\_` keep their backslash, for LIKE. */
export function unescapeSpark(body: string, quote: string): string {
  return body.replace(SPARK_ESCAPE, (whole, short?: string, long?: string, octal?: string, letter?: string) => {
    const hex = short ?? long;
    if (hex) return fromCodePoint(hex);
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
    if (letter) return SPARK_LETTERS.get(letter) ?? letter;
    return whole[0] === quote ? quote : whole;
  });
}

/** The value of PostgreSQL's `E'…'`, in which octal and hexadecimal escapes are bytes of UTF-8. */
export function unescapePostgres(body: string): string {
  return body.replace(POSTGRES_ESCAPE, (_, short?: string, long?: string, bytes?: string, letter?: string) => {
    const hex = short ?? long;
    if (hex) return fromCodePoint(hex);
    if (letter) return POSTGRES_LETTERS.get(letter) ?? letter;
    if (!bytes) return "'";
    const toByte = (digits: string): number =>
      digits[0] === 'x' ? Number.parseInt(digits.slice(1), 16) : Number.parseInt(digits, 8);
    return Buffer.from(bytes.split('\\').slice(1).map(toByte)).toString();
  });
}
