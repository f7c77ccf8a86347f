"""Users' files: run tables and recordings."""

from .recording import Recording, RecordingOptions, read_recording
from .run_table import RunTable, TableOptions, parse_run_table, read_run_table
from .run_table_writer import write_run_table

__all__ = [
    "Recording",
    "RecordingOptions",
    "RunTable",
    "TableOptions",
    "parse_run_table",
    "read_recording",
    "read_run_table",
    "write_run_table",
]
