"""From a scenario file's keys to a scenario, with the checks that span several keys."""

import math
from collections.abc import Callable, Sequence

from ....core.active.adaptive import AdaptiveSettings, Schedule
from ....core.active.rigid import Parameters, RigidBody
from ....core.active.rings import Rings
from ....core.active.samples import RPM, RunUp
from ....core.active.scenario import (
    STEP_ANGLE,
    Fault,
    FaultKind,
    Mode,
    Place,
    RigidScenario,
    SpindleScenario,
    TablePlan,
    Unbalances,
)
from ....core.active.scheduled import InfluenceSettings
from ....core.active.table import CoefficientTable
from ....core.angles import polar
from ....core.errors import InputError, counted, listed
from ....core.units import STANDARD_GRAVITY
from ..toml_file import TomlFile, Where
from .forms import FaultForm, RigidForm, SpindleForm, UnbalanceForm

MOST_SAMPLES, MOST_WORK, MOST_SPEEDS = 12_000_000, 200_000_000, 2000
"""Samples, and steps of the integration, are counted over all modes."""
_G_MM = 1e-6


class Misfit(InputError):
    """A value that does not go with the others."""

    def __init__(self, message: str, where: Where = ()) -> None:
        super().__init__(message)
        self.where = where


def rigid_scenario(file: TomlFile, name: str) -> RigidScenario:
    form = file.validated(RigidForm)
    rotor, balancer, sensors, control = form.rotor, form.balancer, form.sensors, form.control
    run_up = RunUp(form.run_up.start_rpm / RPM, form.run_up.acceleration, form.run_up.seconds)
    body = RigidBody.cylinder(rotor.length, rotor.radius, rotor.density, balancer.y)
    _check(
        abs(sensors.y[0] - sensors.y[1]) >= rotor.length / 100,
        ("sensors", "y"),
        "the probes are too close together to show the tilt. Set them further apart.",
    )
    _check(
        balancer.y == 0 or abs(balancer.y) >= 1e-6,
        ("balancer", "y"),
        "it is less than a micrometre from the middle. Write 0.",
    )
    _check(
        sensors.rate_hz >= (least := 8 * run_up.end / (2 * math.pi)),
        ("sensors", "rate_hz"),
        f"the run ends at {RPM * run_up.end:.0f} rpm, which needs {math.ceil(least)} samples a "
        "second. Raise rate_hz, or shorten the run.",
    )
    fastest = max(
        max(math.sqrt(rotor.stiffness * each) + 2 * run_up.end, rotor.damping * each)
        for each in body.support
    )
    samples = 2 * sensors.rate_hz * run_up.seconds
    _check_size(samples, fastest / sensors.rate_hz, ("run_up", "seconds"))
    for index, (time, x, z) in enumerate(control.probes):
        where = ("control", "probes", index)
        _check(
            time >= (control.probes[index - 1][0] if index else 0),
            where,
            "the times must rise from zero. Write each probe as [time, w_x, w_z].",
        )
        _check(
            math.hypot(x, z) <= balancer.radius,
            where,
            f"it lies beyond the balancer's radius of {balancer.radius:g} m.",
        )
    masses = [(each.mass * complex(each.x, each.z), each.y) for each in form.unbalance]
    return RigidScenario(
        name=form.name or name,
        run_up=run_up,
        balancers=(Rings(balancer.mass * balancer.radius, balancer.steps, balancer.half_turn_s),),
        noise=sensors.noise,
        seed=sensors.seed,
        period=control.period_s,
        faults=_faults(form.fault, 1),
        body=body,
        truth=Parameters(
            rotor.stiffness,
            rotor.damping,
            sum((size for size, _ in masses), 0j),
            sum((size * y for size, y in masses), 0j),
        ),
        balancer_mass=balancer.mass,
        probes_y=(sensors.y[0], sensors.y[1]),
        rate=sensors.rate_hz,
        control=AdaptiveSettings(
            Schedule(control.schedule),
            control.control_from_s,
            control.probe_until_s,
            (control.blend_s[0], control.blend_s[1]),
            rotor.watched_y,
            tuple((time, balancer.mass * complex(x, z)) for time, x, z in control.probes),
        ),
        known=control.known,
    )


def spindle_scenario(
    file: TomlFile, name: str, read_table: Callable[[str], CoefficientTable]
) -> SpindleScenario:
    form = file.validated(SpindleForm)
    speeds, control, trials = form.run_up, form.control, form.table
    _check(
        speeds.end_rpm >= 1.01 * speeds.start_rpm,
        ("run_up", "end_rpm"),
        f"it should be at least 1 % above start_rpm, which is {speeds.start_rpm:g}.",
    )
    _check(
        (speeds.end_rpm - speeds.start_rpm) / trials.step_rpm <= MOST_SPEEDS,
        ("table", "step_rpm"),
        f"the table would have more than {MOST_SPEEDS} speeds. Make step_rpm larger.",
    )
    _check_places(form)
    names = [place.name for place in form.place]
    sensors, balancers = form.sensors.places, [each.place for each in form.balancer]
    stored = None
    if trials.file:
        try:
            stored = read_table(trials.file).of(sensors, balancers)
        except InputError as error:
            raise Misfit(str(error), ("table", "file")) from None
    scenario = SpindleScenario(
        name=form.name or name,
        run_up=RunUp.between(speeds.start_rpm, speeds.end_rpm, speeds.seconds),
        balancers=tuple(
            Rings(each.capacity_g_mm * _G_MM, each.steps, each.half_turn_s)
            for each in form.balancer
        ),
        noise=form.sensors.noise,
        seed=form.sensors.seed,
        period=control.period_s,
        faults=_faults(form.fault, len(balancers)),
        modes=tuple(Mode(mode.rpm / RPM, mode.damping_ratio, mode.mass) for mode in form.mode),
        places=tuple(Place(p.name, tuple(p.shape), p.sensor, p.balancer) for p in form.place),
        sensors=tuple(sensors),
        balancer_places=tuple(balancers),
        unbalances=_unbalances(form.unbalance, names, ("unbalance",)),
        pulses=form.sensors.pulses,
        control=InfluenceSettings(
            control.gain,
            control.threshold_gn * STANDARD_GRAVITY,
            tuple((start / RPM, end / RPM) for start, end in control.lockout_rpm),
            control.revolutions,
            control.settle_s,
        ),
        table=TablePlan(
            _unbalances(trials.unbalance, names, ("table", "unbalance")),
            trials.rpm_per_s / RPM,
            trials.step_rpm / RPM,
            trials.trial,
            trials.repeats,
            polar(trials.factor, trials.phase_error_deg),
            stored,
        ),
    )
    _check_spindle_size(scenario)
    return scenario


def _check_places(form: SpindleForm) -> None:
    names = [place.name for place in form.place]
    for index, place in enumerate(form.place):
        _check(
            place.name not in names[:index],
            ("place", index, "name"),
            f'"{place.name}" is there twice. Give each place its own name.',
        )
        _check(
            len(place.shape) == len(form.mode),
            ("place", index, "shape"),
            f"it has {counted(len(place.shape), 'number')} for {counted(len(form.mode), 'mode')}. "
            "Give one for each [[mode]].",
        )
    sensors = [(name, ("sensors", "places")) for name in form.sensors.places]
    balancers = [(b.place, ("balancer", index, "place")) for index, b in enumerate(form.balancer)]
    for kind, fitted in (("sensor", sensors), ("balancer", balancers)):
        for index, (name, where) in enumerate(fitted):
            _check_named(name, names, where)
            _check(
                getattr(form.place[names.index(name)], kind),
                where,
                f'"{name}" has {kind} = false. Choose another place, or remove that line.',
            )
            _check(
                all(name != other for other, _ in fitted[:index]),
                where,
                f'"{name}" already has a {kind}. Choose another place.',
            )


def _check_spindle_size(scenario: SpindleScenario) -> None:
    trial_runs = scenario.table.repeats * (len(scenario.balancers) + 1)
    fastest = max(mode.speed * max(1, 2 * mode.damping_ratio) for mode in scenario.modes)
    for run_up, count, where in (
        (scenario.run_up, 1, ("run_up", "seconds")),
        (scenario.trial_run_up, trial_runs, ("table", "rpm_per_s")),
    ):
        turns = run_up.angle(run_up.seconds) / (2 * math.pi)
        samples = count * (turns * scenario.pulses + 1024) * len(scenario.modes)
        _check_size(samples, fastest / run_up.start * 2 * math.pi / scenario.pulses, where)
    _check(
        turns >= 8,
        where,
        "a trial run-up would last fewer than 8 revolutions. Make rpm_per_s smaller.",
    )


def _check_size(samples: float, radians_each: float, where: Where) -> None:
    _check(
        samples <= MOST_SAMPLES,
        where,
        f"the run would take more than {MOST_SAMPLES // 10**6} million samples, counted over its "
        "modes. Make it shorter, or sample more slowly.",
    )
    _check(
        max(samples, 2048) * radians_each / STEP_ANGLE <= MOST_WORK,
        where,
        "the fastest mode is too fast to integrate through so long a run. Check the stiffness, "
        "damping or rpm and their units, or make the run shorter.",
    )


def _unbalances(forms: Sequence[UnbalanceForm], names: Sequence[str], where: Where) -> Unbalances:
    for index, form in enumerate(forms):
        _check_named(form.place, names, (*where, index, "place"))
    return tuple((form.place, polar(form.g_mm * _G_MM, form.angle_deg)) for form in forms)


def _faults(forms: Sequence[FaultForm], balancers: int) -> tuple[Fault, ...]:
    for index, form in enumerate(forms):
        _check(
            form.balancer <= balancers,
            ("fault", index, "balancer"),
            f"it is {form.balancer}, but the scenario has {counted(balancers, 'balancer')}.",
        )
    return tuple(
        Fault(
            FaultKind(form.kind),
            form.at_s,
            form.seconds or math.inf,
            form.balancer - 1,
            "AB".index(form.ring),
            math.radians(form.angle_deg),
        )
        for form in forms
    )


def _check_named(name: str, names: Sequence[str], where: Where) -> None:
    _check(name in names, where, f'there is no place "{name}". Choose {listed(names, "or")}.')


def _check(holds: bool, where: Where, message: str) -> None:
    if not holds:
        raise Misfit(message, where)
