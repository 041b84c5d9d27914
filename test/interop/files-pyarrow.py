"""files-pyarrow.py OUT [FILE...]: has pyarrow write a table of many types, and copy each FILE as an Arrow stream."""

import datetime
import decimal
import os
import sys

import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet

out = sys.argv[1]


def write_stream(table, name):
    with pa.ipc.new_stream(os.path.join(out, name), table.schema) as writer:
        writer.write_table(table)


moment = datetime.datetime(1969, 12, 31, 23, 59, 59, 123000)
values = [
    (pa.uint8(), 255),
    (pa.uint32(), 2**32 - 1),
    (pa.uint64(), 2**64 - 1),
    (pa.large_string(), "é"),
    (pa.string_view(), "longer than twelve bytes"),
    (pa.binary(2), b"ab"),
    (pa.dictionary(pa.int8(), pa.string()), "coded"),
    (pa.decimal128(30, 2), decimal.Decimal("-1234567890123456789012.50")),
    (pa.date64(), moment.date()),
    (pa.timestamp("ns", "UTC"), moment),
    (pa.timestamp("ms"), moment),
    (pa.time32("ms"), moment.time()),
    (pa.large_list(pa.int16()), [1, None]),
    (pa.list_(pa.float32(), 2), [0.5, 1.5]),
    (pa.map_(pa.string(), pa.struct([("n", pa.int64())])), [("k", {"n": 2**62})]),
]
table = pa.table({f"c{i}": pa.array([value, None] * 20000, kind) for i, (kind, value) in enumerate(values)})
write_stream(table, "types.arrows")
for codec in ["lz4", "zstd"]:
    pyarrow.feather.write_feather(table, os.path.join(out, f"types-{codec}.feather"), compression=codec)
for version in ["1.0", "2.0"]:
    pyarrow.parquet.write_table(table, os.path.join(out, f"types-{version}.parquet"), data_page_version=version)

for i, path in enumerate(sys.argv[2:]):
    if path.endswith(".parquet"):
        write_stream(pyarrow.parquet.read_table(path, coerce_int96_timestamp_unit="us"), f"copy{i}.arrows")
    else:
        write_stream(pa.ipc.open_file(path).read_all(), f"copy{i}.arrows")
