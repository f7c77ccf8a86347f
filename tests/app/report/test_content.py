"""What a report may claim, for each state that a job can be in."""

from dataclasses import replace

import pytest

from heavyspot.app.files import read_run_table
from heavyspot.app.report import examine, job_certificate, job_report
from heavyspot.app.report.document import Table
from heavyspot.app.report.findings import Intent
from heavyspot.app.report.verdict import verdict_of
from heavyspot.app.store.records import Dossier, Photo
from heavyspot.core.angles import Conventions, WeightAngles
from heavyspot.core.balancing import Condition
from heavyspot.core.balancing.fitting import Fitting, even_positions
from heavyspot.core.balancing.grades import Tolerance
from support import SHARED, TWO_PLANES, at, job_of, needs_shared
from support.reports import CHECKED, text_in

# 1 g at 0° takes off 1 mm/s, so the check run leaves 0.5 g, which is 50 g·mm at 100 mm.
FAN = "Run,Fan [g],Bearing [mm/s]\nInitial,,10@0\nTrial,5@0,5@0\nCheck,9.5@0,0.5@0\n"


def judged(text=FAN, limit=None, allowed=None, radius=0.1):
    """G 1 at 9549.3 rpm allows 1 g·mm for each kg."""
    job = job_of(text)
    return replace(
        job,
        planes=tuple(replace(plane, radius=radius) for plane in job.planes),
        limits=dict.fromkeys(job.points, limit / 1000) if limit else {},
        tolerance=allowed and Tolerance(1.0, 9549.3),
        rotor_mass=allowed,
    )


def rows_of(document, title):
    [section] = [section for section in document.sections if section.title.startswith(title)]
    table = next(block for block in section.blocks if isinstance(block, Table))
    return [dict(zip(table.headings, map(str, row), strict=True)) for row in table.rows]


@pytest.mark.parametrize(
    ("job", "headline"),
    [
        (judged(limit=1), "Passed"),
        (judged(allowed=100), "Passed"),
        (judged(limit=0.4, allowed=100), "Failed"),
        (judged(limit=1, allowed=20), "Failed"),
        (judged(limit=1, allowed=50), "Too close to call"),
        (judged(limit=1, allowed=100, radius=None), "Not fully judged"),
        (judged(CHECKED.replace(",0.61@135", ","), limit=1), "Not fully judged"),
        (judged(), "Measured, with no tolerance set"),
        (judged(FAN.replace("9.5@0,0.5@0", "9@180,19@0")), "Vibration not reduced"),
        (judged(FAN.replace("9.5@0,0.5@0", "30@90,0.5@0"), limit=1, allowed=1e5), "In doubt"),
        (judged(TWO_PLANES, limit=9, allowed=1e5), "Not verified"),
        (judged(FAN + "Trial 2,4@0,6@0", limit=9), "Not verified"),
        (judged(FAN.partition("Trial")[0], limit=99), "No correction yet"),
        (replace(judged(), runs=()), "No correction yet"),
    ],
)
def test_the_verdict(job, headline):
    findings = examine(job)
    assert verdict_of(findings).headline == headline
    for compose in (job_report, job_certificate):
        assert verdict_of(findings) in compose(findings).sections[0].blocks


def test_a_check_run_that_is_left_out_or_at_another_speed_earns_no_pass():
    job = judged(limit=1)
    left_out = replace(job, runs=(*job.runs[:2], replace(job.runs[2], used=False)))
    assert verdict_of(examine(left_out)).headline == "Not verified"
    runs = [
        replace(run, readings={p: replace(v, rpm=rpm) for p, v in run.readings.items()})
        for run, rpm in zip(job.runs, (1500, 1500, 900), strict=True)
    ]
    assert verdict_of(examine(replace(job, runs=tuple(runs)))).headline == "In doubt"


def test_the_residual_unbalance_and_the_reduction_are_those_worked_by_hand():
    document = job_report(examine(judged(limit=1, allowed=100)))
    [plane], [point] = rows_of(document, "Residual unbalance"), rows_of(document, "Vibration")
    assert (plane["Residual"], plane["Permissible"]) == ("50.0 g·mm", "100 g·mm")
    assert (point["After"], point["Reduction"]) == ("0.500 mm/s at 0.0°", "95 %")
    assert rows_of(document, "Weights fitted")[0]["Weight"] == "9.50 g at 0.0°"


def test_without_a_check_run_nothing_is_said_to_pass_or_to_be_measured_after(written):
    text = text_in(written(job_report(examine(judged(TWO_PLANES, limit=1, allowed=100))), "html"))
    assert "predicted, not measured" in text
    assert not {"After", "pass", "Passed"} & set(text.replace("will pass", "").split())


def test_weights_that_the_user_chose_are_reported_beside_the_optimum():
    job = job_of(FAN.partition("Check")[0])
    planned = job_of(FAN)
    planned = replace(planned, runs=(*job.runs, replace(planned.runs[2], readings={})))
    for findings in (examine(job, Intent((at(0.0095, 0),))), examine(planned)):
        document = job_report(findings)
        assert rows_of(document, "Correction to fit")[0]["Correction"] == "9.50 g at 0.0°"
        assert rows_of(document, "Correction calculated")[0]["Correction"] == "10.0 g at 0.0°"
        assert rows_of(document, "Vibration")[0]["Predicted"] == "0.500 mm/s at 0.0°"


def test_a_weight_between_blades_is_given_as_the_published_pieces():
    job = job_of("Run,Fan [g],Bearing [mm/s]\nInitial,,10@0\nTrial,25@35,5@0")
    job = replace(job, planes=(replace(job.planes[0], fitting=Fitting(even_positions(12))),))
    pieces = rows_of(job_report(examine(job)), "Correction to fit")
    assert [(row["Add"], row["Position"]) for row in pieces] == [
        ("42.3 g at 30.0°", "2"),
        ("8.72 g at 60.0°", "3"),
    ]
    removed = rows_of(job_report(examine(job, Intent(removing=True))), "Correction to fit")
    assert removed[0]["Remove"] == "42.3 g at 210.0°"


def test_angles_are_counted_as_the_job_counts_them():
    job = replace(job_of(TWO_PLANES), conventions=Conventions(weight_angles=WeightAngles.WITH))
    assert rows_of(job_report(examine(job)), "Correction")[0]["Correction"] == "2.95 g at 309.8°"


def test_amplitudes_alone_are_given_no_angle():
    # |4 + w| for a trial weight of 3 at 0°, 90° and 180°.
    job = job_of("Run,Fan [g],B [mm/s]\nInitial,,4\nT 1,3@0,7\nT 2,3@90,5\nT 3,3@180,1")
    document = job_report(examine(job))
    assert rows_of(document, "Correction")[0]["Correction"] == "4.00 g at 180.0°"
    assert rows_of(document, "Vibration")[0]["Before"] == "4.00 mm/s"
    assert [plot.sense for plot in document.plots if plot.title == "Before"] == [None]


def test_unlike_quantities_get_plots_of_their_own():
    job = job_of(CHECKED.replace("Bearing 2 [mm/s]", "Probe [um]"))
    job = replace(job, conditions=(Condition("", 1500),))
    before = [plot for plot in job_report(examine(job)).plots if plot.title == "Before"]
    assert [(plot.unit, len(plot.arrows)) for plot in before] == [("mm/s", 1), ("µm", 1)]


def test_a_damaged_photo_does_not_cost_the_report(written):
    dossier = Dossier(photos=(Photo("The hub", b"\x89PNG nothing"),))
    text = text_in(written(job_report(examine(job_of(FAN)), dossier), "html"))
    assert "Photo 1 cannot be shown. The hub" in text


@needs_shared
def test_every_published_case_has_a_report_with_all_its_warnings():
    cases = sorted((SHARED / "cases").glob("*.csv"))
    assert len(cases) > 10
    for case in cases:
        findings = examine(read_run_table(case).job)
        blocks = [block for section in job_report(findings).sections for block in section.blocks]
        said = {getattr(block, "text", "") for block in blocks}
        assert findings.correction is not None
        assert {warning.message for warning in findings.warnings} <= said
