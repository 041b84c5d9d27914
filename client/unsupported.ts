// PySpark's members that have no counterpart here. The types leave them out, and using one says what to do instead.
import { RuntimeConfig } from './conf.ts';
import { notSupported } from './errors.ts';
import { DataFrame } from './frame/data-frame.ts';
import { GroupedData } from './frame/grouped-data.ts';
import { MergeIntoWriter } from './io/merge-writer.ts';
import { DataFrameReader } from './io/reader.ts';
import { DataFrameWriter } from './io/writer.ts';
import { SparkSession } from './session.ts';
import { TableValuedFunctions } from './table-functions.ts';
import { UDFRegistration } from './udf/index.ts';

type Owner = Readonly<{ name: string; prototype: object }>;

const NO_STREAMING = 'There is no streaming.';
const FORMATS = 'The formats are CSV, JSON, Parquet, Arrow and text.';

const UNSUPPORTED: readonly (readonly [owner: Owner, names: string, advice: string])[] = [
  [DataFrame, 'toPandas pandas_api plot', 'Use toArrow() or collect().'],
  [DataFrame, 'mapInArrow', 'Use mapInBatches or mapInPandas.'],
  [DataFrame, 'writeStream withWatermark dropDuplicatesWithinWatermark', NO_STREAMING],
  [DataFrame, 'observe', 'Compute the metrics with agg().'],
  [DataFrame, 'executionInfo', "Use explain('analyze')."],
  [DataFrame, 'withMetadata', 'The columns of a DataFrame carry no metadata.'],
  [DataFrame, 'metadataColumn', 'For the name of a file, use input_file_name().'],
  [DataFrame, 'asTable', 'Use applyInGroups or mapPartitions.'],
  [GroupedData, 'apply applyInArrow', 'Use applyInPandas or applyInGroups.'],
  [GroupedData, 'applyInPandasWithState transformWithState transformWithStateInPandas', NO_STREAMING],
  [DataFrameReader, 'jdbc orc xml', FORMATS],
  [DataFrameWriter, 'jdbc orc xml', FORMATS],
  [MergeIntoWriter, 'withSchemaEvolution', 'Add the columns with ALTER TABLE.'],
  [SparkSession, 'readStream streams', NO_STREAMING],
  [SparkSession, 'sparkContext', 'There are no RDDs. Use createDataFrame, and df.map for code over rows.'],
  [SparkSession, 'addTag removeTag getTags clearTags', 'To cancel queries, give their actions a signal.'],
  [SparkSession, 'interruptAll interruptTag interruptOperation', 'To cancel queries, give their actions a signal.'],
  [SparkSession, 'registerProgressHandler removeProgressHandler clearProgressHandlers', 'See GET /v1/queries.'],
  [SparkSession, 'addArtifact addArtifacts', 'Pass what a function needs as its values.'],
  [SparkSession, 'client copyFromLocalToFs dataSource profile', ''],
  [RuntimeConfig, 'isModifiable', 'set() fails for a setting that cannot be changed.'],
  [UDFRegistration, 'registerJavaFunction registerJavaUDAF', 'Write the function in JavaScript or SQL.'],
  [TableValuedFunctions, 'collations python_worker_logs sql_keywords variant_explode variant_explode_outer', ''],
];

for (const [owner, names, advice] of UNSUPPORTED) {
  for (const name of names.split(' ')) {
    const get = (): never => {
      throw notSupported(`${owner.name}.${name}`, advice);
    };
    Object.defineProperty(owner.prototype, name, { get, configurable: true });
  }
}
