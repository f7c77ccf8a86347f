"""Files, the command line and the window."""
