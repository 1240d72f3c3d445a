BEGIN;
SELECT pg_advisory_xact_lock(hashtext('conclave'));
CREATE SCHEMA IF NOT EXISTS conclave;
CREATE TABLE IF NOT EXISTS conclave.format AS SELECT 1 AS version;
CREATE TABLE IF NOT EXISTS conclave.checkpoint (
  job uuid, name text, value text NOT NULL, PRIMARY KEY (job, name));
CREATE TABLE IF NOT EXISTS conclave.finished (
  job uuid PRIMARY KEY, at timestamptz NOT NULL DEFAULT now());
CREATE TABLE IF NOT EXISTS conclave.reviewed (
  lane text PRIMARY KEY, head text NOT NULL, at timestamptz NOT NULL DEFAULT now());
CREATE TABLE IF NOT EXISTS conclave.spending (
  account text, day date, tokens bigint NOT NULL, PRIMARY KEY (account, day));
CREATE TABLE IF NOT EXISTS conclave.removal (
  id serial PRIMARY KEY, folder text NOT NULL, at timestamptz NOT NULL DEFAULT now());
CREATE TABLE IF NOT EXISTS conclave.mark (name text PRIMARY KEY, at timestamptz NOT NULL);
CREATE TABLE IF NOT EXISTS conclave.schedule (
  repository bigint PRIMARY KEY, installation bigint NOT NULL, owner text NOT NULL,
  repo text NOT NULL, cron text NOT NULL, due bigint NOT NULL);
COMMIT;
