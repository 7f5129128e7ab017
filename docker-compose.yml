# A cluster on one machine. ops/runbook.md says how to start it.
name: tallywatt

x-tallywatt: &tallywatt
  build:
    context: .
    dockerfile: ops/Dockerfile
  restart: unless-stopped
  depends_on:
    kafka: {condition: service_healthy}
    redis: {condition: service_healthy}

x-settings: &settings
  TALLYWATT_KAFKA: kafka:19092
  TALLYWATT_REDIS: redis://redis:6379
  TALLYWATT_SCOPE: ${TALLYWATT_SCOPE:-portfolio}
  TALLYWATT_LOG_FORMAT: json

services:
  kafka:
    image: apache/kafka:4.1.1
    restart: unless-stopped
    ports:
      - 127.0.0.1:9092:9092 # It asks for no password, so it stays on loopback.
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: 1 # With no replica, only the disk makes an event durable.
    volumes:
      - log:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 10s
      timeout: 20s
      retries: 12

  redis:
    image: redis:7.4
    restart: unless-stopped
    # Nothing is saved: after a restart the workers rebuild it from the log.
    command: [redis-server, --save, "", --maxmemory-policy, noeviction]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  worker:
    <<: *tallywatt
    command: [worker]
    environment: *settings
    deploy:
      replicas: 2

  api:
    <<: *tallywatt
    command: [serve, --host, 0.0.0.0]
    environment:
      <<: *settings
      # Empty by default, and the server then refuses to start on this address.
      TALLYWATT_TOKENS: ${TALLYWATT_TOKENS:-}
    ports:
      - 127.0.0.1:8750:8750
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8750/ready')"]
      interval: 10s

volumes:
  log:
