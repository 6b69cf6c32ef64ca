-- Why the fallback policy planned this message in place of the chosen one; null if it did not.
ALTER TABLE journal ADD COLUMN fallback TEXT;

-- For a van's event, the first stop of the plan that the van had. What the event means depends on it.
ALTER TABLE journal ADD COLUMN asked_place TEXT;
ALTER TABLE journal ADD COLUMN asked_broken INTEGER;

-- Only the newest rejected messages are kept.
CREATE INDEX journal_rejected ON journal (position) WHERE status = 'rejected';

-- The whole state once a day. Old messages are deleted up to one of these, so that the rest can still be replayed.
CREATE TABLE milestones (
    saved_at       INTEGER PRIMARY KEY,
    after_position INTEGER NOT NULL,
    state          BLOB NOT NULL
) STRICT;
