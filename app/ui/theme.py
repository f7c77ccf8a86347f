"""The light and dark themes, and icons that follow them."""

from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from string import Template

import qtawesome
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication

RESOURCES = files("heavyspot.resources")


@dataclass(frozen=True)
class Theme:
    name: str
    ground: str
    panel: str
    raised: str
    field: str
    well: str
    """Behind a plot."""
    line: str
    wash: str
    text: str
    muted: str
    faint: str
    accent: str
    action: str
    good: str
    warning: str
    bad: str
    series: tuple[str, ...]

    def colour(self, role: str, alpha: int = 255) -> QColor:
        """The colour of a role, or any colour by its code."""
        return _colour(getattr(self, role, role), alpha)

    def of_series(self, index: int) -> str:
        return self.series[index % len(self.series)]


@cache
def _colour(code: str, alpha: int) -> QColor:
    colour = QColor(code)
    colour.setAlpha(alpha)
    return colour


DARK = Theme(
    name="dark",
    ground="#11161c",
    panel="#181f27",
    raised="#212a34",
    field="#0e1318",
    well="#0e1318",
    line="#2e3945",
    wash="#1b3449",
    text="#e4ebf2",
    muted="#97a5b4",
    faint="#62707f",
    accent="#45b0ff",
    action="#1673c4",
    good="#45cf8f",
    warning="#f3b53f",
    bad="#ff7468",
    series=("#56b9ff", "#ffab4d", "#d893f5", "#4fdbd0", "#f5e36b", "#ff8fae", "#a9c971"),
)
LIGHT = Theme(
    name="light",
    ground="#eef1f5",
    panel="#ffffff",
    raised="#f5f7fa",
    field="#ffffff",
    well="#f5f7fa",
    line="#d3dae2",
    wash="#dcecfb",
    text="#18222d",
    muted="#556372",
    faint="#8e9aa7",
    accent="#0b6fc9",
    action="#0b6fc9",
    good="#13814f",
    warning="#a86400",
    bad="#c62f25",
    series=("#0b6fc9", "#c85f00", "#8e3fb8", "#00857d", "#857200", "#c2356b", "#55791b"),
)


class _Themes(QObject):
    changed = Signal()
    current = DARK


themes = _Themes()


def theme() -> Theme:
    return themes.current


def apply_theme(chosen: Theme) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    if chosen is themes.current and app.styleSheet():
        return
    if not app.styleSheet():
        app.setStyle("Fusion")
    themes.current = chosen
    app.setPalette(_palette(chosen))
    sheet = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
    icons = str(RESOURCES / "icons").replace("\\", "/")
    app.setStyleSheet(sheet.substitute(asdict(chosen), icons=icons))
    for widget in app.allWidgets():
        if isinstance(widget, QAbstractButton) and (name := widget.property("icon_name")):
            set_icon(widget, name, widget.property("icon_role"))
    themes.changed.emit()


def icon(name: str, role: str = "muted") -> QIcon:
    """A Material Design icon."""
    colours = theme()
    return _icon_font().icon(
        f"mdi6.{name}", color=colours.colour(role), color_disabled=colours.faint
    )


@cache
def _icon_font() -> qtawesome.IconicFont:
    """The one font that is used: `qtawesome.icon` would load all twelve."""
    folder = Path(qtawesome.get_fonts_info()[0])
    font, names = (
        next(folder.glob(f"materialdesignicons6*.{ending}")) for ending in ("ttf", "json")
    )
    return qtawesome.IconicFont(("mdi6", font.name, names.name))


def set_icon(button: QAbstractButton, name: str, role: str = "muted") -> None:
    button.setProperty("icon_name", name)
    button.setProperty("icon_role", role)
    button.setIcon(icon(name, role) if name else QIcon())


def logo() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "heavyspot.svg"))


def _palette(colours: Theme) -> QPalette:
    palette, role = QPalette(QColor(colours.raised), QColor(colours.ground)), QPalette.ColorRole
    for roles, colour in [
        ((role.Base,), colours.field),
        ((role.AlternateBase, role.ToolTipBase), colours.raised),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), colours.text),
        ((role.PlaceholderText,), colours.faint),
        ((role.Highlight,), colours.action),
        ((role.HighlightedText,), "#ffffff"),
        ((role.Link,), colours.accent),
    ]:
        for each in roles:
            palette.setColor(each, QColor(colour))
    return palette
