// Chooses each column's type from its survey, and says what could not be settled.
import {
  COMMA_SHIFT,
  HAS_CENTURY,
  IS_DAY_FIRST,
  IS_DECIMAL,
  IS_MONTH_FIRST,
  IS_NULL,
  IS_NUMBER,
  IS_UNAMBIGUOUS,
  typeOfCandidates,
} from '../../runtime/csv/candidates.ts';
import { type DataType, STRING, typeName } from '../../types/data-type.ts';
import { lineAt } from '../files/input-file.ts';
import type { Inspector } from '../format.ts';
import { LAST_SHORT_YEAR, type Spelling } from './spelling.ts';
import type { ColumnSurvey } from './survey.ts';

export type TypedColumn = Readonly<{ type: DataType; spelling: Spelling }>;

const IS_COMMA_NUMBER = IS_NUMBER << COMMA_SHIFT;
/** Counting the lines before a value further in than this would hold up the main thread. */
const MAX_COUNTED_BYTES = 1 << 23;

/** True or false if the candidates allow only the first or only the second reading. */
function forced(candidates: number, first: number, second: number): boolean | undefined {
  return !(candidates & first) === !(candidates & second) ? undefined : (candidates & first) !== 0;
}

/** What the columns that allow only one reading agree on. */
function consensus(columns: readonly ColumnSurvey[], first: number, second: number): boolean | undefined {
  const votes = new Set(
    columns.map(({ candidates }) => forced(candidates, first, second)).filter((vote) => vote !== undefined),
  );
  return votes.size === 1 ? votes.has(true) : undefined;
}

export function chooseTypes(
  names: readonly string[],
  columns: readonly ColumnSurvey[],
  delimiter: string,
  inspector: Inspector,
): TypedColumn[] {
  const { options, schema } = inspector;
  const [mark, order] = [options.choice('decimalSeparator', ['.', ',']), options.choice('dateOrder', ['DMY', 'MDY'])];
  const usualComma = mark ? mark === ',' : consensus(columns, IS_COMMA_NUMBER, IS_NUMBER);
  const usualDayFirst = order ? order === 'DMY' : consensus(columns, IS_DAY_FIRST, IS_MONTH_FIRST);

  return columns.map(({ candidates, digits, outlier }, position) => {
    const say = (condition: string, what: string): void =>
      inspector.warn(condition, `The column ${names[position]} ${what}.`);
    const decimalComma = forced(candidates, IS_COMMA_NUMBER, IS_NUMBER) ?? usualComma;
    const dayFirst = forced(candidates, IS_DAY_FIRST, IS_MONTH_FIRST) ?? usualDayFirst;
    const spelling = { decimalComma: decimalComma ?? false, dayFirst: dayFirst ?? false };
    const numbers = decimalComma ? (candidates >> COMMA_SHIFT) & IS_NUMBER : candidates & IS_NUMBER;
    const type = typeOfCandidates((candidates & ~IS_NUMBER) | numbers, digits);
    const asText = { type: STRING, spelling };
    if (candidates & IS_NULL || type.kind === 'string') return asText;

    const isCode = /^\s*[+0]\d[\d ]*$/.test(outlier?.text ?? '');
    if (isCode && !schema) return asText;
    if (outlier && !schema) {
      const { text, file, offset } = outlier;
      const place = offset < MAX_COUNTED_BYTES ? `line ${lineAt(file, offset)}` : `byte ${offset}`;
      say(
        'COLUMN_WIDENED',
        `is text, not ${typeName(type)}, because of '${text.slice(0, 40)}' at ${place} of ${file.name}. If that marks a missing value, set the option nullValue to it`,
      );
      return asText;
    }
    const outcome = (guess: string): string => (schema ? `was read ${guess}` : 'was kept as text');
    const ambiguous = !(candidates & IS_UNAMBIGUOUS);
    if (ambiguous && numbers !== 0 && decimalComma === undefined) {
      const hasCommas = (numbers & IS_DECIMAL) !== 0;
      const settled = hasCommas ? delimiter === ',' : delimiter !== ';';
      const advice = "Set the option decimalSeparator to '.' or ','";
      const fate = settled ? 'was read with commas between thousands' : outcome('with a decimal point');
      if (hasCommas || !settled)
        say(
          'AMBIGUOUS_NUMBERS',
          `${fate}: in numbers like 1${hasCommas ? ',' : '.'}234 the mark may be for decimals or for thousands. ${advice}`,
        );
      return settled ? { type, spelling } : asText;
    }
    const isDatetime = type.kind === 'date' || type.kind === 'timestamp';
    if (ambiguous && isDatetime && dayFirst === undefined) {
      say(
        'AMBIGUOUS_DATES',
        `${outcome('month first')}: in dates like 03/04/2024 either the day or the month may come first. Set the option dateOrder to DMY or MDY, or give a dateFormat`,
      );
      return asText;
    }
    if (isDatetime && !(candidates & HAS_CENTURY)) {
      say(
        'AMBIGUOUS_DATES',
        `has years of two digits, which were read as 19${LAST_SHORT_YEAR + 1} to 20${LAST_SHORT_YEAR}. The option dateFormat overrides this`,
      );
    }
    return { type, spelling };
  });
}
