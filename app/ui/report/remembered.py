"""The letterhead, kept in the settings from one report to the next."""

from PySide6.QtCore import QByteArray, QSettings

from ...report.bitmaps import stored_logo
from ...report.document import PAPERS, Letterhead

_TEXTS = ("company", "address", "signer", "paper")


def remembered_letterhead(settings: QSettings) -> Letterhead:
    company, address, signer, paper = (str(settings.value(f"report/{k}", "")) for k in _TEXTS)
    content = settings.value("report/logo")
    logo = stored_logo(bytes(content.data())) if isinstance(content, QByteArray) else None
    return Letterhead(company, address, signer, logo, paper if paper in PAPERS else "a4")


def remember_letterhead(settings: QSettings, letterhead: Letterhead) -> None:
    """The logo itself is kept, so that it does not matter what becomes of its file."""
    for key in _TEXTS:
        settings.setValue(f"report/{key}", getattr(letterhead, key))
    settings.setValue(
        "report/logo", QByteArray(letterhead.logo.content if letterhead.logo else b"")
    )
