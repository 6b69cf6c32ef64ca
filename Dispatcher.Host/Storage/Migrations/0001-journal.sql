-- Everything that the dispatcher was told, in the order applied. Instants are 100 ns ticks since 1970 UTC.
CREATE TABLE journal (
    position    INTEGER PRIMARY KEY AUTOINCREMENT,
    received_at INTEGER NOT NULL,
    topic       TEXT NOT NULL,
    payload     BLOB NOT NULL,
    message_id  TEXT,
    status      TEXT NOT NULL,
    ack         BLOB NOT NULL
) STRICT;

-- A rejected message may be fixed and sent again under its id.
CREATE UNIQUE INDEX journal_by_message_id ON journal (message_id) WHERE status <> 'rejected';

-- Each change of program, policy, clock, city or demand model, with the state that the messages after it started from.
CREATE TABLE settings (
    id             INTEGER PRIMARY KEY,
    after_position INTEGER NOT NULL,
    changed_at     INTEGER NOT NULL,
    program        TEXT NOT NULL,
    policy         TEXT NOT NULL,
    clock          TEXT NOT NULL,
    city_hash      TEXT NOT NULL,
    city           BLOB NOT NULL,
    state          BLOB NOT NULL
) STRICT;

-- The newest whole state, so that a restart reads only the messages after it.
CREATE TABLE checkpoint (
    id             INTEGER PRIMARY KEY CHECK (id = 1),
    after_position INTEGER NOT NULL,
    state          BLOB NOT NULL
) STRICT;

-- The last plan issued to each van, even to one that has since left the roster.
CREATE TABLE plans (
    van     TEXT PRIMARY KEY,
    version INTEGER NOT NULL,
    plan    BLOB NOT NULL
) STRICT;
