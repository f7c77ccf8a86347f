"""Example jobs and icons."""
