-- A file of version 0.1.0 has these tables, but no record of this script. Times are seconds since 1970 UTC.
CREATE TABLE IF NOT EXISTS accounts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    role TEXT NOT NULL,
    van TEXT,
    hash TEXT NOT NULL,
    created_at INTEGER NOT NULL);

CREATE TABLE IF NOT EXISTS sessions (
    hash TEXT PRIMARY KEY,
    account INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
    expires_at INTEGER NOT NULL);

-- See AccessFile.UserVersion.
PRAGMA user_version = 1;
