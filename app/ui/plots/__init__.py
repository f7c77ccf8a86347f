"""The plots that the workspaces share."""
