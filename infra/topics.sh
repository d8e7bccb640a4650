#!/bin/sh
# Makes Recovery's topics: topics.sh BROKERS [REPLICAS] [PREFIX].
# KAFKA_TOPICS names Kafka's own script, if it is elsewhere.
set -eu
brokers=$1
replicas=${2:-1}
prefix=${3:-recovery}

create() {
  "${KAFKA_TOPICS:-/opt/kafka/bin/kafka-topics.sh}" --bootstrap-server "$brokers" --create --if-not-exists \
    --partitions 12 --replication-factor "$replicas" --topic "$prefix.$1" --config "$2"
}

# A restored journal catches up from the events, so they are kept for longer than any backup is old.
month=$((30 * 24 * 3600 * 1000))
create events "retention.ms=$month"
create dead-letters "retention.ms=$month"
create assignments cleanup.policy=compact
create plans cleanup.policy=delete
