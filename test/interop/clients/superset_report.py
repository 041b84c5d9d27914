"""Drives Apache Superset through its own API, and prints what it sees of the server on PGPORT."""

import json
import os

from superset.app import create_app

PORT = os.environ["PGPORT"]
URI = f"postgresql+psycopg2://tester@127.0.0.1:{PORT}/postgres"

app = create_app()
with app.app_context():
    security = app.appbuilder.sm
    app.appbuilder.add_permissions(update_perms=True)
    security.sync_role_definitions()
    security.add_user("admin", "Test", "Admin", "admin@localhost", security.find_role("Admin"), "admin")

browser = app.test_client()
browser.post("/login/", data={"username": "admin", "password": "admin"})


def api(path, body=None):
    reply = browser.open(f"/api/v1/{path}", method="POST" if body else "GET", json=body)
    assert reply.status_code < 300, f"{path}: {reply.status_code} {reply.text}"
    return reply.json


def show(value):
    print(json.dumps(value, sort_keys=True))


api("database/test_connection/", {"sqlalchemy_uri": URI})
database = api("database/", {"database_name": "tested", "sqlalchemy_uri": URI, "expose_in_sqllab": True})["id"]
show(sorted(api(f"database/{database}/schemas/")["result"]))
show([[table["value"], table["type"]] for table in api(f"database/{database}/tables/?q=(schema_name:public)")["result"]])
for column in api(f"database/{database}/table_metadata/?name=samples&schema=public")["columns"]:
    show(column)

for sql in ["SELECT * FROM samples ORDER BY id", "SELECT region, sum(units) / 2 FROM sales GROUP BY 1 ORDER BY 1"]:
    result = api("sqllab/execute/", {"database_id": database, "schema": "public", "sql": sql, "runAsync": False})
    show([[column["name"], column["type"]] for column in result["columns"]])
    show(result["data"])

virtual = {"table_name": "virtual_sales", "sql": "SELECT * FROM sales WHERE units > 0"}
for source in [{"table_name": "sales"}, virtual]:
    dataset = api("dataset/", {"database": database, "schema": "public", **source})["id"]
    columns = api(f"dataset/{dataset}")["result"]["columns"]
    show(sorted([column["column_name"], column["type"], column["is_dttm"]] for column in columns))
    month = {"columnType": "BASE_AXIS", "expressionType": "SQL", "sqlExpression": "sold", "label": "sold", "timeGrain": "P1M"}
    query = {
        "columns": [month, "region"],
        "metrics": [
            {"expressionType": "SIMPLE", "column": {"column_name": name}, "aggregate": aggregate, "label": aggregate}
            for aggregate, name in [("SUM", "amount"), ("AVG", "units"), ("COUNT_DISTINCT", "units")]
        ],
        "filters": [{"col": "sold", "op": "TEMPORAL_RANGE", "val": "2024-02-01 : 2024-08-01"}],
        "series_columns": ["region"],
        "series_limit": 2,
        "row_limit": 1000,
    }
    chart = api("chart/data", {"datasource": {"id": dataset, "type": "table"}, "queries": [query], "force": True})
    for row in sorted(chart["result"][0]["data"], key=lambda row: (row["sold"], row["region"])):
        show(row)
