@type := BOOLEAN ; TINYINT ; INT ; BIGINT ; FLOAT ; DOUBLE ; DECIMAL(5,2) ; STRING ; DATE ; TIMESTAMP ; TIMESTAMP_NTZ ; INTERVAL YEAR ; INTERVAL MINUTE TO SECOND
@value := NULL ; true ; -128Y ; 40000 ; 9223372036854775807L ; -999.995 ; 0.00000001 ; 2147483648D ; 1.1F ; double('NaN') ; X'31' ; DATE '1969-12-31' ; TIMESTAMP '1969-12-31 15:59:58.5' ; TIMESTAMP_NTZ '2021-03-14 02:30:00' ; INTERVAL '-1-3' YEAR TO MONTH ; INTERVAL '200.5' SECOND
CAST(@value AS @type)
@numeric := TINYINT ; BIGINT ; DOUBLE ; DECIMAL(5,2) ; BOOLEAN
@text := '' ; ' 1\t' ; '+1' ; '-' ; '.' ; '1.' ; '-.5' ; '128' ; '1e2' ; '1e' ; '1d' ; '0x10' ; '0x1p-1' ; '-Inf' ; 'nan' ; '1 1' ; '999.995' ; '1e40' ; '1e-400' ; '9223372036854775808' ; 'Yes'
CAST(@text AS @numeric)
TRY_CAST(@value AS TINYINT)
TRY_CAST(@value AS STRING)
TRY_CAST(@text AS INT)
TRY_CAST('x' AS @type)
hex(CAST(258S AS BINARY))
CAST(array('1', 'x', NULL) AS ARRAY<INT>)
TRY_CAST(array('1', 'x', NULL) AS ARRAY<INT>)
CAST(map('1', 'a') AS MAP<INT, STRING>)
CAST(named_struct('a', 1.9, 'b', array(NULL)) AS STRUCT<x: INT, y: STRING>)
CAST(map(1, named_struct('a', NULL, 'b', 1e10)) AS STRING)
CAST(1.56 AS INTERVAL DAY) = INTERVAL 1 DAY
CAST(CAST(1.56 AS INTERVAL YEAR) AS INTERVAL MONTH)
CAST('epoch' AS DATE)
CAST(' Epoch ' AS TIMESTAMP)
CAST('today' AS DATE) = current_date()
