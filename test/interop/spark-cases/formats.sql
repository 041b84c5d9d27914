@json := '' ; 'null' ; '{"a":1.50,"b":[1,{"c":"é\\n"}]}' ; '[{"a":1},{"a":"x"}]' ; '{"a":' ; '{"a":12345678901234567890}'
@path := '$' ; '$.a' ; '$.b[1].c' ; '$.b[*]' ; '$[*].a' ; 'a'
get_json_object(@json, @path)
@schema := 'a INT' ; 'a STRING, b STRING' ; 'ARRAY<STRUCT<a: DOUBLE>>' ; 'MAP<STRING, STRING>'
from_json(@json, @schema)
@inspect := json_array_length ; json_object_keys ; schema_of_json
@inspect(@json)
@value := NULL ; 1e10 ; 0.00000001 ; 'a,"b"\n' ; '' ; X'41' ; DATE '2020-01-02' ; TIMESTAMP '2020-01-02 03:04:05.678901' ; double('NaN') ; array(1, NULL) ; INTERVAL 1 DAY
to_json(named_struct('v', @value))
to_csv(named_struct('v', @value, 'w', 1))
@csv := '' ; '1, b' ; '"1","a""b"' ; 'x,y,z' ; '1.5'
from_csv(@csv, 'a INT, b STRING')
schema_of_csv(@csv)
