"""File endings that must be known before their reader is loaded."""

EXPORTED_JOB = ".heavyspot"
