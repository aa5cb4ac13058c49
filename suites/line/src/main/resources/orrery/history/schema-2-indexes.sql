CREATE INDEX attempts_by_unit ON attempts (unit_key, lot, started_us, verdict, stop, reference);
CREATE INDEX attempts_by_slot ON attempts (station, slot, unit_key, started_us, verdict, stop, reference);
CREATE INDEX attempts_by_time ON attempts (started_us, station, slot, verdict, stop, reference, unit_key);
CREATE INDEX attempts_by_mark_before ON attempts (mark_before, model, unit_key) WHERE mark_before <> '';
CREATE INDEX attempts_by_mark_after ON attempts (mark_after, model, unit_key) WHERE mark_after <> '';
CREATE INDEX dispositions_by_unit ON dispositions (unit_key, id);
