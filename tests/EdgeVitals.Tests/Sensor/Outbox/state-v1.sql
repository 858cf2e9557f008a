-- A state database of schema version 1. Every later release must open it, so it is never edited.
CREATE TABLE messages (seq INTEGER PRIMARY KEY AUTOINCREMENT, routine INTEGER NOT NULL, topic TEXT NOT NULL, payload TEXT NOT NULL);
CREATE INDEX sending_order ON messages (routine, seq);
CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL);
PRAGMA user_version = 1;
INSERT INTO messages VALUES (3, 0, 'edgevitals/ward3-a/beds/main/events', '{"schema":1,"id":"e-41","sensor":"ward3-a","bed":"main","seq":41,"time":"2026-03-01T09:00:00.000Z","alarm":"pulse_high","kind":"physiological","priority":"high","state":"active","value":142,"limit":131}');
INSERT INTO state VALUES
  ('beds/main/alarms', '{"version":1,"seq":41,"standing":[' || (SELECT payload FROM messages) || ']}'),
  ('beds/main/stay', '{"version":1,"patient":"4711","paused_until":"2026-03-01T09:30:03.000Z","pause_seconds":600}'),
  ('beds/main/commands', '{"version":1,"commands":[{"fingerprint":"fac1","reply":{"id":"7","ok":true}}]}'),
  ('beds/main/learnt', '{"version":1,"red":0.4,"green":1,"blue":0.7,"cell_gains":[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]}');
