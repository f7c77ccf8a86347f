import os
import random
import subprocess
import sys

import pytest

from heavyspot.app.store.job_file import write_job_file
from heavyspot.app.store.records import Dossier, Photo, Progress, StoredJob
from support import TWO_PLANES, answer_of, at, codes_in, command, job_of, refusal_of
from support.reports import CHECKED, FORMATS, pages_in, png, text_in

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture
def table(tmp_path):
    (tmp_path / "fan.csv").write_text(TWO_PLANES)
    return tmp_path / "fan.csv"


def test_a_bare_run_table_becomes_a_pdf_with_no_display(table, tmp_path):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    done = subprocess.run(
        [sys.executable, "-m", "heavyspot.app", "report", table, "-o", tmp_path / "r.pdf"],
        env={key: value for key, value in os.environ.items() if key not in unset},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "Verdict: Not verified." in done.stdout
    assert "Left 2.95 g at 50.2°" in text_in(tmp_path / "r.pdf")


def test_neither_help_nor_the_python_interface_loads_qt():
    code = "import sys, heavyspot.app.cli.report; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("kind", FORMATS)
def test_the_flags_of_solve_and_the_details_reach_the_report(table, tmp_path, kind):
    table.write_text(CHECKED)
    (picture := tmp_path / "hub.png").write_bytes(png())
    details = {
        "title": "T1",
        "customer": "C1",
        "site": "S1",
        "machine": "M1",
        "notes": "N1",
        "company": "O1",
    }
    details |= {"address": "A1", "signer": "G1", "date": "2026-03-12"}
    answer = answer_of(
        *("report", table, "-o", output := tmp_path / f"r.{kind}"),
        *(f"--{name}={value}" for name, value in details.items()),
        *("--logo", picture, "--photo", picture, "--limit", 1.8, "--method", "min-max"),
        *("--grade", 6.3, "--rotor-mass", 150, "--rpm", 1500, "--radius", 250),
    )
    assert answer == {"file": str(output), "verdict": "Passed", "warnings": []}
    text = text_in(output)
    # 150 kg at 1500 rpm and G 6.3 is allowed 6016 g·mm.
    assert [
        word for word in (*details.values(), "hub", "min-max", "3008") if word not in text
    ] == []


def test_a_job_with_no_answer_yet_has_a_certificate_that_says_so(table, tmp_path):
    table.write_text(TWO_PLANES.partition("Trial 2")[0])
    answer = answer_of("report", table, "-o", tmp_path / "r.pdf", "--certificate")
    assert codes_in(answer) == ["no-answer"]
    [page] = pages_in(tmp_path / "r.pdf")
    assert "No correction yet No run has a trial weight in Right" in page


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["-o", "r.docx"], "r.docx: a report's name must end in .pdf, .html or .xlsx"),
        (["-o", "none/r.pdf"], "r.pdf: it cannot be written"),
        (["-o", "r.pdf", "--logo", "fan.csv"], "fan.csv: this is no picture"),
        (["-o", "r.pdf", "--photo", "gone.png"], "gone.png: there is no such file"),
        (["-o", "r.pdf", "--logo", "huge.png"], "huge.png: it has over 64 million pixels"),
        (["-o", "r.pdf", "--limit", "1,2,3"], "fan.csv: --limit gives 3 limits for 2 points"),
        (["-o", "r.pdf", "--grade", "6.3"], "See --rotor-mass, --rpm and --radius"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(table, monkeypatch, arguments, words):
    monkeypatch.chdir(table.parent)
    (table.parent / "huge.png").write_bytes(png(30_000, 30_000, rows=1))
    assert words in refusal_of("report", "fan.csv", *arguments)
    assert sorted(path.name for path in table.parent.iterdir()) == ["fan.csv", "huge.png"]


def test_a_report_never_replaces_its_own_job(table):
    workbook = table.rename(table.with_suffix(".xlsx"))
    assert "replace the job itself" in refusal_of("report", workbook, "-o", workbook)
    assert workbook.read_text() == TWO_PLANES


def test_a_logo_damaged_at_random_is_used_or_refused(table, tmp_path):
    chance, statuses = random.Random(1), set()
    svg = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="4"/></svg>'
    table.write_text(TWO_PLANES.partition("Trial 1")[0])
    for _ in range(24):
        content = bytearray(chance.choice([png(), svg]))
        content[chance.randrange(len(content))] = chance.choice(b"09 \0\xff")
        (logo := tmp_path / "logo").write_bytes(content)
        result = command("report", table, "-o", tmp_path / "r.pdf", "--logo", logo)
        assert result.exit_code == 0 or f"{logo}: " in result.stderr
        statuses.add(result.exit_code)
    assert statuses == {0, 2}


def test_an_exported_job_brings_its_details_and_the_weights_that_were_chosen(tmp_path):
    dossier = Dossier("Fan 2", "Kiln", "Mill", notes="Cleaned", photos=(Photo("The hub", png()),))
    chosen = Progress(weights=(at(0.003, 50), at(0.003, 280)))
    write_job_file(StoredJob(job_of(TWO_PLANES), dossier, chosen), job := tmp_path / "a.heavyspot")
    answer_of("report", job, "-o", output := tmp_path / "r.html", "--site", "Quarry")
    text = text_in(output)
    assert "Customer Mill Site Quarry Machine Fan 2" in text
    assert all(words in text for words in ("Cleaned", "The hub", "3.00 g at 280.0°"))
    assert "own conventions" in refusal_of("report", job, "-o", output, "--phase", "lead")
