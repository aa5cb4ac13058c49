CREATE TABLE history_format (format INTEGER NOT NULL);

CREATE TABLE attempts (
  id          TEXT PRIMARY KEY,
  started_us  BIGINT NOT NULL,
  unit        TEXT NOT NULL,
  station     TEXT NOT NULL,
  slot        TEXT NOT NULL,
  operator    TEXT NOT NULL,
  lot         TEXT NOT NULL,
  model       TEXT NOT NULL,
  rig         TEXT NOT NULL,
  plan        TEXT NOT NULL,
  plan_hash   TEXT NOT NULL,
  firmware    TEXT NOT NULL,
  verdict     TEXT NOT NULL,
  marginal    INTEGER NOT NULL,
  reason      TEXT NOT NULL,
  duration_ms BIGINT NOT NULL
);
CREATE INDEX attempts_by_unit ON attempts (unit, lot, started_us, verdict);
CREATE INDEX attempts_by_slot ON attempts (station, slot, verdict);

CREATE TABLE failures (
  attempt TEXT NOT NULL REFERENCES attempts (id),
  name    TEXT NOT NULL,
  PRIMARY KEY (attempt, name)
);

CREATE TABLE measurements (
  attempt TEXT NOT NULL REFERENCES attempts (id),
  name    TEXT NOT NULL,
  value   DOUBLE PRECISION NOT NULL,
  unit    TEXT NOT NULL,
  low     DOUBLE PRECISION,
  high    DOUBLE PRECISION,
  PRIMARY KEY (attempt, name)
);
CREATE INDEX measurements_by_name ON measurements (name, unit, attempt);

CREATE TABLE records (
  attempt     TEXT PRIMARY KEY REFERENCES attempts (id),
  run_json_gz BYTEA NOT NULL
);

INSERT INTO history_format VALUES (1);
