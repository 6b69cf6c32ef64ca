-- The city's figures for each quarter of an hour. Times are seconds since 1970 UTC; date and minute are local.
CREATE TABLE quarters (
    start         INTEGER PRIMARY KEY,
    date          TEXT NOT NULL,
    minute        INTEGER NOT NULL,
    seconds       INTEGER NOT NULL,
    seconds_empty INTEGER NOT NULL,
    seconds_full  INTEGER NOT NULL,
    lost_requests REAL NOT NULL,
    km            REAL NOT NULL,
    bikes_moved   INTEGER NOT NULL
) STRICT;

-- Today's stock every five minutes: a JSON object of the stations that changed since the row before.
CREATE TABLE stock_today (
    at    INTEGER PRIMARY KEY,
    bikes TEXT NOT NULL
) STRICT;

-- Since when each station has been empty or full.
CREATE TABLE spells (
    station     TEXT PRIMARY KEY,
    empty_since INTEGER,
    full_since  INTEGER
) STRICT, WITHOUT ROWID;
