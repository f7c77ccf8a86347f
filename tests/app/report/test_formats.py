"""Each format is read back by a library that had no part in writing it, or as a user would."""

import random
import re
import zipfile
from dataclasses import replace
from datetime import date, datetime

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage

from heavyspot.app.report import (
    Letterhead,
    Part,
    PartPlane,
    examine,
    job_certificate,
    job_report,
    part_certificate,
    write_report,
)
from heavyspot.app.report.bitmaps import stored_logo
from heavyspot.app.report.drawing import draw_plots
from heavyspot.app.report.pages import typeset
from heavyspot.app.report.paint import Text, as_bitmap, width_of
from heavyspot.app.store.records import Dossier, Photo
from heavyspot.core.angles import Rotation
from heavyspot.core.balancing.tolerance import Verdict
from support import TWO_PLANES, at, job_of
from support.reports import CHECKED, FORMATS, WebPage, cells_in, large_job, pages_in, png, text_in

ODD = Dossier(
    machine="<b>Fan</b> & {{ 7*7 }}",
    site="Цех №3, Øresund",
    customer='=HYPERLINK("a")',
    day=date(2026, 3, 12),
    notes="<script>x</script>\n@fitted\x07off",
    photos=(Photo("-2+3 <i>", png()),),
)
HEAD = Letterhead("+Company", "<br>Street", "=Signer", stored_logo(png()))
PART = Part(
    "Armature <80>",
    "=A-417",
    (
        PartPlane("Left", at(61e-6, 40), at(3.1e-6, 200), 8.2e-6),
        PartPlane("Right", at(44e-6, 250), at(7.7e-6, 10), 6.8e-6),
    ),
    Verdict.FAIL,
    datetime(2026, 3, 12, 9, 30),
    simulated=True,
)


@pytest.mark.parametrize("kind", ["pdf", "html"])
def test_the_published_answer_and_every_run_can_be_read(written, kind):
    text = text_in(written(job_report(examine(job_of(TWO_PLANES))), kind))
    for words in ("Left 2.95 g at 50.2°", "Right 2.84 g at 278.1°", "Trial 2 none 2.50 g at 0.0°"):
        assert words in text
    assert "Bearing 2 mm/s 13.5 at 296.0° 9.20 at 347.0° 12.0 at 292.0°" in text


def test_the_workbook_has_the_published_answer_as_numbers(written):
    cells = cells_in(written(job_report(examine(job_of(TWO_PLANES))), "xlsx"))
    heading = next(cell for cell in cells if cell.value == "Correction [g]")
    answer = [heading.offset(plane, part).value for plane in (1, 2) for part in (0, 1)]
    assert answer == pytest.approx([2.95138, 50.19, 2.84414, 278.12], rel=1e-4)
    texts = [cell.value for cell in cells if isinstance(cell.value, str)]
    assert [text for text in texts if text.replace(".", "").isdigit()] == []


@pytest.mark.parametrize("kind", FORMATS)
def test_users_text_stays_as_typed(written, kind):
    job = replace(
        job_of(CHECKED.replace("Left", "=1+1").replace("Trial 1", "<u>Trial")), name="#N/A"
    )
    path = written(job_report(examine(job), ODD, HEAD), kind)
    text = text_in(path)
    typed = (ODD.machine, ODD.site, ODD.customer, HEAD.company, HEAD.address, HEAD.signer)
    for words in (*typed, "=1+1", "<u>Trial", "#N/A", "<script>x</script> @fitted off", "-2+3 <i>"):
        assert words in text
    if kind == "xlsx":
        assert {cell.data_type for cell in cells_in(path)} == {"s", "n"}
    if kind == "html":
        assert not {"b", "i", "u", "br", "script"} & {tag for tag, _ in WebPage(path).tags}


def test_each_format_holds_the_plots_the_logo_and_the_photo(written):
    document = job_report(examine(job_of(CHECKED)), ODD, HEAD)
    titles = [plot.title for plot in document.plots]
    assert titles == ["Left", "Right", "Before", "After", "After, enlarged"]
    tags = WebPage(written(document, "html")).tags
    links = [value for _, given in tags for key, value in given.items() if key in ("src", "href")]
    assert [link[:11] for link in links] == ["data:image/"] * 7
    with zipfile.ZipFile(written(document, "xlsx")) as book:
        assert sum(name.startswith("xl/media/") for name in book.namelist()) == 7
    pdf = written(document)
    assert sum(len(page.images) for page in PdfReader(pdf).pages) == 2
    assert text_in(pdf).count("330°") >= 4


@pytest.mark.parametrize(("rotation", "side"), [("clockwise", -1), ("anticlockwise", 1)])
def test_a_weight_at_90_degrees_is_drawn_a_quarter_turn_against_rotation(qapp, rotation, side):
    job = job_of("Run,Fan [g],B [mm/s]\nInitial,,4@0\nTrial,2@90,2@0")
    turning = Rotation(rotation)
    job = replace(job, conventions=replace(job.conventions, rotation=turning))
    drawing = next(iter(draw_plots(job_report(examine(job))).values()))
    image = QImage.fromData(as_bitmap(drawing, 1).content)
    row = [image.pixelColor(x, image.height() // 2 + 3).name() for x in range(image.width())]
    assert (row.index("#0b6fc9") - image.width() / 2) * side > 50


@pytest.mark.parametrize("kind", FORMATS)
def test_simulated_data_is_marked_on_every_page_and_sheet(written, kind):
    job = job_of(CHECKED)
    assert "SIMULATED" not in text_in(written(job_certificate(examine(job)), kind))
    path = written(job_report(examine(replace(job, simulated=0))), kind)
    if kind == "pdf":
        assert all("SIMULATED DATA" in page for page in pages_in(path))
    elif kind == "xlsx":
        assert all("SIMULATED DATA" in cell.parent["A1"].value for cell in cells_in(path))
    else:
        assert text_in(path).startswith("SIMULATED DATA")


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_no_text_leaves_the_page_or_meets_another_in_a_large_job_with_long_names(qapp, paper):
    dossier = Dossier("M" * 120, "long site " * 12, notes="word " * 3000 + "x" * 400)
    document = job_report(examine(large_job(True)), dossier, Letterhead("W" * 120, paper=paper))
    pages = typeset(document, draw_plots(document))
    for page in pages:
        texts = sorted((t for t in page.body if isinstance(t, Text)), key=lambda t: (t.y, t.x))
        ends = [t.x + width_of(t.text.rstrip(), t.style) for t in texts]
        assert min(t.x for t in texts) >= 0
        assert max(ends) <= page.width - 103
        assert texts[-1].y <= page.height - 116
        for one, end, other in zip(texts, ends, texts[1:], strict=False):
            assert other.y > one.y or other.x >= end
    words = " ".join(t.text for page in pages for t in page.body if isinstance(t, Text)).split()
    assert words.count("word") == 3000


def test_all_144_readings_of_four_planes_by_24_points_are_in_the_pdf(written):
    job = large_job()
    pages = pages_in(written(job_report(examine(job))))
    text, sense = " ".join(pages), job.conventions.of_readings
    for run in job.runs:
        for point, reading in run.readings.items():
            assert sense.text(reading.vector, job.unit_at(point)).replace(" µm pp", "") in text
    # Wherever the fonts make the table break, each page has its headings.
    with_rows = [page for page in pages if re.search(r"rpm µm pp [1-9]", page)]
    assert with_rows
    assert all(re.search("Point Unit (Initial|Trial|Check)", page) for page in with_rows)
    assert pages[-1].endswith(f"Page {len(pages)} of {len(pages)}")


def test_a_certificate_is_one_page_however_large_the_job(written):
    document = job_certificate(
        examine(large_job(True, planes=12)), ODD, replace(HEAD, paper="letter")
    )
    [page] = pages_in(path := written(document))
    assert "The worst 6 of 24 points" in page
    assert "Plane 12" in page
    assert list(map(round, PdfReader(path).pages[0].mediabox)) == [0, 0, 612, 792]


@pytest.mark.parametrize("kind", FORMATS)
def test_a_parts_certificate_names_the_plane_that_fails(written, kind):
    path = written(part_certificate(PART, HEAD), kind)
    text = text_in(path)
    for words in ("Failed", "permissible in Right.", "=A-417", "Armature <80>", "SIMULATED"):
        assert words in text
    if kind != "xlsx":
        assert "Right 44.0 g·mm at 250.0° 7.70 g·mm at 10.0° 6.80 g·mm fail" in text
    if kind == "pdf":
        assert len(pages_in(path)) == 1


def test_letters_that_no_font_has_are_reported(qapp, tmp_path):
    document = job_certificate(examine(job_of(CHECKED)), Dossier(site="\U00030000"))
    [warning] = write_report(document, tmp_path / "r.pdf")
    assert (warning.code, "\U00030000" in warning.message) == ("letters-missing", True)


@pytest.mark.parametrize("seed", range(3))
def test_any_text_gives_a_file_that_can_be_read(written, seed):
    chance = random.Random(seed)
    pieces = [*"\0\t\n\r\x1b<>&\"'=%{}\u202e\ufffe\ud800😀 ", "é" * 90, "مصنع", "]]>", "a b"]
    site, notes, name, company = ("".join(chance.choices(pieces, k=40)) for _ in range(4))
    document = job_certificate(
        examine(replace(job_of(CHECKED), name=name)),
        Dossier(site=site, notes=notes),
        Letterhead(company, site, name),
    )
    for kind in FORMATS:
        assert "Weights fitted" in text_in(written(document, kind))
