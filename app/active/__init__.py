"""An active run-up as the command line and the window both give it. No Qt."""
