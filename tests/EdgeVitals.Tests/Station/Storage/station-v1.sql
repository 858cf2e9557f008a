-- A station's database at schema 1. Every later release must open it whole.
CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE places (place INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE minutes (place INTEGER NOT NULL, time, id, seconds, pulse_min, pulse_median, pulse_max, pulse_coverage, breathing_min,
  breathing_median, breathing_max, breathing_coverage, pulse_gap, breathing_gap, in_bed_seconds, empty_seconds, stay, simulated,
  PRIMARY KEY (place, time, id)) WITHOUT ROWID;
CREATE TABLE log (seq INTEGER PRIMARY KEY, place INTEGER NOT NULL, time INTEGER NOT NULL, event_id TEXT, entry TEXT NOT NULL);
CREATE INDEX log_by_time ON log (place, time);
CREATE UNIQUE INDEX log_by_event ON log (place, event_id);
PRAGMA user_version = 1;

INSERT INTO places VALUES (1, 'ward3-a/a');
INSERT INTO minutes VALUES (1, 1772357100000, 't-1', 60, 681, 702, 753, 950, NULL, NULL, NULL, 0, 'motion', 'motion', 60, 0, 's1', 0);
INSERT INTO log VALUES (1, 1, 1772357100000, NULL,
  '{"time":"2026-03-01T09:25:00.000Z","what":"pause","sensor":"ward3-a","bed":"a","event":null,"by":"Anna","detail":"for 2 min"}');
INSERT INTO state VALUES
  ('sensors/ward3-a', '{"name":"ward3-a","is_offline":true,"info":{"beds":[{"id":"a","profile":"child","stay":"s1"}],"commands":true}}'),
  ('beds/ward3-a/a', '{"sensor":"ward3-a","name":"a","stay":{"id":"s1","began":"2026-03-01T08:00:00.000Z"},"clock_offset":"00:00:00",
    "is_retired":false,"change_of_patient":null,"alarms":[{"schema":1,"id":"e-1","time":"2026-03-01T09:26:00.000Z","alarm":"pulse_high",
    "priority":"high","state":"active","value":170,"limit":160,"sensor":"ward3-a","bed":"a","seq":4,"kind":"physiological"}]}'),
  ('incidents/i-1', '{"id":"i-1","kind":"sensor_silent","sensor":"ward3-a","bed":null,"event":null,"since":"2026-03-01T09:27:00.000Z",
    "steps":{"0":"told"},"outcome":null,"ended":null,"by":null}');
