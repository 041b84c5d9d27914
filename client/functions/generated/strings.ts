// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/** Joins the elements with a separator between them. NULLs are left out unless a replacement is given. */
export const array_join = bind<
  | [array: Input, separator: Value, nullReplacement?: Value]
  | [array: Input, separator: Value, named: { nullReplacement?: Value; null_replacement?: Value }]
>('array_join', {
  parameters: ['array', 'separator', 'nullReplacement'],
  text: [1, 2],
  required: 2,
});

/** The code point of the first character, or 0 for an empty string. */
export const ascii = bind<[text: Input]>('ascii', { parameters: ['text'] });

/** The bytes in Base64, in lines of 76 characters. */
export const base64 = bind<[bytes: Input]>('base64', { parameters: ['bytes'] });

/** Eight times `octet_length`. */
export const bit_length = bind<[text: Input]>('bit_length', { parameters: ['text'] });

/** Removes spaces, or any of `characters`, from both ends. */
export const btrim = bind<
  | [text: Input, characters?: Input]
  | [text: Input, named: { characters?: Input; trim?: Input }]
>('btrim', {
  parameters: ['text', 'characters'],
  required: 1,
});

/** The character whose code point is `code` modulo 256. Empty for a negative code. */
export const char = bind<[code: Input]>('char', { parameters: ['code'] });

/** The number of code points in a string, or of bytes in a binary. */
export const char_length = bind<[text: Input]>('char_length', { parameters: ['text'] });

/** The number of code points in a string, or of bytes in a binary. */
export const character_length = bind<[text: Input]>('character_length', { parameters: ['text'] });

/** The character whose code point is `code` modulo 256. Empty for a negative code. */
export const chr = bind<[code: Input]>('chr', { parameters: ['code'] });

/** Joins strings, binaries or arrays end to end, as `||` does. NULL if an argument is. */
export const concat = bind<[...values: Input[]]>('concat', { parameters: ['values'], variadic: true });

/** Joins strings and arrays of strings with a separator between them, leaving out NULLs. */
export const concat_ws = bind<
  [separator: Value, ...values: Input[]]
>('concat_ws', {
  parameters: ['separator', 'values'],
  text: [0],
  variadic: true,
});

/** Whether `part` occurs in a string or binary. */
export const contains = bind<[text: Input, part: Input]>('contains', { parameters: ['text', 'part'] });

/**
 * With two arguments, reads bytes in a character set that `encode` knows. With more, compares the first with each
 * search value, NULL included, and gives the result that follows the equal one, or else the last argument left over.
 */
export const decode = bind<
  [value: Input, charsetOrSearch: Value, ...results: Input[]]
>('decode', {
  parameters: ['value', 'charsetOrSearch', 'results'],
  text: [1],
  variadic: true,
});

/** The value at a position among the later arguments, counting from 1. In ANSI mode there must be one. */
export const elt = bind<
  [position: Input, ...values: Input[]]
>('elt', {
  parameters: ['position', 'values'],
  variadic: true,
});

/** The bytes of the text in UTF-8, UTF-16, UTF-16BE, UTF-16LE, UTF-32, ISO-8859-1 or US-ASCII. */
export const encode = bind<[text: Input, charset: Value]>('encode', { parameters: ['text', 'charset'], text: [1] });

/** Whether a string or binary ends with `suffix`. */
export const endswith = bind<[text: Input, suffix: Input]>('endswith', { parameters: ['text', 'suffix'] });

/** The position of `item` in a list with commas between its items, counting from 1, or 0 if it is missing. */
export const find_in_set = bind<[item: Input, list: Input]>('find_in_set', { parameters: ['item', 'list'] });

/**
 * Writes a number with thousands separators and that many decimal places, or in a pattern of Java's `DecimalFormat`.
 * Ties round to even.
 */
export const format_number = bind<
  [value: Input, placesOrPattern: Input]
>('format_number', {
  parameters: ['value', 'placesOrPattern'],
});

/** Fills a template of Java's `Formatter`, with the conversions `s`, `b`, `c`, `d`, `o`, `x`, `e`, `f` and `g`. */
export const format_string = bind<
  [template: Value, ...values: Input[]]
>('format_string', {
  parameters: ['template', 'values'],
  text: [0],
  variadic: true,
});

/** As `like`, ignoring case. */
export const ilike = bind<
  | [text: Input, pattern: Input, escape?: Input]
  | [text: Input, pattern: Input, named: { escape?: Input; escapeChar?: Input }]
>('ilike', {
  parameters: ['text', 'pattern', 'escape'],
  required: 2,
});

/** The text in small letters, with a capital at the start and after each space. */
export const initcap = bind<[text: Input]>('initcap', { parameters: ['text'] });

/** The position at which `part` first occurs, counting from 1, or 0 if it does not. */
export const instr = bind<[text: Input, part: Value]>('instr', { parameters: ['text', 'part'], text: [1] });

/** Whether the bytes of the string are valid UTF-8. */
export const is_valid_utf8 = bind<[text: Input]>('is_valid_utf8', { parameters: ['text'] });

/** The text in small letters. */
export const lcase = bind<[text: Input]>('lcase', { parameters: ['text'] });

/** The first `length` characters or bytes. */
export const left = bind<[text: Input, length: Input]>('left', { parameters: ['text', 'length'] });

/** The number of code points in a string, or of bytes in a binary. */
export const len = bind<[text: Input]>('len', { parameters: ['text'] });

/** The number of code points in a string, or of bytes in a binary. */
export const length = bind<[text: Input]>('length', { parameters: ['text'] });

/** The fewest insertions, deletions and replacements that turn one text into the other; -1 past `threshold`. */
export const levenshtein = bind<
  | [left: Input, right: Input, threshold?: Input]
  | [left: Input, right: Input, named: { threshold?: Input }]
>('levenshtein', {
  parameters: ['left', 'right', 'threshold'],
  required: 2,
});

/** Whether the whole text fits a pattern in which `%` stands for any text and `_` for one character. */
export const like = bind<
  | [text: Input, pattern: Input, escape?: Input]
  | [text: Input, pattern: Input, named: { escape?: Input; escapeChar?: Input }]
>('like', {
  parameters: ['text', 'pattern', 'escape'],
  required: 2,
});

/** The position at which `part` first occurs from `start` on, counting from 1, or 0 if it does not. */
export const locate = bind<
  | [part: Value, text: Input, start?: Input]
  | [part: Value, text: Input, named: { start?: Input; pos?: Input }]
>('locate', {
  parameters: ['part', 'text', 'start'],
  text: [0],
  required: 2,
});

/** The text in small letters. */
export const lower = bind<[text: Input]>('lower', { parameters: ['text'] });

/** Cuts a string or binary to `length`, or fills it up at the start, by default with spaces or zero bytes. */
export const lpad = bind<
  | [text: Input, length: Input, pad?: Value]
  | [text: Input, length: Input, named: { pad?: Value }]
>('lpad', {
  parameters: ['text', 'length', 'pad'],
  text: [2],
  required: 2,
});

/** Whether the text is all digits and ends in the right check digit by Luhn's method, as card numbers do. */
export const luhn_check = bind<[digits: Input]>('luhn_check', { parameters: ['digits'] });

/** Puts U+FFFD in the place of each sequence of bytes that is not valid UTF-8. */
export const make_valid_utf8 = bind<[text: Input]>('make_valid_utf8', { parameters: ['text'] });

/**
 * Hides capitals, small letters, digits and other characters behind one constant character for each kind, by default X,
 * x and n. NULL keeps that kind as it is.
 */
export const mask = bind<
  | [str: Input, upperChar?: Value, lowerChar?: Value, digitChar?: Value, otherChar?: Value]
  | [str: Input, named: { upperChar?: Value; lowerChar?: Value; digitChar?: Value; otherChar?: Value }]
>('mask', {
  parameters: ['str', 'upperChar', 'lowerChar', 'digitChar', 'otherChar'],
  text: [1, 2, 3, 4],
  required: 1,
});

/** The number of bytes in a binary, or in the UTF-8 form of a string. */
export const octet_length = bind<[text: Input]>('octet_length', { parameters: ['text'] });

/** Puts `replacement` in the place of `length` characters or bytes, by default as many as it has itself. */
export const overlay = bind<
  | [text: Input, replacement: Input, position: Input, length?: Input]
  | [text: Input, replacement: Input, position: Input, named: { length?: Input; len?: Input }]
>('overlay', {
  parameters: ['text', 'replacement', 'position', 'length'],
  required: 3,
});

/**
 * One part of a URL: PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF. With QUERY, `key` picks one
 * parameter. In ANSI mode a faulty URL is an error.
 */
export const parse_url = bind<
  | [url: Input, part: Input, key?: Input]
  | [url: Input, part: Input, named: { key?: Input }]
>('parse_url', {
  parameters: ['url', 'part', 'key'],
  required: 2,
});

/** The position at which `part` first occurs from `start` on, counting from 1, or 0 if it does not. */
export const position = bind<
  | [part: Input, text: Input, start?: Input]
  | [part: Input, text: Input, named: { start?: Input; pos?: Input }]
>('position', {
  parameters: ['part', 'text', 'start'],
  required: 2,
});

/** Fills a template of Java's `Formatter`, with the conversions `s`, `b`, `c`, `d`, `o`, `x`, `e`, `f` and `g`. */
export const printf = bind<
  [template: Input, ...values: Input[]]
>('printf', {
  parameters: ['template', 'values'],
  variadic: true,
});

/** Puts the text in single quotes, with a backslash before each single quote inside it. */
export const quote = bind<[text: Input]>('quote', { parameters: ['text'] });

/** Whether a regular expression, in Java's syntax, matches anywhere in the text. */
export const regexp = bind<[text: Input, pattern: Input]>('regexp', { parameters: ['text', 'pattern'] });

/** The number of matches. */
export const regexp_count = bind<[text: Input, pattern: Input]>('regexp_count', { parameters: ['text', 'pattern'] });

/** A group of the first match, by default group 1; group 0 is the whole match. Empty if nothing matches. */
export const regexp_extract = bind<
  | [text: Input, pattern: Value, group?: Input]
  | [text: Input, pattern: Value, named: { group?: Input; idx?: Input }]
>('regexp_extract', {
  parameters: ['text', 'pattern', 'group'],
  text: [1],
  required: 2,
});

/** A group of every match, by default group 1; group 0 is the whole match. */
export const regexp_extract_all = bind<
  | [text: Input, pattern: Input, group?: Input]
  | [text: Input, pattern: Input, named: { group?: Input; idx?: Input }]
>('regexp_extract_all', {
  parameters: ['text', 'pattern', 'group'],
  required: 2,
});

/** The position of the first match, counting from 1, or 0 if there is none. As in Spark, `group` is ignored. */
export const regexp_instr = bind<
  | [text: Input, pattern: Input, group?: Input]
  | [text: Input, pattern: Input, named: { group?: Input; idx?: Input }]
>('regexp_instr', {
  parameters: ['text', 'pattern', 'group'],
  required: 2,
});

/** Whether a regular expression, in Java's syntax, matches anywhere in the text. */
export const regexp_like = bind<[text: Input, pattern: Input]>('regexp_like', { parameters: ['text', 'pattern'] });

/** Replaces each match from a constant position on. In the replacement, `$1` stands for group 1. */
export const regexp_replace = bind<
  | [text: Input, pattern: Value, replacement: Value, position?: Value]
  | [text: Input, pattern: Value, replacement: Value, named: { position?: Value }]
>('regexp_replace', {
  parameters: ['text', 'pattern', 'replacement', 'position'],
  text: [1, 2, 3],
  required: 3,
});

/** The first match, or NULL if there is none or it is empty. */
export const regexp_substr = bind<[text: Input, pattern: Input]>('regexp_substr', { parameters: ['text', 'pattern'] });

/** The text, `count` times over. */
export const repeat = bind<[text: Input, count: Input]>('repeat', { parameters: ['text', 'count'] });

/** Replaces each occurrence of plain text, or removes it if no replacement is given. */
export const replace = bind<
  | [text: Input, search: Input, replacement?: Input]
  | [text: Input, search: Input, named: { replacement?: Input; replace?: Input }]
>('replace', {
  parameters: ['text', 'search', 'replacement'],
  required: 2,
});

/** The code points of a string, the bytes of a binary or the elements of an array, last first. */
export const reverse = bind<[value: Input]>('reverse', { parameters: ['value'] });

/** The last `length` characters. */
export const right = bind<[text: Input, length: Input]>('right', { parameters: ['text', 'length'] });

/** Whether a regular expression, in Java's syntax, matches anywhere in the text. */
export const rlike = bind<[text: Input, pattern: Input]>('rlike', { parameters: ['text', 'pattern'] });

/** Cuts a string or binary to `length`, or fills it up at the end, by default with spaces or zero bytes. */
export const rpad = bind<
  | [text: Input, length: Input, pad?: Value]
  | [text: Input, length: Input, named: { pad?: Value }]
>('rpad', {
  parameters: ['text', 'length', 'pad'],
  text: [2],
  required: 2,
});

/** Splits text into sentences, and each sentence into words. The rules are the same for every language. */
export const sentences = bind<
  | [text: Input, language?: Input, country?: Input]
  | [text: Input, named: { language?: Input; country?: Input }]
>('sentences', {
  parameters: ['text', 'language', 'country'],
  required: 1,
});

/** The four-character Soundex code of an English word. Text that starts with no letter stays as it is. */
export const soundex = bind<[text: Input]>('soundex', { parameters: ['text'] });

/** A string of `count` spaces. */
export const space = bind<[count: Input]>('space', { parameters: ['count'] });

/** The parts between the matches of a regular expression: at most `limit` of them, if that is positive. */
export const split = bind<
  | [text: Input, pattern: Value, limit?: Input]
  | [text: Input, pattern: Value, named: { limit?: Input }]
>('split', {
  parameters: ['text', 'pattern', 'limit'],
  text: [1],
  required: 2,
});

/** One of the parts between plain delimiters, counted from 1, or from -1 at the end. Empty if there is none. */
export const split_part = bind<
  [text: Input, delimiter: Input, part: Input]
>('split_part', {
  parameters: ['text', 'delimiter', 'part'],
});

/** Whether a string or binary starts with `prefix`. */
export const startswith = bind<[text: Input, prefix: Input]>('startswith', { parameters: ['text', 'prefix'] });

/** The parts between the matches of a regular expression: at most `limit` of them, if that is positive. */
export const string_split = bind<
  | [text: Input, pattern: Value, limit?: Input]
  | [text: Input, pattern: Value, named: { limit?: Input }]
>('string_split', {
  parameters: ['text', 'pattern', 'limit'],
  text: [1],
  required: 2,
});

/** Up to `length` characters or bytes from `position`, counted from 1, or from -1 at the end. */
export const substr = bind<
  | [text: Input, position: Input, length?: Input]
  | [text: Input, position: Input, named: { length?: Input; len?: Input }]
>('substr', {
  parameters: ['text', 'position', 'length'],
  required: 2,
});

/** Up to `length` characters or bytes from `position`, counted from 1, or from -1 at the end. */
export const substring = bind<
  | [text: Input, position: Input, length?: Input]
  | [text: Input, position: Input, named: { length?: Input; len?: Input }]
>('substring', {
  parameters: ['text', 'position', 'length'],
  required: 2,
});

/** The text before the `count`th delimiter, or after that many from the end if `count` is negative. */
export const substring_index = bind<
  [text: Input, delimiter: Value, count: Input]
>('substring_index', {
  parameters: ['text', 'delimiter', 'count'],
  text: [1],
});

/** Reads bytes in a constant format: `hex`, the default, `base64` or `utf-8`. */
export const to_binary = bind<
  | [text: Input, format?: Value]
  | [text: Input, named: { format?: Value }]
>('to_binary', {
  parameters: ['text', 'format'],
  text: [1],
  required: 1,
});

/**
 * Writes a number in a format of `to_number`, with `#` for digits that do not fit; a date or timestamp as `date_format`
 * does; or a binary as `hex`, `base64` or `utf-8`.
 */
export const to_char = bind<[value: Input, format: Value]>('to_char', { parameters: ['value', 'format'], text: [1] });

/**
 * Reads a decimal in a constant format: `9` for a digit, `0` for one that must be there, `.` or `D`, `,` or `G`, `$`,
 * `S` for either sign, `MI` for a minus, and `PR` at the end for angle brackets around a negative number.
 */
export const to_number = bind<[text: Input, format: Value]>('to_number', { parameters: ['text', 'format'], text: [1] });

/**
 * Writes a number in a format of `to_number`, with `#` for digits that do not fit; a date or timestamp as `date_format`
 * does; or a binary as `hex`, `base64` or `utf-8`.
 */
export const to_varchar = bind<
  [value: Input, format: Value]
>('to_varchar', {
  parameters: ['value', 'format'],
  text: [1],
});

/** Replaces each character of `from` with the one at its place in `to`, or removes it if there is none. */
export const translate = bind<
  [text: Input, from: Value, to: Value]
>('translate', {
  parameters: ['text', 'from', 'to'],
  text: [1, 2],
});

/** As `parse_url`, but a faulty URL always gives NULL. */
export const try_parse_url = bind<
  | [url: Input, part: Input, key?: Input]
  | [url: Input, part: Input, named: { key?: Input }]
>('try_parse_url', {
  parameters: ['url', 'part', 'key'],
  required: 2,
});

/** As `to_binary`, but faulty text or an unknown format gives NULL. */
export const try_to_binary = bind<
  | [text: Input, format?: Value]
  | [text: Input, named: { format?: Value }]
>('try_to_binary', {
  parameters: ['text', 'format'],
  text: [1],
  required: 1,
});

/** As `to_number`, but text that does not fit the format gives NULL. */
export const try_to_number = bind<
  [text: Input, format: Value]
>('try_to_number', {
  parameters: ['text', 'format'],
  text: [1],
});

/** As `url_decode`, but a faulty `%` gives NULL. */
export const try_url_decode = bind<[text: Input]>('try_url_decode', { parameters: ['text'] });

/** The string itself if it is valid UTF-8, and otherwise NULL. */
export const try_validate_utf8 = bind<[text: Input]>('try_validate_utf8', { parameters: ['text'] });

/** The text in capital letters. */
export const ucase = bind<[text: Input]>('ucase', { parameters: ['text'] });

/** Reads Base64, skipping characters that are not part of it. */
export const unbase64 = bind<[text: Input]>('unbase64', { parameters: ['text'] });

/** The text in capital letters. */
export const upper = bind<[text: Input]>('upper', { parameters: ['text'] });

/** Undoes `url_encode`. */
export const url_decode = bind<[text: Input]>('url_decode', { parameters: ['text'] });

/** Encodes text as a web form does: `+` for a space, and `%` with two digits for other special bytes. */
export const url_encode = bind<[text: Input]>('url_encode', { parameters: ['text'] });

/** The string itself if it is valid UTF-8, and otherwise an error. */
export const validate_utf8 = bind<[text: Input]>('validate_utf8', { parameters: ['text'] });
