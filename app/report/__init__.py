"""Reports and certificates, as PDF, HTML and xlsx. Qt is loaded only when one is written."""

from .document import Document, Letterhead
from .field_job import job_certificate, job_report
from .findings import examine
from .formats import write_report
from .part import Part, PartPlane, part_certificate

__all__ = [
    "Document",
    "Letterhead",
    "Part",
    "PartPlane",
    "examine",
    "job_certificate",
    "job_report",
    "part_certificate",
    "write_report",
]
