"""Writes what DuckDB's TPC extensions hold: `queries tpch|tpcds FOLDER`, or `tpcds-tables SCALE FOLDER`."""

import importlib.resources
import sys
from pathlib import Path

import duckdb


def connect(suite):
    package = importlib.resources.files(f"duckdb_extension_{suite}")
    connection = duckdb.connect()
    connection.load_extension(str(package / "extensions" / f"v{duckdb.__version__}" / f"{suite}.duckdb_extension"))
    return connection


def write_queries(suite, folder):
    for number, text in connect(suite).sql(f"FROM {suite}_queries()").fetchall():
        (folder / f"q{number:02}.sql").write_text(text)


def write_tpcds_tables(scale, folder):
    connection = connect("tpcds")
    connection.execute(f"CALL dsdgen(sf = {float(scale)})")
    for (table,) in connection.sql("SHOW TABLES").fetchall():
        connection.table(table).write_parquet(str(folder / f"{table}.parquet"))


command, argument, folder = sys.argv[1:]
{"queries": write_queries, "tpcds-tables": write_tpcds_tables}[command](argument, Path(folder))
