-- The fines under the city's service rules; null if the city had no rule in that quarter of an hour.
ALTER TABLE quarters ADD COLUMN fines REAL;
