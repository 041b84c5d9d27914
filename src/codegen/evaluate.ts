import { Block } from '../emit/block.ts';
import { bind, js } from '../emit/code.ts';
import { datumOrNull } from '../emit/value.ts';
import type { Expr } from '../plan/expr.ts';
import type { Datum } from '../types/datum.ts';
import { compile } from './compile.ts';
import { Row } from './row.ts';

/** The value of an expression that reads no column, by the same emitters that queries run. */
export function evaluate(expr: Expr, rowPosition = 0): Datum {
  if (expr.kind === 'literal') return expr.value;
  const [row, body] = [new Row(), new Block()];
  row.position = () => bind(rowPosition, 'position');
  body.add(js`return ${datumOrNull(row.value(expr, body))}`);
  return compile<[], Datum>([], body).run();
}
