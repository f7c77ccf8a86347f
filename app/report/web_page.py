"""A document as one HTML file that needs nothing else: no script, and no link out."""

from base64 import b64encode
from collections.abc import Mapping
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from . import document as model
from .document import Bitmap, Document, Plot, printable


def as_web_page(document: Document, plots: Mapping[Plot, Bitmap]) -> bytes:
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
    )
    environment.filters |= {"kind": lambda value: type(value).__name__, "address": _address}
    template = (files("heavyspot.resources") / "report.html.j2").read_text(encoding="utf-8")
    page = environment.from_string(template).render(document=document, plots=plots, model=model)
    return page.encode("utf-8")


def _address(bitmap: Bitmap) -> str:
    return f"data:image/{bitmap.kind};base64,{b64encode(bitmap.content).decode()}"
