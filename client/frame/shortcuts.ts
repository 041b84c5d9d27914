import { DataFrameActions } from './actions.ts';
import type { DataFrame } from './data-frame.ts';
import { DataFrameNaFunctions } from './na.ts';
import { DataFrameStatFunctions } from './stat.ts';

/** `df.na` and `df.stat`, and their methods as the DataFrame's own. */
export abstract class DataFrameShortcuts extends DataFrameActions {
  protected abstract get frame(): DataFrame;

  get na(): DataFrameNaFunctions {
    return new DataFrameNaFunctions(this.frame);
  }

  fillna(...args: Parameters<DataFrameNaFunctions['fill']>): DataFrame {
    return this.na.fill(...args);
  }

  dropna(...args: Parameters<DataFrameNaFunctions['drop']>): DataFrame {
    return this.na.drop(...args);
  }

  replace(...args: Parameters<DataFrameNaFunctions['replace']>): DataFrame {
    return this.na.replace(...args);
  }

  get stat(): DataFrameStatFunctions {
    return new DataFrameStatFunctions(this.frame);
  }

  get approxQuantile(): DataFrameStatFunctions['approxQuantile'] {
    return this.stat.approxQuantile.bind(this.stat);
  }

  corr(...args: Parameters<DataFrameStatFunctions['corr']>): Promise<number> {
    return this.stat.corr(...args);
  }

  cov(...args: Parameters<DataFrameStatFunctions['cov']>): Promise<number> {
    return this.stat.cov(...args);
  }

  crosstab(rows: string, columns: string): DataFrame {
    return this.stat.crosstab(rows, columns);
  }

  freqItems(...args: Parameters<DataFrameStatFunctions['freqItems']>): DataFrame {
    return this.stat.freqItems(...args);
  }

  sampleBy(...args: Parameters<DataFrameStatFunctions['sampleBy']>): DataFrame {
    return this.stat.sampleBy(...args);
  }
}
