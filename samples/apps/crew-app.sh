#!/bin/sh
# Reads one crew's orders from Kafka, and reports the job done: crew-app.sh BROKERS RECOVERY CREW [TOPIC-PREFIX]
set -eu
brokers=$1 recovery=$2 crew=$3 prefix=${4:-recovery}

orders=$(kcat -b "$brokers" -C -t "$prefix.assignments" -e -q |
  jq -s --arg recovery "$recovery" --arg crew "$crew" \
      'map(select(.subject == $recovery and .data.crew == $crew)) | max_by(.sequence)')
printf '%s' "$orders" | jq -r --arg crew "$crew" '"\($crew): \(.data.component // "stand by")"'

# The id makes a second sending harmless. Orders with "open" are to move a switch, which is no repair.
printf '%s' "$orders" |
  jq -c 'select(.data.component and .data.open == null)
    | {id: "done/\(.id)", source: "crew-app", type: "repair.completed"}
    + (.data | {component, crew})' |
  kcat -b "$brokers" -P -t "$prefix.events" -k "$recovery"
