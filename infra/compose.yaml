# Three nodes on one machine, with PostgreSQL, Kafka and the log server Seq. It is for trying a cluster: there is one broker
# and no TLS, and the ports are on loopback. It has never been run, and the images' tags have not been checked.
#
#   export POSTGRES_PASSWORD=... ACCEPT_SEQ_EULA=Y
#   docker compose -f infra/compose.yaml up --detach
#   docker compose -f infra/compose.yaml exec node1 /app/recovery token --role dispatcher
#
# Sign in with that token at http://127.0.0.1:5081.

x-node: &node
  image: recovery
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    key: { condition: service_completed_successfully }
    topics: { condition: service_completed_successfully }
    postgres: { condition: service_healthy }
  volumes: ["secrets:/secrets:ro"]

x-settings: &settings
  RECOVERY_POSTGRES: Host=postgres;Database=recovery;Username=recovery;Password=${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
  RECOVERY_KAFKA: kafka:9092
  RECOVERY_SEQ: http://seq:5341
  RECOVERY_TOKEN_KEY: /secrets/token.key
  RECOVERY_CLUSTER_SEEDS: node1:4053,node2:4053,node3:4053
  RECOVERY_CLUSTER_BIND: 0.0.0.0

services:
  node1:
    <<: *node
    environment: { <<: *settings, RECOVERY_CLUSTER_ADDRESS: "node1:4053" }
    ports: ["127.0.0.1:5081:5080"]
  node2:
    <<: *node
    environment: { <<: *settings, RECOVERY_CLUSTER_ADDRESS: "node2:4053" }
    ports: ["127.0.0.1:5082:5080"]
  node3:
    <<: *node
    environment: { <<: *settings, RECOVERY_CLUSTER_ADDRESS: "node3:4053" }
    ports: ["127.0.0.1:5083:5080"]

  # Builds the image, and makes the key on the first run. The token that it prints has expired already.
  key:
    image: recovery
    pull_policy: build
    build: { context: .., dockerfile: infra/Dockerfile }
    command: [token, --token-key, /secrets/token.key, --role, viewer, --hours, "0"]
    healthcheck: { disable: true }
    volumes: ["secrets:/secrets"]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: recovery
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    healthcheck: { test: [CMD, pg_isready, --host=127.0.0.1, --username=recovery], interval: 2s, retries: 30 }
    volumes: ["postgres:/var/lib/postgresql/data"]

  kafka:
    image: apache/kafka:4.0.0
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENERS: INSIDE://:9092,CONTROLLER://:9093,HOST://:29092
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:9092,HOST://127.0.0.1:29092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
      # Kafka's own topics want three brokers by default. A sender that uses transactions would wait for ever.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    healthcheck: { test: [CMD, /opt/kafka/bin/kafka-topics.sh, "--bootstrap-server=kafka:9092", --list], interval: 10s, retries: 12 }
    ports: ["127.0.0.1:29092:29092"]
    volumes: ["kafka:/var/lib/kafka/data"]

  topics:
    image: apache/kafka:4.0.0
    depends_on:
      kafka: { condition: service_healthy }
    entrypoint: [sh, /topics.sh, "kafka:9092"]
    volumes: ["./topics.sh:/topics.sh:ro"]

  seq:
    image: datalust/seq:2025.2
    restart: unless-stopped
    environment:
      ACCEPT_EULA: ${ACCEPT_SEQ_EULA:?Read the licence of Seq, then set ACCEPT_SEQ_EULA=Y}
      SEQ_FIRSTRUN_NOAUTHENTICATION: "true"
    ports: ["127.0.0.1:5341:80"]
    volumes: ["seq:/data"]

volumes: { postgres: {}, kafka: {}, seq: {}, secrets: {} }
