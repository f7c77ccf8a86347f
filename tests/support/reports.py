"""Jobs to report on, and the three formats read back."""

import io
import zlib
from dataclasses import replace
from html.parser import HTMLParser
from struct import pack

import numpy as np
from openpyxl import load_workbook
from pypdf import PdfReader

from heavyspot.core.balancing import Condition, Job, Plane, Run, Sensor, Vibration
from heavyspot.core.balancing.grades import Tolerance
from heavyspot.core.units import Unit
from support import TWO_PLANES
from support.machines import random_machine

CHECKED = TWO_PLANES + "Check 1,2.95@50.2,2.84@278.1,0.42@20,0.61@135\n"
FORMATS = ["pdf", "html", "xlsx"]


def large_job(long_names=False, planes=4, sensors=6, conditions=4):
    """Balanced and checked, with limits and a grade."""
    tail = " of the low-pressure turbine, generator side, behind the inspection cover" * long_names
    job = Job(
        tuple(Plane(f"Plane {k + 1}{tail}", radius=0.4) for k in range(planes)),
        tuple(Sensor(f"Bearing {k + 1}{tail}", Unit("um", "pp")) for k in range(sensors)),
        tuple(Condition(f"{rpm} rpm", rpm) for rpm in range(1200, 1200 + 600 * conditions, 600)),
        name=f"Unit 2{tail * 2}",
        rotor_mass=2400,
        tolerance=Tolerance(2.5),
    )
    machine = random_machine(np.random.default_rng(5), planes, len(job.points), 0.08)
    machine.initial, machine.coefficients = machine.initial / 600, machine.coefficients / 9000
    names = ["Initial", *(f"Trial {k + 1}{tail}" for k in range(planes)), "Check 1"]
    runs = tuple(
        Run(
            name,
            {p.name: complex(w) for p, w in zip(job.planes, weights, strict=True) if w},
            dict(zip(job.points, map(Vibration, machine.read(weights, 0.01)), strict=True)),
        )
        for name, weights in zip(names, [*machine.trials(), machine.correction], strict=True)
    )
    return replace(job, runs=runs, limits=dict.fromkeys(job.points, 12.5e-6))


def png(width=40, height=20, rows=None):
    """A grey picture. With `rows`, it holds fewer than it says."""

    def chunk(kind, data):
        return pack(">I", len(data)) + kind + data + pack(">I", zlib.crc32(kind + data))

    pixels = zlib.compress((b"\0" + b"\x80" * width) * (rows or height))
    head = pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", head) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    )


class WebPage(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.lasttag not in ("style", "title"):
            self.texts.append(data)


def pages_in(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def cells_in(path):
    book = load_workbook(io.BytesIO(path.read_bytes()))
    return [c for sheet in book for row in sheet.iter_rows() for c in row if c.value is not None]


def text_in(path):
    """With single spaces."""
    if path.suffix == ".pdf":
        return " ".join(pages_in(path))
    parts = WebPage(path).texts if path.suffix == ".html" else (c.value for c in cells_in(path))
    return " ".join(" ".join(map(str, parts)).split())
