"""The Library workspace, and the dialogs that bring a job and the library together."""
