"""The library: every machine, job and result, in one SQLite file."""

from .catalogue import Entry, find_jobs
from .job_file import import_job_file, read_job_file, write_job_file
from .jobs import keep_job, load_job
from .library import Library, LibraryError
from .records import Dossier, Photo, StoredJob

__all__ = [
    "Dossier",
    "Entry",
    "Library",
    "LibraryError",
    "Photo",
    "StoredJob",
    "find_jobs",
    "import_job_file",
    "keep_job",
    "load_job",
    "read_job_file",
    "write_job_file",
]
