"""The library: every machine, job and result, in one SQLite file."""
