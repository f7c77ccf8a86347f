"""A job's photos: adding, captioning, viewing and removing them."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QImage, QImageReader, QPainter, QPixmap
from PySide6.QtWidgets import QDialog, QLabel, QListWidget, QListWidgetItem, QWidget

from ....core.errors import InputError
from ...files.grid import tidy
from ...store.records import MOST_PHOTOS, Photo
from ..background import Background
from ..file_dialogs import FileDialogs
from ..widgets import Button, card, column, label

_LONGEST_SIDE = 2000
"""In pixels: enough for a full page of a report, at a tenth of a camera's bytes."""
_KEEP_SHAPE, _SMOOTH = (
    Qt.AspectRatioMode.KeepAspectRatio,
    Qt.TransformationMode.SmoothTransformation,
)


def read_photo(path: Path) -> Photo:
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    if max(reader.size().width(), reader.size().height()) > _LONGEST_SIDE:
        reader.setScaledSize(reader.size().scaled(_LONGEST_SIDE, _LONGEST_SIDE, _KEEP_SHAPE))
    if (image := reader.read()).isNull():
        raise InputError(
            f"{path}: it is no picture that can be read ({reader.errorString().lower()}). Use a "
            "JPEG or PNG."
        )
    # JPEG has no transparency, and would show it black.
    opaque = QImage(image.size(), QImage.Format.Format_RGB32)
    opaque.fill(Qt.GlobalColor.white)
    with QPainter(opaque) as painter:
        painter.drawImage(0, 0, image)
    file = QBuffer()
    opaque.save(file, "JPEG", 88)  # pyright: ignore[reportCallIssue, reportArgumentType]
    return Photo(tidy(path.stem), bytes(file.data().data()))


class PhotoStrip(QWidget):
    refused = Signal(str)

    def __init__(self, dialogs: FileDialogs, photos: tuple[Photo, ...]) -> None:
        super().__init__()
        self._dialogs, self._reader = dialogs, Background(self)
        self._contents: list[bytes] = []
        self.list = QListWidget()
        self.list.setViewMode(QListWidget.ViewMode.IconMode)
        self.list.setIconSize(QSize(112, 84))
        self.list.setAccessibleName("Photos")
        self.list.setGridSize(QSize(126, 112))
        self.list.setMovement(QListWidget.Movement.Static)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setEditTriggers(
            QListWidget.EditTrigger.EditKeyPressed | QListWidget.EditTrigger.SelectedClicked
        )
        self.list.itemActivated.connect(self._view)
        self._hint = label(role="small", wrap=True)
        self.add = Button("Add…", self._add, "flat", "image-plus")
        self.remove = Button("Remove", self._remove, "flat", "close")
        self.setLayout(
            column(card("Photos", self.list, self._hint, beside=[self.add, self.remove]))
        )
        for photo in photos:
            self._append(photo)
        self._show_state()

    @property
    def photos(self) -> tuple[Photo, ...]:
        return tuple(
            Photo(tidy(self.list.item(n).text()), content)
            for n, content in enumerate(self._contents)
        )

    def _add(self) -> None:
        if path := self._dialogs.to_open(
            "Add a photo", ["Pictures (*.jpg *.jpeg *.png *.bmp *.webp)", "All files (*)"]
        ):
            self._reader.start(
                "Reading",
                lambda: read_photo(path),
                self._append,
                lambda error: self.refused.emit(str(error)),
            )

    def _append(self, photo: Photo) -> None:
        item = QListWidgetItem(QIcon(_picture(photo.content, QSize(224, 168))), photo.caption)
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
        self._contents.append(photo.content)
        self.list.addItem(item)
        self.list.setCurrentItem(item)
        self._show_state()

    def _remove(self) -> None:
        index = max(0, self.list.currentRow())
        self.list.takeItem(index)
        del self._contents[index]
        self._show_state()

    def _view(self, item: QListWidgetItem) -> None:
        dialog, picture = QDialog(self), QLabel()
        picture.setPixmap(_picture(self._contents[self.list.row(item)], QSize(1100, 620)))
        dialog.setWindowTitle(item.text())
        dialog.setLayout(column(picture))
        dialog.exec()
        dialog.deleteLater()

    def _show_state(self) -> None:
        self.add.setEnabled(len(self._contents) < MOST_PHOTOS)
        self.remove.setEnabled(bool(self._contents))
        self._hint.setText(
            "Double-click to view; F2 changes the caption."
            if self._contents
            else "A photo of the mark and the pickups lets you set up alike next time."
        )


def _picture(content: bytes, size: QSize) -> QPixmap:
    image = QImage.fromData(content)
    return (
        QPixmap() if image.isNull() else QPixmap.fromImage(image.scaled(size, _KEEP_SHAPE, _SMOOTH))
    )
