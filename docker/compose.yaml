# FIRESTEEL_PASSWORD=… docker compose -f docker/compose.yaml [--profile spark] up --build
name: firesteel

services:
  firesteel:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [serve, stations.csv, readings.csv]
    environment:
      FIRESTEEL_USER: ${FIRESTEEL_USER:-firesteel}
      FIRESTEEL_PASSWORD: ${FIRESTEEL_PASSWORD:?Set FIRESTEEL_PASSWORD to the password of the admin}
      FIRESTEEL_TOKEN: ${FIRESTEEL_TOKEN:-}
      # Nothing connects to it until a client runs SET engine = spark.
      FIRESTEEL_SPARK_REMOTE: sc://spark:15002
    ports:
      - 127.0.0.1:5433:5433
      - 127.0.0.1:8433:8433
    volumes:
      - data:/data
      - ../examples/data:/files:ro
    restart: unless-stopped

  # It sees the files and tables at the same paths as Firesteel does, and only Firesteel can reach it.
  spark:
    profiles: [spark]
    image: apache/spark:4.1.0
    command:
      - /opt/spark/bin/spark-submit
      - --class
      - org.apache.spark.sql.connect.service.SparkConnectServer
      - --conf
      - spark.connect.grpc.binding.address=0.0.0.0
      - spark-internal
    volumes:
      - data:/data:ro
      - ../examples/data:/files:ro

volumes:
  data:
