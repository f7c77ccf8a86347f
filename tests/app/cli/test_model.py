import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from heavyspot.app.files.rotor_file import read_rotor, write_rotor
from heavyspot.core.rotor.parts import Unbalance
from support import (
    SHARED,
    TWO_PLANES,
    answer_of,
    at,
    codes_in,
    command,
    near,
    needs_shared,
    refusal_of,
    weights_in,
)
from support.finite_elements import Mesh
from support.rotors import ALI_LOW_SPEED_TRIALS, QUINZ_NO_TRIAL_RUNS, RIGS, jeffcott

ALI_TRUTH = [at(8, 0), at(6, 180), at(6, 225), at(8, 270)]
UNBALANCE = [at(4e-4, 50), at(6e-4, 160)]
CORRECTION_GRAMS = [-u / 0.1 * 1000 for u in UNBALANCE]


@pytest.fixture
def written(tmp_path):
    def write(text, name="runs.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def rig(tmp_path):
    """The two-disk rotor, damped, anisotropic and with radii; and its file."""
    rotor = read_rotor(RIGS / "two_disk.toml")
    rotor = replace(
        rotor,
        planes=tuple(replace(plane, radius=0.1) for plane in rotor.planes),
        bearings=tuple(replace(b, kyy=1.3e6, cxx=1500.0, cyy=1500.0) for b in rotor.bearings),
    )
    write_rotor(tmp_path / "rig.toml", rotor)
    return rotor, tmp_path / "rig.toml"


def read_on(rotor, rpm, added=(0, 0)):
    """By finite elements, in metres by sensor."""
    unbalances = tuple(
        Unbalance(plane.z, abs(u + w), np.angle(u + w, deg=True))
        for plane, u, w in zip(rotor.planes, UNBALANCE, added, strict=True)
    )
    readings = Mesh(replace(rotor, unbalances=unbalances), 12).response(rpm)
    return dict(zip((sensor.name for sensor in rotor.sensors), readings, strict=True))


def cell(vector):
    return f"{abs(vector):.7g}@{np.angle(vector, deg=True) % 360:.4f}"


def stiffer(rotor, shaft, supports):
    return replace(
        rotor,
        material=replace(rotor.material, youngs_modulus=rotor.material.youngs_modulus * shaft),
        bearings=tuple(
            replace(b, kxx=b.kxx * supports, kyy=b.kyy * supports) for b in rotor.bearings
        ),
    )


def table_of(rotor, runs, sensors=("S2x", "S3y"), gains=(1, 1)):
    lines = ["Run,Condition,P1 [g],P2 [g]," + ",".join(f"{name} [um]" for name in sensors)]
    for name, rpm, grams in runs:
        read = read_on(rotor, rpm, [each * 1e-4 for each in grams])
        cells = [cell(g) if g else "" for g in grams]
        cells += [cell(1e6 * read[s] * gain) for s, gain in zip(sensors, gains, strict=True)]
        lines.append(",".join([name, f"{rpm} rpm", *cells]))
    return "\n".join(lines)


@needs_shared
@pytest.mark.parametrize("path", sorted((SHARED / "models").glob("*.json")), ids=lambda p: p.stem)
def test_reference_rotors_match_to_a_thousandth(path):
    expected, rotor = json.loads(path.read_text()), path.with_suffix(".toml")
    top = expected["critical_range_rpm"][1]
    for modes in expected["modes"]:
        answer = answer_of("model", rotor, "--rpm", modes["rpm"], "--max-rpm", top)
        assert answer["modes_hz"] == pytest.approx(modes["hz"], rel=1e-3)
        ratios = [mode["damping_ratio"] for mode in answer["modes"]]
        assert ratios == pytest.approx(modes["damping_ratio"], rel=1e-3, abs=2e-6)
        assert answer["critical_rpm"] == pytest.approx(expected["critical_rpm"], rel=1e-3)
        shares = [mode["forward_share"] for mode in answer["criticals"]]
        assert shares == pytest.approx(expected["critical_forward_share"], abs=0.06)
    for rpm in {each["rpm"] for each in expected["influence"]}:
        found, wanted = (
            {(c["plane"], c["sensor"]): at(c["amplitude"], c["lag_deg"]) for c in some}
            for some in (
                answer_of("model", rotor, "--rpm", rpm, "--max-rpm", 10)["influence"],
                (each for each in expected["influence"] if each["rpm"] == rpm),
            )
        )
        assert found == near(wanted, 1e-3)


def test_the_tables_for_people_hold_every_part_of_the_answer():
    flags = ["--rpm", "2600", "--shapes", "3", "--campbell", "3", "--critical-rpm", "2730"]
    text = command("model", RIGS / "quinz.toml", *flags).stdout
    for words in ("2599.0 rpm", "forward", "Coefficients at 2600", "Shape of mode 6", "Campbell"):
        assert words in text
    assert "Put weights in centre" in text


def test_advice_finds_the_planes_and_sensors_that_a_sine_favours():
    advice = answer_of("model", RIGS / "quinz.toml", "--max-rpm", 4000)["advice"]
    assert advice["planes"] == ["centre"]
    assert advice["sensors"][0].startswith("centre")
    [mode] = advice["modes"]
    assert mode["reach"]["left"] == pytest.approx(np.sin(np.pi * 0.089 / 0.566), abs=0.03)
    assert advice["trial_rpm"] < mode["reading_rpm"] < mode["critical_rpm"]


def test_an_unstable_rotor_is_warned_of(tmp_path):
    write_rotor(tmp_path / "r.toml", jeffcott(internal_damping=2e-4)[0])
    assert "unstable" in codes_in(answer_of("model", tmp_path / "r.toml", "--rpm", 3000))
    assert "unstable" not in codes_in(answer_of("model", tmp_path / "r.toml", "--rpm", 500))


def test_quinz_is_within_6_per_cent_once_tuned_and_20_short_before(written):
    flags = written(QUINZ_NO_TRIAL_RUNS), "--model", RIGS / "quinz.toml"
    plain, tuned = answer_of("solve", *flags), answer_of("solve", *flags, "--critical-rpm", 2730)
    assert weights_in(plain) == near([at(238.97, 240.4)], 0.01)
    assert weights_in(tuned) == near([at(297.5, 240)], 0.06)
    assert tuned["correction"][0]["radius_95"] < plain["correction"][0]["radius_95"] > 297.5 - 239
    assert tuned["warnings"] == []


def test_ali_is_within_6_per_cent_by_the_fit_and_22_off_by_the_ratio(written):
    flags = written(ALI_LOW_SPEED_TRIALS), "--model", RIGS / "ali_najem.toml"
    assert weights_in(answer_of("solve", *flags)) == near(ALI_TRUTH, 0.06)
    by_ratio = np.array(weights_in(answer_of("solve", *flags, "--carry", "ratio")))
    assert np.abs(by_ratio / ALI_TRUTH - 1).max() == pytest.approx(0.22, abs=0.01)


@pytest.mark.parametrize(
    ("unit", "per_metre"),
    [
        ("mil pp", lambda spin: 2 / 25.4e-6),
        ("mm/s rms", lambda spin: -1j * spin * 1000 / np.sqrt(2)),
        ("gn", lambda spin: -(spin**2) / 9.80665),
    ],
)
@pytest.mark.parametrize(("phase", "angles"), [("lag", "with"), ("lead", "against")])
def test_no_trial_run_in_any_unit_and_convention(rig, written, unit, per_metre, phase, angles):
    rotor, path = rig
    lines = [f"Run,Condition,p1 [oz],P2 [g*cm],S2y [{unit}],S1x [um]"]
    for rpm, name in ((600, "10 Hz"), (2000, "2000")):
        read = read_on(rotor, rpm)
        values = np.array(
            [read["S2y"] * per_metre(rpm * np.pi / 30), 1e6 * read["S1x"] + at(9, 70)]
        )
        lines.append(
            f"Initial,{name},,," + ",".join(map(cell, values if phase == "lag" else values.conj()))
        )
    lines.append(f"Slow roll,,,,,9@{70 if phase == 'lag' else 290}")
    flags = "--model", path, "--phase", phase, "--weight-angles", angles
    expected = -np.array(UNBALANCE) / [0.1 * 0.028349523125, 1e-5]
    found = weights_in(answer_of("solve", written("\n".join(lines)), *flags))
    assert found == near(list(expected if angles == "against" else expected.conj()), 1e-3)


def test_one_planes_trial_calibrates_the_sensors_for_the_other_plane_and_speed(rig, written):
    runs = [("Initial", 600, (0, 0)), ("Initial", 2000, (0, 0)), ("Trial", 600, (at(8, 90), 0))]
    table = written(table_of(rig[0], runs, gains=(at(1.3, 25), at(0.8, -10))))
    answer = answer_of("solve", table, "--model", rig[1])
    assert weights_in(answer) == near(CORRECTION_GRAMS, 2e-3)
    factors = [at(f["amplitude"], f["lag_deg"]) for f in answer["model"]["sensor_factors"]]
    assert factors == near([at(1.3, 25), at(0.8, -10)], 2e-3)


def test_a_later_run_corrects_a_wrong_model(rig, written):
    truth, runs = stiffer(rig[0], 1.15, 1.15), [("Initial", rpm, (0, 0)) for rpm in (650, 2000)]
    first = weights_in(answer_of("solve", written(table_of(truth, runs)), "--model", rig[1]))
    runs += [("Check", rpm, first) for rpm in (650, 2000)]
    second = weights_in(answer_of("solve", written(table_of(truth, runs)), "--model", rig[1]))
    errors = [np.abs(np.subtract(each, CORRECTION_GRAMS)).max() for each in (first, second)]
    assert errors[1] < 0.3 * errors[0]


def test_a_reading_on_a_critical_of_an_untuned_model_is_warned_of(written):
    table = written(QUINZ_NO_TRIAL_RUNS.replace("2100", "2560"))
    assert "model-uncertain" in codes_in(answer_of("solve", table, "--model", RIGS / "quinz.toml"))


def test_a_table_of_speeds_tunes_stiffness_and_damping(rig, written, tmp_path):
    truth = stiffer(rig[0], 0.88, 1.12)
    truth = replace(
        truth, bearings=tuple(replace(b, cxx=2500.0, cyy=2500.0) for b in truth.bearings)
    )
    coast = written(
        table_of(truth, [("Down", rpm, (0, 0)) for rpm in range(3400, 300, -50)]), "down.csv"
    )
    answer = answer_of("model", rig[1], "--coast-down", coast, "--save", tmp_path / "tuned.toml")
    assert answer["tuning"]["misfit_percent"] < 2
    tuned = read_rotor(tmp_path / "tuned.toml")
    assert tuned.material.youngs_modulus == pytest.approx(truth.material.youngs_modulus, rel=0.02)
    assert [b.kxx for b in tuned.bearings] == pytest.approx([1.12e6] * 2, rel=0.05)
    assert [b.cxx for b in tuned.bearings] == pytest.approx([2500] * 2, rel=0.15)


def test_a_recorded_coast_down_too_quick_for_its_resonance_still_tunes_the_model(written, tmp_path):
    from scipy.signal import lsim

    rotor, natural = jeffcott()
    write_rotor(tmp_path / "r.toml", rotor)
    true, time = 1.06 * natural, np.arange(0, 16, 1 / 1500)
    spin, angle = 160 - 7 * time, 160 * time - 3.5 * time**2
    start = 1e-5 * 160**2 / (true**2 - 160**2 + 0.06j * true * 160)
    system = [[0, 1], [-(true**2), -0.06 * true]], [[0], [1]], [[1, 0]], [[0]]
    x = lsim(system, 1e-5 * spin**2 * np.cos(angle), time, [start.real, -160 * start.imag])[1]
    rows = np.column_stack([time, 5 * (angle % (2 * np.pi) < 0.5), 1e6 * x])
    np.savetxt(tmp_path / "down.csv", rows, "%.6f", ",", header="time [s],tach,x [um]", comments="")
    [critical] = answer_of("model", tmp_path / "r.toml", "--coast-down", tmp_path / "down.csv")[
        "tuning"
    ]["criticals"]
    assert critical["tuned_rpm"] == pytest.approx(true * 30 / np.pi, rel=0.005)
    assert critical["damping_ratio"] == pytest.approx(0.03, rel=0.15)


def test_two_criticals_tell_the_shaft_from_the_bearings_and_amplification_gives_damping():
    truth = stiffer(read_rotor(RIGS / "two_disk.toml"), 1.1, 0.8)
    mesh = Mesh(truth, 12)
    mass, _, stiffness = mesh.matrices(0)
    inverse = np.linalg.eigvals(np.linalg.solve(stiffness, mass - 1j * mesh.gyroscopic)).real
    rpm = np.sort(inverse[inverse > 0] ** -0.5)[[3, 1]] * 30 / np.pi
    flags = "model", RIGS / "two_disk.toml", "--critical-rpm", ",".join(map(str, rpm))
    tuning = answer_of(*flags, "--amplification", "12,20")["tuning"]
    assert tuning["shaft_stiffness_factor"] > 1 > tuning["support_stiffness_factors"][0]["factor"]
    assert [c["tuned_rpm"] for c in tuning["criticals"]] == pytest.approx(rpm[::-1], rel=1e-3)
    assert [c["damping_ratio"] for c in tuning["criticals"]] == pytest.approx(
        [1 / 40, 1 / 24], rel=0.03
    )


def test_a_modal_set_silences_the_other_mode_and_n_plus_2_keeps_the_rigid_balance():
    rotor = read_rotor(RIGS / "ali_najem.toml")
    answer = answer_of("model", RIGS / "ali_najem.toml", "--max-rpm", 3000)
    z = np.array([plane.z for plane in rotor.planes])
    for method, sets in answer["weight_sets"].items():
        for own, other in ((sets[0], sets[1]), (sets[1], sets[0])):
            shares = [(u["share"], u["angle_deg"]) for u in own["unbalances"]]
            loaded = replace(
                rotor, unbalances=tuple(Unbalance(p, *s) for p, s in zip(z, shares, strict=True))
            )
            near_own, near_other = (
                np.abs(
                    [Mesh(loaded, 18).response(each["critical_rpm"] * f)[0] for f in (0.997, 0.97)]
                )
                for each in (own, other)
            )
            assert near_own[0] > 5 * near_own[1] and near_other[0] < 1.3 * near_other[1]
            if method == "N+2":
                vectors = np.array([at(*share) for share in shares])
                assert [vectors.sum(), vectors @ z] == pytest.approx([0, 0], abs=1e-9)
    assert list(answer["weight_sets"]) == ["N", "N+2"]


def test_modal_balancing_gives_the_correction_set_by_set(rig, written):
    table = written(table_of(rig[0], [("Initial", rpm, (0, 0)) for rpm in (750, 2400)]))
    answer = answer_of("solve", table, "--model", rig[1], "--modal", "N")
    assert weights_in(answer) == near(CORRECTION_GRAMS, 1e-3)
    parts = [weights_in(each, "weights") for each in answer["model"]["weight_sets"]]
    assert list(np.sum(parts, axis=0)) == near(weights_in(answer), 1e-9)
    assert "set by set" in command("solve", table, "--model", rig[1], "--modal", "N").stdout
    assert "planes, and there are 2" in refusal_of(
        "solve", table, "--model", rig[1], "--modal", "N+2"
    )


@pytest.mark.parametrize(
    ("change", "flags", "said"),
    [
        (("centre [", "middle ["), (), 'no plane "middle". It has left, centre and right'),
        (("centre_x", "probe"), (), 'no sensor "probe"'),
        (("g*mm", "g"), (), "needs the radius of the weights in centre"),
        (("2100 rpm", "hot"), (), 'the speed of the condition "hot"'),
        (("@60.4", ""), (), "needs phases"),
        (("um", "V"), (), "which a model cannot predict"),
        (("", ""), ("--critical-rpm", "45.5"), "Check that the speeds are in rpm"),
        (("", ""), ("--critical-rpm", "2730,2900"), "it has 1 forward critical"),
    ],
)
def test_a_table_that_does_not_suit_the_model_is_refused(written, change, flags, said):
    table = written(QUINZ_NO_TRIAL_RUNS.replace(*change))
    assert said in refusal_of("solve", table, "--model", RIGS / "quinz.toml", *flags)


def test_flags_that_would_be_ignored_are_refused(written):
    table = written(TWO_PLANES)
    assert "Give --model" in refusal_of("solve", table, "--critical-rpm", 900)
    assert "both planes" in refusal_of("solve", table, "--only", "static", "--drop-plane", "Left")
    assert "both planes" in refusal_of("solve", table, "--only", "couple", "--max-weight", "5,0")


def test_a_plain_solve_loads_no_model_and_no_scipy(written):
    code = (
        "import sys; from heavyspot.app.cli import main; main(sys.argv[1:], standalone_mode=False);"
        "assert not {'scipy', 'pydantic', 'heavyspot.core.rotor', 'rich'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, "solve", written(TWO_PLANES), "--json"], check=True)
