DROP INDEX attempts_by_unit;
DROP INDEX attempts_by_slot;

ALTER TABLE attempts ADD COLUMN unit_key    TEXT NOT NULL DEFAULT '';
ALTER TABLE attempts ADD COLUMN reference   TEXT NOT NULL DEFAULT '';
ALTER TABLE attempts ADD COLUMN stop        TEXT NOT NULL DEFAULT '';
ALTER TABLE attempts ADD COLUMN not_tested  TEXT NOT NULL DEFAULT '';
ALTER TABLE attempts ADD COLUMN provisioned TEXT NOT NULL DEFAULT '';
ALTER TABLE attempts ADD COLUMN cause       TEXT NOT NULL DEFAULT '';
ALTER TABLE attempts ADD COLUMN mark_before TEXT NOT NULL DEFAULT '';
ALTER TABLE attempts ADD COLUMN mark_after  TEXT NOT NULL DEFAULT '';

CREATE TABLE dispositions (
  id       TEXT PRIMARY KEY,
  made_us  BIGINT NOT NULL,
  unit     TEXT NOT NULL,
  unit_key TEXT NOT NULL,
  action   TEXT NOT NULL,
  reason   TEXT NOT NULL,
  operator TEXT NOT NULL
);

CREATE TABLE serial_numbers (
  model    TEXT NOT NULL,
  number   INTEGER NOT NULL,
  unit     TEXT NOT NULL,
  unit_key TEXT NOT NULL,
  attempt  TEXT NOT NULL,
  PRIMARY KEY (model, number)
);

UPDATE history_format SET format = 2;
