@date := DATE '2020-02-29' ; DATE '0001-01-01' ; '2021-1-3' ; TIMESTAMP '1969-12-31 23:59:59.999999' ; NULL
@field := year ; weekofyear ; dayofweek ; weekday ; dayofyear ; last_day ; second ; unix_timestamp ; monthname ; to_date ; to_timestamp_ntz
@field(@date)
add_months(@date, -13)
months_between(@date, TIMESTAMP '2021-03-31 12:00:00')
datediff(@date, '2000-01-01')
next_day(@date, 'tu')
@date - @date
@interval := INTERVAL 1 MONTH ; INTERVAL 1 DAY ; INTERVAL '-25:00:00.5' HOUR TO SECOND ; make_interval(0, 1, 0, 1, 1)
@date + @interval
@edge := TIMESTAMP '2021-03-13 02:30:00' ; TIMESTAMP '2021-11-06 01:30:00' ; TIMESTAMP_NTZ '2021-03-13 02:30:00'
@edge + @interval
@factor := 0 ; -1.5 ; 3L ; 1e300 ; '2'
@interval * @factor
@interval / @factor
@unit := 'week' ; 'QUARTER' ; 'hour' ; 'millisecond' ; 'nope'
date_trunc(@unit, TIMESTAMP '2021-11-07 01:30:45.123456')
trunc(DATE '2021-01-01', @unit)
@part := YEAROFWEEK ; DOW_ISO ; SECOND ; DAY ; MONTH
extract(@part FROM @interval)
extract(@part FROM TIMESTAMP '2021-01-01 01:02:03.5')
@step := MICROSECOND ; HOUR ; DAY ; QUARTER
timestampadd(@step, 1, @edge)
timestampdiff(@step, @edge, TIMESTAMP '2021-03-14 03:00:00')
@zone := 'Asia/Kolkata' ; '-03:30' ; 'PST' ; 'nope'
from_utc_timestamp(TIMESTAMP '2021-03-14 02:30:00', @zone)
to_utc_timestamp(TIMESTAMP '1880-01-01 00:00:00', @zone)
@pattern := 'yy-M-d' ; 'EEEE MMM' ; 'hh:mm a' ; 'D Q' ; 'SSSSSSSSS' ; 'XXX z' ; 'VV O' ; 'YYYY' ; 'G y' ; 'yyyy[-MM]' ; 'kk K'
date_format(TIMESTAMP '2021-07-04 00:05:06.789', @pattern)
@written := '2021' ; '2021-02-30' ; '2021-2-3T4' ; '2021-02-03 04:05:06.1234567Z' ; '2021-02-03 24:00:00' ; '-0044-03-15' ; '2021-02-03 04:05:06 +1' ; '20210203'
CAST(@written AS TIMESTAMP)
CAST(@written AS DATE)
try_to_timestamp(@written, 'yyyy-MM-dd')
make_date(2021, 2, 29)
make_timestamp(2021, 12, 31, 23, 59, 60)
make_dt_interval(1, -25, 0, 0.000001)
make_ym_interval(178956971)
timestamp_seconds(1.0000001)
timestamp_millis(-1)
from_unixtime(-1)
sequence(DATE '2021-01-31', DATE '2021-04-30', INTERVAL 1 MONTH)
