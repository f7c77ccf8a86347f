"""The files of active balancing: scenarios, coefficient tables and exported runs."""

from .table import read_table, write_table

__all__ = ["read_table", "write_table"]
