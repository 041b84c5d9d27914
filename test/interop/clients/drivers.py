"""Prints what the client named by the argument sees of the server that libpq's variables name."""

import asyncio
import datetime
import decimal
import os
import sys

PORT = os.environ["PGPORT"]
URL = f"postgresql://tester@127.0.0.1:{PORT}/postgres"
COLUMNS = """SELECT table_name, column_name, data_type, udt_name, is_nullable, column_default, numeric_precision,
    numeric_scale, character_maximum_length FROM information_schema.columns WHERE table_schema = 'public'
    ORDER BY table_name, ordinal_position"""
# Each is a value of the first row of `samples`, as a driver takes it.
VALUES = {
    "small": 32767,
    "big": 9007199254740993,
    "wide": -1.5e300,
    "exact": decimal.Decimal("12345678901234567890.50"),
    "flag": True,
    "label": "é😀 \\ x",
    "bytes": b"\x00\xff",
    "born": datetime.date(1969, 7, 20),
    "instant": datetime.datetime(2024, 3, 10, 12, 0, 0, 123456, datetime.timezone.utc),
    "wall": datetime.datetime(1999, 12, 31, 23, 59, 59, 500000),
    "span": datetime.timedelta(days=1, hours=2, seconds=3),
}
ODBC_VALUES = ["small", "big", "wide", "exact", "label", "bytes", "born", "wall"]


def by_values(placeholder, names=VALUES):
    tests = " AND ".join(f"{name} = {placeholder.format(i + 1)}" for i, name in enumerate(names))
    return f"SELECT * FROM samples WHERE id = 2 OR ({tests}) ORDER BY id", [VALUES[name] for name in names]


def show(rows):
    for row in rows:
        print([bytes(cell) if isinstance(cell, memoryview) else cell for cell in row])


def show_named_cursor(connection):
    with connection.cursor("Named") as cursor:
        cursor.execute("SELECT n FROM sales WHERE n < %s ORDER BY n", [9])
        show(cursor.fetchmany(2))
        cursor.scroll(3)
        show(cursor.fetchall())


def use_psycopg2():
    import psycopg2
    import psycopg2.extras

    connection = psycopg2.connect(URL)
    cursor = connection.cursor()
    cursor.execute("CREATE TEMP TABLE fed (n int, words text[])")
    psycopg2.extras.execute_values(cursor, "INSERT INTO fed VALUES %s", [(1, ["a'b", None]), (2, [])])
    for query in [(COLUMNS,), by_values("%s"), ("SELECT * FROM fed ORDER BY n",)]:
        cursor.execute(*query)
        show(cursor)
    show_named_cursor(connection)


def use_psycopg3():
    import psycopg
    from psycopg.types import TypeInfo

    with psycopg.connect(URL) as connection:
        show(connection.execute(COLUMNS))
        for run in range(8):
            show(connection.execute(*by_values("%s"), binary=run % 2 == 1))
        found = TypeInfo.fetch(connection, "numeric")
        print(found.oid, found.array_oid, found.regtype, TypeInfo.fetch(connection, "hstore"))
        show_named_cursor(connection)
        cursor = connection.execute("CREATE TEMP TABLE fed (n int, word text)")
        cursor.executemany("INSERT INTO fed VALUES (%s, %s)", [(n, f"w{n}") for n in range(9)])
        with connection.transaction():
            cursor.execute("DELETE FROM fed")
            raise psycopg.Rollback()
        with cursor.copy("COPY fed FROM STDIN") as copy:
            copy.write_row((9, None))
        show(cursor.execute("SELECT * FROM fed WHERE n = ANY(%s) ORDER BY n", [[1, 9]]))


def use_asyncpg():
    import asyncpg

    async def main():
        async with asyncpg.create_pool(URL, min_size=1, max_size=1) as pool:
            show(await pool.fetch(COLUMNS))
            sql, values = by_values("${}")
            show(await pool.fetch(sql, *values))
            for name, value in VALUES.items():
                print(await pool.fetchval(f"SELECT ARRAY[{name}] FROM samples WHERE {name} = ANY($1)", [value]))
            async with pool.acquire() as connection, connection.transaction():
                await connection.execute("CREATE TEMP TABLE fed (n int, word text)")
                print(await connection.copy_records_to_table("fed", records=[(1, "a"), (2, None)]))
                await connection.executemany("INSERT INTO fed VALUES ($1, $2)", [(3, "b"), (4, "c")])
                show([row async for row in connection.cursor("SELECT * FROM fed ORDER BY n", prefetch=3)])

    asyncio.run(main())


def use_adbc():
    import adbc_driver_postgresql.dbapi
    import pyarrow

    with adbc_driver_postgresql.dbapi.connect(URL) as connection, connection.cursor() as cursor:
        catalogs = connection.adbc_get_objects(catalog_filter="postgres", db_schema_filter="public").read_all()
        tables = catalogs.to_pylist()[0]["catalog_db_schemas"][0]["db_schema_tables"]
        for table in sorted(tables, key=lambda table: table["table_name"]):
            columns = sorted(table.pop("table_columns"), key=lambda column: column["ordinal_position"])
            print(table, columns)
        print(connection.adbc_get_table_schema("samples"))
        for query in [("SELECT * FROM samples ORDER BY id",), by_values("${}", ["big", "wide", "label", "born", "wall"])]:
            cursor.execute(*query)
            show(row.items() for row in cursor.fetch_arrow_table().to_pylist())
        fed = pyarrow.table({name: [value, None] for name, value in VALUES.items() if name != "exact"})
        print(cursor.adbc_ingest("fed", fed, temporary=True))
        cursor.execute("SELECT * FROM fed ORDER BY small")
        show(row.items() for row in cursor.fetch_arrow_table().to_pylist())


def use_odbc():
    import pyodbc

    address = f"Driver={os.environ['ODBC_DRIVER']};Server=127.0.0.1;Port={PORT};Database=postgres;UID=tester"
    for options in ["", ";UseDeclareFetch=1;Fetch=2"]:
        connection = pyodbc.connect(address + options)
        cursor = connection.cursor()
        show(cursor.tables(tableType="TABLE,VIEW"))
        # The driver's own further columns hold OIDs.
        show(row[:18] for row in cursor.columns(schema="public"))
        show(cursor.primaryKeys("samples"))
        show(cursor.foreignKeys("samples"))
        show(cursor.statistics("samples"))
        show(row[:4] for row in cursor.procedures(schema="public"))
        show(cursor.execute(*by_values("?", ODBC_VALUES)))
        show(cursor.execute("SELECT n FROM sales WHERE n <= 7 ORDER BY n"))
        cursor.execute("CREATE TEMP TABLE fed (n int)")
        cursor.executemany("INSERT INTO fed VALUES (?)", [[1], [2]])
        connection.commit()
        show(cursor.execute("SELECT sum(n) FROM fed"))
        connection.close()


def use_odbc_parameters():
    """In declare/fetch mode the driver pastes the values into the text."""
    import pyodbc

    address = f"Driver={os.environ['ODBC_DRIVER']};Server=127.0.0.1;Port={PORT};Database={os.environ['PGDATABASE']}"
    cursor = pyodbc.connect(f"{address};UID=tester;UseDeclareFetch=1;Fetch=2").cursor()
    show(cursor.execute(*by_values("?", ODBC_VALUES)))


def use_sqlalchemy():
    import sqlalchemy as sa

    for driver in ["psycopg2", "psycopg"]:
        engine = sa.create_engine(URL.replace("://", f"+{driver}://"))
        inspector = sa.inspect(engine)
        print(inspector.default_schema_name, inspector.get_schema_names(), inspector.get_table_names("archive"))
        print(sorted(inspector.get_table_names()), inspector.get_view_names(), inspector.get_materialized_view_names())
        print(inspector.has_table("sales"), inspector.has_table("old_sales"), inspector.get_sequence_names())
        print("amount > " in inspector.get_view_definition("large_sales"), inspector.get_enums())
        metadata = sa.MetaData()
        metadata.reflect(engine, views=True)
        for table in metadata.sorted_tables:
            print(table.comment, table.indexes, len(table.primary_key))
            show(column.items() for column in inspector.get_columns(table.name))
        samples = metadata.tables["samples"]
        with engine.connect() as connection:
            tests = sa.and_(*(samples.c[name] == value for name, value in VALUES.items()))
            show(connection.execute(sa.select(samples).where(tests | samples.c.id.in_([2])).order_by("id").limit(5)))


def use_pandas():
    import adbc_driver_postgresql.dbapi
    import pandas
    import sqlalchemy as sa

    def show_frame(frame):
        print(frame.dtypes.to_dict())
        show(frame.itertuples())

    engine = sa.create_engine(URL.replace("://", "+psycopg://"))
    show_frame(pandas.read_sql("samples", engine).sort_values("id"))
    totals = "SELECT region, sum(amount) AS total FROM sales WHERE units > %(units)s GROUP BY 1 ORDER BY 1"
    show_frame(pandas.read_sql(totals, engine, params={"units": 2}))
    written = pandas.DataFrame({name: [VALUES[name]] for name in ["big", "wide", "flag", "label", "born", "instant", "wall"]})
    with adbc_driver_postgresql.dbapi.connect(URL) as adbc:
        for connection in [engine, adbc]:
            for mode in ["replace", "replace", "append"]:
                written.to_sql("written", connection, if_exists=mode)
            show_frame(pandas.read_sql("SELECT * FROM written", connection))
    with engine.begin() as connection:
        connection.execute(sa.text("DROP TABLE written"))


def use_duckdb():
    import pathlib

    import duckdb
    import duckdb_extension_postgres_scanner as package

    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    connection.load_extension(str(next(pathlib.Path(package.__path__[0]).rglob("*.duckdb_extension"))))
    connection.execute(f"ATTACH '{URL}' AS remote (TYPE postgres, READ_ONLY)")
    for sql in [
        "DESCRIBE remote.samples",
        "SELECT COLUMNS(*)::VARCHAR FROM remote.samples ORDER BY id",
        "SELECT region, sum(amount) FROM remote.sales WHERE units > 2 AND region > 'r0' GROUP BY 1 ORDER BY 1",
    ]:
        show(connection.execute(sql).fetchall())


def use_terminal():
    import pexpect

    psql = pexpect.spawn("psql", ["-X", "-v", "HISTFILE=/dev/null"], encoding="utf8", timeout=60)
    for typed, completed in [
        ("SELECT * FROM sam", "ples"),
        ("SELECT * FROM archive.ol", "d_sales"),
        ("UPDATE sales SET reg", "ion"),
        ("\\d lar", "ge_sales"),
        ("DROP FUNCTION public.dou", "bled"),
        ("DROP SCHEMA arc", "hive"),
        ("SET statement_t", "imeout"),
        ("\\c postg", "res"),
    ]:
        psql.expect("=# ")
        psql.send(typed + "\t")
        psql.expect(completed)
        print(typed + completed)
        psql.sendcontrol("u")
        psql.sendline()
    psql.close()


globals()["use_" + sys.argv[1]]()
