"""Answers the queries of a JSON file with a local Spark: spark-answers.py QUERIES ANSWERS."""

import json
import logging
import os
import sys
import tempfile

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"

from pyspark.sql import SparkSession

spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .config("spark.sql.datetime.java8API.enabled", "true")
    .config("spark.sql.shuffle.partitions", "1")
    .config("spark.sql.warehouse.dir", tempfile.mkdtemp())
    .config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
    .getOrCreate()
)
spark.sparkContext.setLogLevel("OFF")
logging.disable(logging.CRITICAL)
shell_text = spark._jvm.org.apache.spark.sql.execution.HiveResult.hiveResultString


def answer(sql):
    try:
        frame = spark.sql(sql)
        text = shell_text(frame._jdf.queryExecution().executedPlan()).mkString("\n")
        return {"schema": frame.schema.simpleString(), "text": text}
    except Exception as error:
        condition = getattr(error, "getCondition", lambda: None)()
        return {"error": (condition or "UNNAMED").split(".")[0]}


answers = []
settings = None
with open(sys.argv[1], encoding="utf-8") as queries:
    for query in json.load(queries):
        if query["settings"] != settings:
            settings = query["settings"]
            for name, value in settings.items():
                spark.conf.set(name, value)
        answers.append(answer(query["sql"]))
with open(sys.argv[2], "w", encoding="utf-8") as file:
    json.dump(answers, file)
