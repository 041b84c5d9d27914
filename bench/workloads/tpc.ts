import { tpcdsTables, tpchLineitemCsv, tpchTables, tpcQueries } from '../data.ts';
import type { Suite, TableFile } from '../workload.ts';

export const tpch: Suite = {
  name: 'tpch',
  summary: 'TPC-H, in memory',
  prepare: async (scale) => ({ tables: await tpchTables(scale), inMemory: true, queries: await tpcQueries('tpch') }),
};

export const tpchParquet: Suite = {
  name: 'tpch-parquet',
  summary: 'TPC-H, straight from Parquet',
  prepare: async (scale) => ({ ...(await tpch.prepare(scale)), inMemory: false }),
};

export const tpcds: Suite = {
  name: 'tpcds',
  summary: 'TPC-DS, in memory',
  prepare: async (scale) => ({ tables: await tpcdsTables(scale), inMemory: true, queries: await tpcQueries('tpcds') }),
};

export const load: Suite = {
  name: 'load',
  summary: 'Loading the TPC-H table lineitem',
  async prepare(scale) {
    const parquet = (await tpchTables(scale)).filter(({ name }) => name === 'lineitem');
    const files: [string, TableFile][] = [
      ['csv', await tpchLineitemCsv(scale)],
      ['parquet', parquet[0]],
    ];
    const sql = 'SELECT count(*), sum(l_orderkey), sum(l_extendedprice), max(l_shipdate), max(l_comment) FROM lineitem';
    return { tables: [], inMemory: true, queries: files.map(([name, file]) => ({ name, sql, load: file })) };
  },
};
