@rows := (NULL) ; (1), (NULL), (4), (4) ; (1.5), (-2.25) ; (double('NaN')), (-0.0D) ; (9223372036854775807L), (1L) ; ('2'), ('10')
@aggregate := sum ; try_sum ; avg ; min ; max ; count ; stddev ; var_pop ; skewness ; median ; bit_xor ; approx_count_distinct ; collect_list ; last
SELECT @aggregate(x) FROM VALUES @rows AS t(x)
SELECT sum(DISTINCT x), count(DISTINCT x) FILTER (WHERE x > 1) FROM VALUES @rows AS t(x)
SELECT percentile(x, array(0, 0.3, 1)) FROM VALUES @rows AS t(x)
SELECT percentile_approx(x, 0.5) FROM VALUES @rows AS t(x)
SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY x DESC) FROM VALUES @rows AS t(x)
SELECT listagg(x, '-') WITHIN GROUP (ORDER BY x DESC) FROM VALUES @rows AS t(x)
SELECT count(*), sum(x), max(x) FROM VALUES @rows AS t(x) WHERE false
