/** One row with a value of each type. The stored samples hold it, so it must stay as it is. */
export const EVERY_TYPE = `SELECT true a, 1Y b, -9223372036854775808L c, 0.1F d, -0.0D e, double('NaN') f,
  12345678901234567890123456789.012345678 g, 'é😀\\n' h, X'00FF' i, DATE '1500-01-01' j,
  TIMESTAMP '2024-03-10 01:02:03.000004' k, TIMESTAMP_NTZ '9999-12-31 00:00:00' l, INTERVAL 14 MONTHS m,
  INTERVAL 1.5 SECONDS n, make_interval(1, 2, 3) o, array(map('k', named_struct('x', 1L)), NULL) p, NULL q`;
