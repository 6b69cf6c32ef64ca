-- No table changes. From here on, saved states are of version 2. Release 0.1.0 does not check their version, and would
-- drop what it does not know. It does refuse a journal that has had a migration which it lacks.
SELECT 1;
