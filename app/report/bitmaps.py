"""Logos and photos, brought to a size and a format that every report can hold."""

from functools import lru_cache
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt
from PySide6.QtGui import QImage, QImageReader

from ...core.errors import InputError
from ..files.disk import read_bytes
from .document import Bitmap

MOST_BYTES, MOST_PIXELS = 50_000_000, 64_000_000
_LOGO_SIDE, _PHOTO_SIDE = 800, 1400
_FORMATS = (b"png", b"jpeg", b"svg", b"bmp", b"gif", b"webp", b"tiff")


def read_logo(path: Path) -> Bitmap:
    try:
        return encoded(_decoded(read_bytes(path, MOST_BYTES + 1), _LOGO_SIDE), "png")
    except InputError as error:
        raise error.at(str(path)) from None


def stored_logo(content: bytes) -> Bitmap | None:
    """The content of one that `read_logo` gave. None if it has not survived."""
    image = QImage.fromData(content, "png")  # pyright: ignore[reportArgumentType]
    return None if image.isNull() else Bitmap(content, "png", image.width(), image.height())


@lru_cache(maxsize=32)  # a preview asks again at every change
def as_photo(content: bytes) -> Bitmap:
    image = _decoded(content, _PHOTO_SIDE)
    return encoded(image, "png" if image.hasAlphaChannel() else "jpeg")


def encoded(image: QImage, kind: str) -> Bitmap:
    buffer = QBuffer()
    image.save(buffer, kind, 85 if kind == "jpeg" else -1)  # pyright: ignore[reportCallIssue, reportArgumentType]
    return Bitmap(bytes(buffer.data().data()), kind, image.width(), image.height())


def _decoded(content: bytes, side: int) -> QImage:
    """Upright, and no longer than `side` pixels."""
    if len(content) > MOST_BYTES:
        raise InputError(f"it is larger than {MOST_BYTES // 10**6} MB. Save a smaller copy.")
    buffer = QBuffer()
    buffer.setData(QByteArray(content))
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)
    kind = bytes(reader.format().data())
    unreadable = InputError("this is no picture, or it is damaged. Choose a PNG, JPEG or SVG file.")
    if kind not in _FORMATS or (size := reader.size()).isEmpty():
        raise unreadable
    if kind != b"svg" and size.width() * size.height() > MOST_PIXELS:
        raise InputError(f"it has over {MOST_PIXELS // 10**6} million pixels. Save a smaller copy.")
    if kind == b"svg" or max(size.width(), size.height()) > side:
        size.scale(side, side, Qt.AspectRatioMode.KeepAspectRatio)
        reader.setScaledSize(size.expandedTo(QSize(1, 1)))
    if (image := reader.read()).isNull():
        raise unreadable
    return image
