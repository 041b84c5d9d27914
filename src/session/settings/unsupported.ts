// What Spark can be told to do and this engine cannot. Ignoring it would give other answers than Spark's, so it is refused.
import { unsupportedSetting, variableSubstitution } from '../../errors/conditions/session.ts';
import { findSetting } from './table.ts';

/**
 * Each setting after `spark.sql.`, under the values that give Spark's default answers. One that only tunes Spark, or
 * lets through what is otherwise an error, is not here.
 */
const SUPPORTED_VALUES = {
  false: `ansi.relationPrecedence charAsVarchar function.concatBinaryAsString function.eltOutputAsString
    parquet.binaryAsString parquet.int96TimestampConversion parquet.mergeSchema
    legacy.castComplexTypesToString.enabled legacy.charVarcharAsString legacy.consecutiveStringLiterals.enabled
    legacy.createEmptyCollectionUsingStringType legacy.decimal.retainFractionDigitsOnTruncate
    legacy.disableMapKeyNormalization legacy.exponentLiteralAsDecimal.enabled legacy.fromDayTimeString.enabled
    legacy.groupingIdWithAppendedUserGroupBy legacy.inSubqueryNullability legacy.integerGroupingId
    legacy.interval.enabled legacy.json.allowEmptyString.enabled legacy.keepCommandOutputSchema
    legacy.lpadRpadAlwaysReturnString legacy.negativeIndexInArrayInsert legacy.noCharPaddingInPredicate
    legacy.nullValueWrittenAsQuotedEmptyStringCsv legacy.parquet.nanosAsLong legacy.parser.havingWithoutGroupByAsWhere
    legacy.percentileDiscCalculation legacy.scalarSubqueryCountBugBehavior legacy.setopsPrecedence.enabled
    legacy.statisticalAggregate legacy.truncateForEmptyRegexSplit legacy.typeCoercion.datetimeToString.enabled
    legacy.useCurrentConfigsForView`,
  true: `chunkBase64String.enabled json.enablePartialResults jsonGenerator.ignoreNullFields
    parquet.inferTimestampNTZ.enabled readSideCharPadding retainGroupColumns sources.partitionColumnTypeInference.enabled
    legacy.followThreeValuedLogicInArrayExists legacy.histogramNumericPropagateInputType
    legacy.literal.pickMinimumPrecision legacy.sizeOfNull`,
  'CORRECTED or EXCEPTION': `legacy.ctePrecedencePolicy legacy.timeParserPolicy parquet.datetimeRebaseModeInRead
    parquet.int96RebaseModeInRead`,
  parquet: 'sources.default',
  _corrupt_record: 'columnNameOfCorruptRecord',
};

const supportedByName = new Map<string, string>(
  Object.entries(SUPPORTED_VALUES).flatMap(([values, names]) =>
    names.split(/\s+/).map((name) => [`spark.sql.${name.toLowerCase()}`, values] as const),
  ),
);

const REFERENCE = /\$\{(?:(?:spark|sparkconf|hivevar|hiveconf):)?([^\s${}]+)\}/g;

export function refuseUnsupportedValue(name: string, value: string): void {
  const supported = supportedByName.get(name.toLowerCase());
  if (supported?.toLowerCase().split(' or ').includes(value.trim().toLowerCase()) === false) {
    throw unsupportedSetting(name, value, supported);
  }
}

/** Spark pastes a setting in the place of `${name}`, even in a string. Text that names no setting of the user's is plain text. */
export function refuseSubstitution(text: string, get: (name: string) => string | undefined): void {
  if (!text.includes('${') || get('spark.sql.variable.substitute')?.toLowerCase() === 'false') return;
  for (const [reference, name] of text.matchAll(REFERENCE)) {
    const isSet = ['', 'hivevar:', 'hiveconf:'].some((prefix) => get(prefix + name) !== undefined);
    if (isSet && !findSetting(name)) throw variableSubstitution(reference);
  }
}
