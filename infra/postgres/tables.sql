-- Recovery's tables. A service whose user may create tables runs this by itself.
-- For one that may not, the database's owner runs it, and then least-rights.sql. It is safe to run again.

CREATE TABLE IF NOT EXISTS journal (
  ordering bigserial PRIMARY KEY,
  created bigint NOT NULL,
  deleted boolean NOT NULL,
  persistence_id text NOT NULL,
  sequence_number bigint NOT NULL,
  message bytea NOT NULL,
  manifest text,
  identifier integer,
  writer_uuid text,
  CONSTRAINT journal_uq UNIQUE (persistence_id, sequence_number)
);

CREATE TABLE IF NOT EXISTS snapshot (
  persistence_id text NOT NULL,
  sequence_number bigint NOT NULL,
  created bigint NOT NULL,
  snapshot bytea,
  manifest text,
  serializer_id integer,
  PRIMARY KEY (persistence_id, sequence_number)
);

-- Stays empty, but Akka.Persistence.Sql's queries read it.
CREATE TABLE IF NOT EXISTS tags (
  ordering_id bigint NOT NULL,
  tag text NOT NULL,
  sequence_nr bigint NOT NULL,
  persistence_id text NOT NULL,
  PRIMARY KEY (ordering_id, tag)
);

-- Events that were refused, or that wait for their recovery to open. Times are milliseconds since 1970.
CREATE TABLE IF NOT EXISTS dead_letters (
  number bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  recovery text NOT NULL,
  state text NOT NULL,
  received bigint NOT NULL,
  type text,
  sender text,
  cause text NOT NULL,
  place text,
  message bytea,
  publish_after bigint,
  UNIQUE (place, recovery)
);

CREATE INDEX IF NOT EXISTS dead_letters_held ON dead_letters (recovery, number) WHERE state = 'held';

CREATE INDEX IF NOT EXISTS dead_letters_lost ON dead_letters (number) WHERE state = 'lost';

CREATE INDEX IF NOT EXISTS dead_letters_unpublished ON dead_letters (number) WHERE publish_after IS NOT NULL;

-- Tokens for the subject that were issued up to that time are refused.
CREATE TABLE IF NOT EXISTS withdrawn_tokens (
  subject text PRIMARY KEY,
  withdrawn bigint NOT NULL,
  withdrawn_by text
);

-- Phones that want Web Push, each with the orders that it last heard of.
CREATE TABLE IF NOT EXISTS push_subscriptions (
  endpoint text PRIMARY KEY,
  recovery text NOT NULL,
  crew text NOT NULL,
  details text NOT NULL,
  told text NOT NULL,
  subscribed bigint NOT NULL
);
