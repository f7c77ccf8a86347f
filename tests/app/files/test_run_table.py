from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavyspot.app.files import parse_run_table, read_run_table, write_run_table
from heavyspot.app.files.pasted_readings import parse_readings
from heavyspot.core.angles import Conventions, Phase, Rotation, WeightAngles
from heavyspot.core.balancing import (
    Condition,
    Goal,
    Job,
    Plane,
    Point,
    Run,
    Sensor,
    Vibration,
    solve,
)
from heavyspot.core.balancing.fitting import Drill, Fitting
from heavyspot.core.balancing.grades import Tolerance
from heavyspot.core.balancing.job import Form, Method
from heavyspot.core.errors import InputError
from heavyspot.core.signal import Edge, Tachometer, Transducer
from heavyspot.core.units import Unit
from support import TWO_PLANES, TWO_PLANES_ANSWER, at, job_of, near

PAIRED = """\
Run,Left mass [g],Left angle [deg],Right [g],Angle,B1 amplitude (mm/s),B1 phase (°),B2 [mm/s],Phase
Initial,,,0,0,7.2,238,13.5,296
Trial 1,2.5,0,,,4.9,114,9.2,347
Trial 2,,,2.5,0,4.0,79,12.0,292
"""
SPELLINGS = {
    "angle sign": TWO_PLANES.replace("@", "∠").replace("238", "238°"),
    "spaces": TWO_PLANES.replace("@", " @ ").replace(",", " , "),
    "slash": TWO_PLANES.replace("@", "/"),
    "tabs": TWO_PLANES.replace(",", "\t"),
    "decimal commas": TWO_PLANES.replace(",", ";").replace(".", ","),
    "capitals": TWO_PLANES.upper(),
    "title and empty rows": "Fan 3, drive end\n\n" + TWO_PLANES.replace("\n", "\n,,,,\n"),
    "past 360": TWO_PLANES.replace("238", "598").replace("347", "-13"),
    "pairs of columns": PAIRED,
    "units in a row of their own": "Run,Left,Right,B1,B2\n,g,g,mm/s,mm/s\n"
    + TWO_PLANES.split("\n", 1)[1],
    "a unit in a cell": TWO_PLANES.replace("1,2.5@0", "1,0.0025 kg @ 0"),
    "a remark below": TWO_PLANES + "Exported on Monday\n",
    "drilled": TWO_PLANES.replace("2.5@0", "-2.5@180"),
}


def grams(table):
    return solve(table.job).weights * 1000


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_clean_tables_answer(text):
    assert grams(parse_run_table(text)) == near(TWO_PLANES_ANSWER, 2e-4)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Läufer"),
        ("utf-16", "转子"),
        ("utf-16-le", "Läufer"),
        ("cp1252", "Läufer"),
        ("cp1251", "Левая плоскость"),
    ],
)
def test_every_encoding_keeps_names_and_numbers(tmp_path, encoding, name):
    text = TWO_PLANES.replace("Left", name).replace("238", "238°").replace("\n", "\r\n")
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    table = read_run_table(tmp_path / "t.csv")
    assert table.job.planes[0].name == name
    assert grams(table) == near(TWO_PLANES_ANSWER, 2e-4)


def test_a_workbook_is_read_from_the_sheet_that_holds_the_runs(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the visit"])
    sheet = book.create_sheet("Data")
    for line in PAIRED.splitlines():
        sheet.append([float(c) if c[:1].isdigit() else c or None for c in line.split(",")])
    book.save(tmp_path / "t.xlsx")
    assert grams(read_run_table(tmp_path / "t.xlsx")) == near(TWO_PLANES_ANSWER, 2e-4)
    sheet["B3"] = "=5/2"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match=r'sheet "Data", row 3.*=5/2'):
        read_run_table(tmp_path / "t.xlsx")


def test_mixed_units_weigh_points_as_one_unit_would():
    table = "Run,Fan [g],A [mm/s],B [{}]\nInitial,,4@0,{}@0\nTrial,10@0,6@0,{}@0"
    metric = solve(job_of(table.format("mm/s", 25.4, 50.8))).weights
    assert solve(job_of(table.format("in/s", 1, 2))).weights == near(metric, 1e-9)
    assert metric * 1000 == near([-10 * (4 * 2 + 25.4**2) / (2**2 + 25.4**2)], 1e-9)


def test_rows_may_be_ordered_by_condition():
    job = job_of(
        "Run,Condition,P [g],S [um]\nI,Cold,,4@0\nT,cold,1@0,6@0\nI,hot,,8@0\nT,Hot,1@0,9@0"
    )
    assert [condition.name for condition in job.conditions] == ["Cold", "hot"]
    assert [len(run.readings) for run in job.runs] == [2, 2]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "4.9@114",
            "4.9@11x",
            r'line 3 \(Trial 1\), column "Bearing 1 \[mm/s\]": "4.9@11x" is not',
        ),
        ("4.9@114", "nan@114", "line 3.*not a value"),
        ("4.9@114", "nan", "line 3.*not a value"),
        ("4.9@114", "1e400@114", "line 3.*not a number"),
        ("4.9@114", "-4.9@114", "line 3.*negative"),
        ("4.9@114", "4,9@114", "line 3: it has 6 cells"),
        ("4.9@114", '"4,900@114"', "may mean 4.900 or 4900"),
        ("1,2.5@0", "1,2.5", "line 3.*no angle"),
        ("Bearing 2 [mm/s]", "Bearing 2", 'line 1: "Bearing 2" has no known unit'),
        ("Bearing 2 [mm/s]", "bearing 1 [um]", "two columns are called"),
        ("[mm/s]", "[g]", r"\[g\] is grams"),
    ],
)
def test_a_fault_is_refused_with_its_place(old, new, words):
    with pytest.raises(InputError, match=words):
        parse_run_table(TWO_PLANES.replace(old, new))


def test_a_column_that_is_not_used_is_named():
    table = parse_run_table("Run,Fan [g],S [um],Oil [°C]\nInitial,,4@0,61\nTrial,1@0,6@0,63")
    assert [(w.code, w.details["column"]) for w in table.warnings] == [
        ("column-ignored", "Oil [°C]")
    ]


@given(
    st.lists(
        st.tuples(
            st.integers(0, len(TWO_PLANES)),
            st.sampled_from([*',;\t\n"@.-e0[]#', "", "nan", "1e-9"]),
        ),
        max_size=4,
    )
)
def test_a_damaged_table_gives_an_answer_or_a_clear_error(damage):
    text = TWO_PLANES
    for position, insert in damage:
        text = text[:position] + insert + text[position + 1 :]
    try:
        weights = solve(job_of(text)).weights
    except InputError as error:
        assert str(error).endswith(".")
    else:
        assert (abs(weights) < float("inf")).all()


def given_in(reading):
    return {
        name: value + 0
        for name, value in vars(reading).items()
        if not isinstance(value, str | None)
    }


HOT, COLD = Point("hot", '=Probe, "x"'), Point("-20 °C", "B")
FITTING = Fitting(
    (0.0, 100.0, 220.5),
    frozenset({2}),
    (0.004, 0.008),
    3,
    0.25,
    (0.002,),
    Drill(0.008, 0.016, 2700, 90, True),
)
FULL = Job(
    name="=1+1 <b>",
    planes=(
        Plane("+Hub [a]", Unit("oz"), 0.15, 0.0, FITTING),
        Plane("Rim", Unit("g*mm"), max_weight=2e-6),
    ),
    sensors=(
        Sensor(HOT.sensor, Unit("um", "pp"), 1, Transducer(7.87, Unit("um"))),
        Sensor("B", Unit("mm/s", "rms")),
    ),
    conditions=(Condition("hot", 1480), Condition("-20 °C")),
    runs=(
        Run(
            "Initial",
            {},
            {
                HOT: Vibration(at(2e-5, 10), 1e-6, 1479.5, samples="a/b.tdms"),
                COLD: Vibration(at(3e-3, 200), used=False),
            },
        ),
        Run(
            "@Trial",
            {"+Hub [a]": at(0.02, 33)},
            {COLD: Vibration(2e-3, has_phase=False)},
            used=False,
            signs="A rub.",
        ),
        Run("Planned", {"Rim": at(1e-4, 300)}, note="-5 g, on blade 3"),
    ),
    limits={HOT: 1e-5},
    goal=Goal({COLD: 0.0}, Method.MIN_MAX, Form.COUPLE, True),
    tolerance=Tolerance(None, 3000, 0.5, -0.125, 0.75),
    run_limit=0.5e-6 * 64,
    conventions=Conventions(Phase.LEAD, WeightAngles.WITH, Rotation.ANTICLOCKWISE),
    rotor_mass=120.0,
    tachometer=Tachometer(2, Edge.FALLING, fitted=False),
    reading_error=0.02,
    simulated=7,
)


@pytest.mark.parametrize("ending", ["csv", "tsv", "xlsx"])
def test_a_saved_job_opens_whole(tmp_path, ending):
    write_run_table(FULL, tmp_path / f"job.{ending}")
    assert_is_full(read_run_table(tmp_path / f"job.{ending}"))


def test_a_job_saved_in_format_1_opens_whole():
    assert_is_full(read_run_table(Path(__file__).with_name("job_format_1.csv")))


def assert_is_full(table):
    assert table.saved_job
    assert replace(table.job, runs=(), limits={}) == replace(FULL, runs=(), limits={})
    assert table.job.limits == near(FULL.limits, 1e-9)
    for read, written in zip(table.job.runs, FULL.runs, strict=True):
        assert (read.name, read.used, read.note, read.signs, read.weights) == (
            written.name,
            written.used,
            written.note,
            written.signs,
            near(written.weights, 1e-9),
        )
        assert read.readings.keys() == written.readings.keys()
        for point, reading in written.readings.items():
            assert read.readings[point].samples == reading.samples
            assert given_in(read.readings[point]) == near(given_in(reading), 1e-6)


def test_no_saved_name_can_run_as_a_formula(tmp_path):
    for ending in ("tsv", "xlsx"):
        write_run_table(FULL, tmp_path / f"job.{ending}")
    cells = [
        c.strip('"')
        for line in (tmp_path / "job.tsv").read_text("utf-8-sig").splitlines()
        for c in line.split("\t")
    ]
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    sheet = openpyxl.load_workbook(tmp_path / "job.xlsx").active
    assert {cell.data_type for row in sheet.iter_rows() for cell in row} == {"s", "n"}


def test_a_job_from_a_newer_version_is_refused():
    with pytest.raises(InputError, match="newer heavyspot"):
        parse_run_table("# heavyspot job,format=2\n" + TWO_PLANES)


def test_settings_with_another_delimiter_than_the_runs_are_not_dropped_in_silence():
    settings = "# heavyspot job,format=1\n# angles,phase=lead\n"
    with pytest.raises(InputError, match="line 1: the job's settings are not split"):
        parse_run_table(settings + TWO_PLANES.replace(",", ";"))


@pytest.mark.parametrize("ending", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize("mark", ",;|")
def test_a_saved_job_opens_with_any_delimiter_in_its_text(tmp_path, ending, mark):
    job = parse_run_table(TWO_PLANES).job
    like_a_header = mark.join(["a", "Run", *(f"{n} [g]" for n in "bcdefghi"), "Note", "z"])
    job = replace(
        job, name=f"Fan{mark} north", runs=(replace(job.runs[0], note=like_a_header), *job.runs[1:])
    )
    write_run_table(job, tmp_path / f"job.{ending}")
    back = read_run_table(tmp_path / f"job.{ending}").job
    assert (back.name, back.runs[0].note, len(back.runs)) == (job.name, like_a_header, 3)


def test_a_long_row_does_not_fail_for_a_semicolon_elsewhere(tmp_path):
    job = replace(
        parse_run_table(TWO_PLANES).job, name="Fan; north", simulated_recipe="x" * 200_000
    )
    write_run_table(job, tmp_path / "job.csv")
    assert read_run_table(tmp_path / "job.csv").job.simulated_recipe == job.simulated_recipe


def test_a_workbook_with_a_sheet_of_the_users_is_not_one_to_save_over(tmp_path):
    write_run_table(parse_run_table(TWO_PLANES).job, path := tmp_path / "job.xlsx")
    book = openpyxl.load_workbook(path)
    book.create_sheet("Empty")
    book.save(path)
    assert read_run_table(path).saved_job
    book.create_sheet("Hours").append(["Monday", 6])
    book.save(path)
    table = read_run_table(path)
    assert len(table.job.runs) == 3 and not table.saved_job


def test_a_failed_save_says_so_and_leaves_nothing_behind(tmp_path):
    (tmp_path / "job.csv").mkdir()
    with pytest.raises(InputError, match=r"job\.csv: it cannot be written"):
        write_run_table(FULL, tmp_path / "job.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["job.csv"]


@pytest.mark.parametrize(
    "text",
    [
        "7.2@238\t13.5@296",
        "7.2@238\r\n13.5@296\r\n",
        "7,2@238\n13,5@296",
        "7.2@238,13.5@296",
        "Bearing 1\t7,2\t238°\nBearing 2\t13,5\t296°",
        "Initial\t7.2\t238\t13.5\t296",
    ],
)
def test_pasted_readings_come_in_any_layout(text):
    assert [value[:2] for value in parse_readings(text)] == [(7.2, 238), (13.5, 296)]


def test_runs_keep_their_order_but_the_last_rows_run_is_the_last():
    head = "Run,Condition,P [g],S [um]\nI,a,,4@0\nI,b,,4@0\nT,a,1@0,6@0\n"
    kept = job_of(head + "T,b,1@0,6@0\nSlow roll,a,,1@0\nPlanned,a,2@0,")
    assert [run.name for run in kept.runs] == ["I", "T", "Slow roll", "Planned"]
    assert [run.name for run in job_of(head + "U,a,2@0,8@0\nT,b,1@0,6@0").runs] == ["I", "U", "T"]
