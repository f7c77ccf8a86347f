"""A document as PDF, with its text as text and its plots as vectors."""

from collections.abc import Sequence
from importlib.metadata import version

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from .document import PAPERS, Document, printable
from .pages import Page
from .paint import DPI


def as_pdf(document: Document, pages: Sequence[Page]) -> bytes:
    head, buffer = document.letterhead, QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(DPI)
    writer.setPageSize(QPageSize(QSizeF(*PAPERS[head.paper]), QPageSize.Unit.Millimeter))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(document.name)
    writer.setAuthor(printable(head.company or head.signer))
    writer.setCreator(f"heavyspot {version('heavyspot')}")
    with QPainter(writer) as painter:
        for number, page in enumerate(pages):
            if number:
                writer.newPage()
            page.paint(painter)
    return bytes(buffer.data().data())
