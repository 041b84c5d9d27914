import { notOnCluster } from '../../errors/conditions/cluster.ts';
import { type FunctionDefinition, findFunction, functionsByFamily } from '../../functions/registry.ts';
import type { CallSettings, Invocation } from '../../plan/expr.ts';
import { containsType, type DataType } from '../../types/data-type.ts';

const DATETIME_FUNCTIONS = new Set<FunctionDefinition | undefined>(functionsByFamily.get('datetime'));

/**
 * Here each call has its own ANSI mode and time zone, since a view keeps those that it was made under. Spark has one of
 * each for a statement, so the statement takes those of its calls, which must agree.
 */
export class RequiredSettings {
  #ansi: boolean | undefined;
  #timeZone: string | undefined;

  requireMode({ type, settings: { ansi, decimalsKeepScale } }: Invocation): void {
    if (decimalsKeepScale && type.kind === 'decimal') {
      throw notOnCluster('Decimal arithmetic without spark.sql.decimalOperations.allowPrecisionLoss', 'Set it to true');
    }
    this.#ansi ??= ansi;
    if (this.#ansi === ansi) return;
    throw notOnCluster('A query with parts in ANSI mode and parts out of it', 'Make its views again under one mode');
  }

  requireZone(call: Invocation): void {
    if (!mayReadZone(call)) return;
    const { timeZone } = call.settings;
    this.#timeZone ??= timeZone;
    if (this.#timeZone === timeZone) return;
    const zones = `${this.#timeZone} and ${timeZone}`;
    throw notOnCluster(
      `A query that reads timestamps in both ${zones}`,
      'Use one time zone in the session and its views',
    );
  }

  over(session: CallSettings): CallSettings {
    return { ansi: this.#ansi ?? session.ansi, timeZone: this.#timeZone ?? session.timeZone };
  }
}

function mayReadZone({ name, type, args }: Invocation): boolean {
  const isZoned = (found: DataType): boolean => containsType(found, ({ kind }) => kind === 'timestamp');
  if (isZoned(type) || args.some((arg) => isZoned(arg.type))) return true;
  return DATETIME_FUNCTIONS.has(findFunction(name)) && args.some((arg) => arg.type.kind === 'string');
}
