"""The process that peers/child.ts talks to for Spark and Sail: `spark|sail THREADS [functions]`."""

import json
import math
import os
import sys
import tempfile
import time

from pyspark.sql import SparkSession


def start_spark(threads):
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings = {
        "spark.driver.memory": "8g",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": threads,
        "spark.sql.warehouse.dir": os.path.join(tempfile.gettempdir(), "firesteel-bench-warehouse"),
        "spark.ui.enabled": "false",
    }
    return SparkSession.builder.master(f"local[{threads}]").config(map=settings).getOrCreate()


def start_sail(threads):
    os.environ["SAIL_EXECUTION__DEFAULT_PARALLELISM"] = threads
    os.environ["TOKIO_WORKER_THREADS"] = threads
    from pysail.spark import SparkConnectServer

    global server
    server = SparkConnectServer("127.0.0.1")
    server.start()
    return SparkSession.builder.remote(f"sc://127.0.0.1:{server.listening_address[1]}").getOrCreate()


def define_functions(session):
    """The functions of the `udf` suite: a plain Python UDF and a pandas one."""
    import numpy
    import pandas
    from pyspark.sql.functions import pandas_udf

    @pandas_udf("double")
    def densities(xs: pandas.Series) -> pandas.Series:
        return numpy.exp(-xs * xs / 2) / math.sqrt(2 * math.pi)

    session.udf.register("density", lambda x: math.exp(-x * x / 2) / math.sqrt(2 * math.pi), "double")
    session.udf.register("densities", densities)


def answer(session, sql):
    try:
        start = time.perf_counter()
        rows = session.sql(sql).collect()
        ms = (time.perf_counter() - start) * 1000
        return {"ms": ms, "rows": [[None if value is None else str(value) for value in row] for row in rows]}
    except Exception as error:
        return {"error": str(error)}


engine, threads, *extras = sys.argv[1:]
os.environ["PYSPARK_PYTHON"] = sys.executable
session = {"spark": start_spark, "sail": start_sail}[engine](threads)
if "functions" in extras:
    define_functions(session)
for line in sys.stdin:
    print(json.dumps(answer(session, json.loads(line))), flush=True)
session.stop()
