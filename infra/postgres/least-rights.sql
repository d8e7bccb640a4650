-- All that the service's user needs. The database's owner runs this after tables.sql:
--   psql URL --set=service=USER --file=tables.sql --file=least-rights.sql
-- With these rights the service can neither change nor delete an entry of the journal.

SELECT current_database() AS database, current_schema() AS schema \gset

GRANT CONNECT ON DATABASE :"database" TO :"service";
GRANT USAGE ON SCHEMA :"schema" TO :"service";
GRANT SELECT, INSERT ON journal TO :"service";
GRANT USAGE ON SEQUENCE journal_ordering_seq TO :"service";
GRANT SELECT ON tags TO :"service";
GRANT SELECT, INSERT, UPDATE, DELETE ON snapshot, dead_letters, push_subscriptions TO :"service";
GRANT SELECT, INSERT, UPDATE ON withdrawn_tokens TO :"service";
