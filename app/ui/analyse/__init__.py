"""The Analyse workspace: what the signals show, live or from a file."""
