"""From a document to a file, in the format that its ending names."""

from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError, Notice
from ..files.disk import write_bytes
from .document import Document

if TYPE_CHECKING:
    from .paint import Drawings

KINDS = {"pdf": "PDF", "html": "Web page", "xlsx": "Spreadsheet"}


def write_report(document: Document, path: str | Path) -> tuple[Notice, ...]:
    """As PDF, HTML or xlsx, by the ending. Call it from the main thread; it needs no display."""
    from .drawing import draw_plots, start_qt

    kind_of(path := Path(path))
    start_qt()
    return write_drawn(document, draw_plots(document), path)


def kind_of(path: Path) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if (kind := "html" if kind == "htm" else kind) not in KINDS:
        raise InputError(f"{path}: a report's name must end in .pdf, .html or .xlsx.")
    return kind


def write_drawn(document: Document, drawings: "Drawings", path: Path) -> tuple[Notice, ...]:
    """The slow part of `write_report`, which any thread may do."""
    from .paint import as_bitmap, missing_letters

    kind, missing = kind_of(path), ""
    if kind == "pdf":
        from .pages import typeset
        from .pdf import as_pdf

        pages = typeset(document, drawings)
        missing = missing_letters(item for page in pages for item in page.body)
        content = as_pdf(document, pages)
    else:
        if kind == "html":
            from .web_page import as_web_page as encode
        else:
            from .workbook import as_report_workbook as encode
        content = encode(document, {plot: as_bitmap(each) for plot, each in drawings.items()})
    write_bytes(path, content)
    message = (
        f"No installed font has the letters {missing[:12]}, so the PDF shows boxes for them. "
        "Install a font for that script, or write the report as HTML."
    )
    return (Notice("letters-missing", message),) if missing else ()
