import { defineCondition } from '../catalogue.ts';

export const noCluster = defineCondition(
  'CLUSTER_NOT_CONFIGURED',
  '55000',
  () => 'The engine `spark` needs a cluster. Start the server with --spark-remote sc://host:port.',
);

export const clusterUnavailable = defineCondition(
  'CLUSTER_UNAVAILABLE',
  '58000',
  (target: string, cause: string) =>
    `The Spark cluster at ${target} cannot be reached: ${cause}. SET engine = local runs queries here.`,
);

export const clusterLost = defineCondition(
  'CLUSTER_UNAVAILABLE.LOST',
  '58000',
  (target: string, cause: string) =>
    `The Spark cluster at ${target} was lost before the statement had finished: ${cause}. Any rows so far are not the whole result.`,
);

export const clusterRefused = defineCondition(
  'CLUSTER_ACCESS_DENIED',
  '42501',
  (target: string) => `The Spark cluster at ${target} refused this server. Check the token in --spark-remote.`,
);

/** For a failure that Spark gave no condition of its own. */
export const clusterFailure = defineCondition(
  'CLUSTER_FAILURE',
  '58000',
  (message: string) => `The Spark cluster failed: ${message}`,
);

export const notOnCluster = defineCondition(
  'UNSUPPORTED_ON_CLUSTER',
  '0A000',
  (what: string, remedy: string) => `${what} cannot run on the Spark cluster. ${remedy}, or SET engine = local.`,
);

export const tooLargeToSend = defineCondition(
  'UNSUPPORTED_ON_CLUSTER.TABLE_TOO_LARGE',
  '54000',
  (table: string, limit: string) =>
    `The Spark cluster cannot read ${table} from a path, and one statement sends it at most ${limit} of rows. ` +
    'Write the table to Parquet or read its files with USING, or SET engine = local.',
);
