"""The files of active balancing: scenarios, coefficient tables and exported runs."""
