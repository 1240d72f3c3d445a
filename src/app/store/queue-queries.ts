export const QUEUE = 'conclave';

const JOB = 'pgboss.job';
const IS_OURS = `name = '${QUEUE}'`;
const IS_REVIEW = `data->>'kind' = 'pull-request'`;
/** The attempt is part of the test, so a worker that has lost its job cannot settle it. */
const IS_CLAIMED = `${IS_OURS} AND id = $1 AND retry_count = $2 AND state = 'active'`;

export const FINISHED = `SELECT job FROM conclave.finished WHERE job = ANY($1::uuid[])`;

/** New work in a lane also ends the pause of a job ahead of it that waits for another attempt. */
export const READY_INSTALLATIONS = `
  WITH lanes AS (
    SELECT group_id, singleton_key, min(created_on) AS since,
      bool_or(state = 'active') AS is_running, max(created_on) AS newest,
      max(heartbeat_on) FILTER (WHERE state = 'retry' AND start_after > now()) AS paused_on
    FROM ${JOB} WHERE ${IS_OURS} AND state <= 'active' GROUP BY group_id, singleton_key),
  woken AS (
    UPDATE ${JOB} SET start_after = now()
    WHERE ${IS_OURS} AND state = 'retry'
      AND singleton_key IN (SELECT singleton_key FROM lanes WHERE newest > paused_on))
  SELECT group_id AS id, count(*) FILTER (WHERE is_running)::int AS running
  FROM lanes GROUP BY group_id
  HAVING bool_or(NOT is_running AND (paused_on IS NULL OR newest > paused_on))
  ORDER BY min(since)`;

/** Not past a command, which may change what a review does. A re-run that is absorbed still counts. */
export const ABSORB_REVIEWS = `
  WITH waiting AS (
    SELECT id, data, created_on FROM ${JOB}
    WHERE ${IS_OURS} AND singleton_key = $1 AND state = 'created'),
  absorbed AS (
    DELETE FROM ${JOB} WHERE ${IS_OURS} AND state = 'created' AND id IN (
      SELECT id FROM waiting WHERE ${IS_REVIEW} AND created_on < ALL (
        SELECT created_on FROM waiting WHERE NOT ${IS_REVIEW}))
    RETURNING id, data, created_on),
  reopened AS (
    DELETE FROM conclave.reviewed
    WHERE lane = $1 AND EXISTS (SELECT FROM absorbed WHERE data->>'isNews' = 'false')),
  noted AS (INSERT INTO conclave.finished SELECT id FROM absorbed ON CONFLICT DO NOTHING)
  SELECT data FROM absorbed ORDER BY created_on`;

export const NEWEST_REVIEW = `
  SELECT id FROM ${JOB}
  WHERE ${IS_OURS} AND singleton_key = $1 AND state = 'created' AND ${IS_REVIEW}
  ORDER BY created_on DESC LIMIT 1`;

export const REMOVE = `
  WITH removed AS (DELETE FROM ${JOB} WHERE ${IS_CLAIMED} RETURNING id),
  noted AS (INSERT INTO conclave.finished SELECT id FROM removed WHERE $3 ON CONFLICT DO NOTHING)
  DELETE FROM conclave.checkpoint WHERE job IN (SELECT id FROM removed)`;

/** The last heartbeat tells when the pause began. */
export const POSTPONE = `
  UPDATE ${JOB} SET state = 'retry', heartbeat_on = now(),
    start_after = now() + make_interval(secs => $3)
  WHERE ${IS_CLAIMED}`;

/** pg-boss counts an attempt only for a job that has a start time. */
export const RELEASE = `UPDATE ${JOB} SET state = 'retry', started_on = NULL WHERE ${IS_CLAIMED}`;

export const RECOVER = `UPDATE ${JOB} SET state = 'retry' WHERE ${IS_OURS} AND state = 'active'`;

export const DISCARD_INSTALLATION = `
  DELETE FROM ${JOB} WHERE ${IS_OURS} AND group_id = $1 AND state < 'active'`;

export const DEPTH = `
  SELECT count(*) FILTER (WHERE state < 'active')::int AS waiting,
    count(*) FILTER (WHERE state = 'active')::int AS running,
    coalesce(extract(epoch FROM now() - min(created_on) FILTER (WHERE state < 'active')), 0)::float
      AS "oldestSeconds"
  FROM ${JOB} WHERE ${IS_OURS}`;
