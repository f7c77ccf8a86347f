"""Reading scenario files. One that makes no sense is refused with its place and cause."""

import re
from collections.abc import Sequence
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import tomli_w

from ...core.angles import Conventions, Rotation
from ...core.balancing import Condition, Job, Plane, Point, Sensor
from ...core.balancing.fitting import Fitting, even_positions
from ...core.balancing.procedure import Step
from ...core.errors import InputError, counted, listed
from ...core.signal import Tachometer
from ...core.units import Quantity, Unit, parse_unit
from ...hardware.simulator import Fault, sampling
from ...hardware.simulator.design import Design, HeavySpot, Presence
from ...hardware.simulator.hands import state_named
from ...hardware.simulator.nameplate import Nameplate
from ..files.toml_file import TomlFile, parse_toml, read_toml
from .answers import Answer
from .scenario import Scenario
from .scenario_form import PlaneForm, ScenarioForm

_PEDESTALS = 1.6
"""All that moves, as a multiple of the rotor's mass, where the file does not say."""
_OVERSPEED = 1.2


def built_in_paths() -> list[Path]:
    """From easy to hard."""
    return sorted(Path(str(files("heavyspot.resources") / "scenarios")).resolve().glob("*.toml"))


def read_scenario(path: Path) -> Scenario:
    try:
        return replace(_Reader(read_toml(path)).scenario(), path=path)
    except InputError as error:
        raise error.at(str(path)) from None


def parse_scenario(text: str) -> Scenario:
    return _Reader(parse_toml(text)).scenario()


class _Reader:
    def __init__(self, file: TomlFile) -> None:
        if "scenario" not in file.content:
            raise InputError("this is no training scenario: it has no [scenario] table.")
        self._file, self._form = file, file.validated(ScenarioForm)

    def scenario(self) -> Scenario:
        form, story, unit = self._form, self._form.scenario, self._unit()
        self._check_points()
        places = self._places()
        scenario = Scenario(
            title=story.title,
            level=story.level,
            brief=_paragraphs(story.brief),
            lesson=_paragraphs(story.lesson),
            hints={Step[key.upper()]: " ".join(text.split()) for key, text in form.hints},
            answer=Answer(story.answer),
            par_runs=story.par_runs,
            seed=story.seed,
            chalked=form.machine.chalked,
            job=self._job(unit),
            design=self._design(unit, places),
            hidden_places=tuple(places)[len(form.plane) :],
            text=self._file.text,
        )
        if flaw := scenario.flaw(story.seed):
            raise self._refusal(flaw.cause, *flaw.key)
        return scenario

    def _refusal(self, cause: str, *where: str | int) -> InputError:
        return InputError(cause).at(self._file.place(where))

    def _unit(self) -> Unit:
        unit = parse_unit(text := self._form.machine.unit)
        if unit is None or unit.quantity not in (Quantity.VELOCITY, Quantity.DISPLACEMENT):
            raise self._refusal(
                f'"{text}" is no unit of velocity or displacement. Use mm/s, in/s, um or mil, '
                "with pp or rms after it if need be.",
                *("machine", "unit"),
            )
        return unit

    def _check_points(self) -> None:
        form = self._form
        for kind in ("plane", "sensor", "condition"):
            self._check_names(kind, [each.name for each in getattr(form, kind)])
        if (points := len(form.sensor) * len(form.condition)) < len(form.plane):
            raise self._refusal(
                f"{len(form.plane)} planes need as many points, and the sensors and conditions "
                f"give {counted(points, 'point')}. Add a sensor.",
                *("plane", len(form.plane) - 1),
            )
        for index, condition in enumerate(form.condition):
            if condition.limit >= form.machine.trip:
                raise self._refusal(
                    f"it should be below the trip level, {form.machine.trip:g}.",
                    *("condition", index, "limit"),
                )
        for index, plane in enumerate(form.plane):
            if any(plane.at == other.at for other in form.plane[:index]):
                raise self._refusal("another plane is there already.", "plane", index, "at")

    def _check_names(self, kind: str, names: Sequence[str]) -> None:
        bare = [name.casefold().replace(" ", "") for name in names]
        for index, name in enumerate(bare):
            if not name and len(names) > 1:
                raise self._refusal(f"with several, each {kind} needs a name.", kind, index)
            if name in bare[:index]:
                raise self._refusal(f"another {kind} has this name.", kind, index, "name")

    def _job(self, unit: Unit) -> Job:
        form, machine = self._form, self._form.machine
        probes = unit.quantity is Quantity.DISPLACEMENT
        pickup = sampling.PROBE if probes else sampling.ACCELEROMETER
        # A saved job carries its machine along, but not the story.
        story = form.scenario.model_dump(exclude={"brief", "lesson"})
        recipe = {**self._file.content, "scenario": story, "hints": {}}
        return Job(
            name=form.scenario.title,
            planes=tuple(
                Plane(
                    plane.name, radius=plane.radius_mm / 1000, fitting=self._fitting(index, plane)
                )
                for index, plane in enumerate(form.plane)
            ),
            sensors=tuple(
                Sensor(sensor.name, unit, index % sampling.CHANNELS, pickup)
                for index, sensor in enumerate(form.sensor)
            ),
            conditions=tuple(Condition(each.name, each.rpm) for each in form.condition),
            limits={
                Point(condition.name, sensor.name): condition.limit * unit.si
                for condition in form.condition
                for sensor in form.sensor
            },
            conventions=Conventions(rotation=Rotation(machine.rotation)),
            rotor_mass=machine.rotor_kg,
            tachometer=Tachometer(fitted=machine.tachometer),
            run_limit=0.8 * machine.trip * unit.si,
            simulated_recipe=f"train\n{tomli_w.dumps(recipe)}",
        )

    def _fitting(self, index: int, plane: PlaneForm) -> Fitting:
        count, blocked = plane.blades or 0, frozenset(plane.blocked)
        if not blocked <= set(range(1, count + 1)):
            cause = f"the blades are numbered from 1 to {count}." if count else "give blades too."
            raise self._refusal(cause, "plane", index, "blocked")
        free = [number for number in range(1, count + 1) if number not in blocked]
        gaps = [
            (after - this) % count or count
            for this, after in zip(free, free[1:] + free[:1], strict=True)
        ]
        if count and 2 * max(gaps, default=count) >= count:
            raise self._refusal(
                "half of the rotor could take no weight. Block fewer blades.",
                *("plane", index, "blocked"),
            )
        return Fitting(even_positions(count), blocked)

    def _places(self) -> dict[str, float]:
        """The planes, and then any other place that holds unbalance."""
        planes = {plane.name: plane.at for plane in self._form.plane}
        places = dict(planes)
        for index, each in enumerate(self._form.hidden.unbalance):
            if each.at is None and each.where not in places:
                raise self._refusal(
                    f'no plane is called "{each.where}". Name {listed(planes, "or")}, or give '
                    "its place with at.",
                    *("hidden", "unbalance", index, "where"),
                )
            if each.at is not None and places.setdefault(each.where, each.at) != each.at:
                raise self._refusal(
                    f"{each.where} is at {places[each.where]:g} already. Leave this key out.",
                    *("hidden", "unbalance", index, "at"),
                )
        return places

    def _heavy_spots(self, places: list[str]) -> tuple[HeavySpot, ...]:
        form, spots = self._form, []
        for index, each in enumerate(form.hidden.unbalance):
            where = ("hidden", "unbalance", index)
            if each.grams[0] > each.grams[1]:
                raise self._refusal("give the least first, and then the most.", *where, "grams")
            if each.when == "hot" and not any(state_named(c.name).hot for c in form.condition):
                raise self._refusal('no condition has "hot" in its name.', *where, "when")
            station = places.index(each.where)
            radius_mm = form.plane[station if station < len(form.plane) else 0].radius_mm
            least, most = (grams * radius_mm / 1e6 for grams in each.grams)
            spots.append(HeavySpot(station, least, most, each.degrees, Presence(each.when)))
        return tuple(spots)

    def _design(self, unit: Unit, places: dict[str, float]) -> Design:
        form, hidden, machine = self._form, self._form.hidden, self._form.machine
        probes = unit.quantity is Quantity.DISPLACEMENT
        if hidden.shaft == "rigid" and len(hidden.criticals_rpm) != 2:
            raise self._refusal(
                "a rigid rotor has two: one at which it bounces, and one at which it rocks.",
                *("hidden", "criticals_rpm"),
            )
        modes = len(hidden.criticals_rpm)
        if len(form.plane) > modes:
            raise self._refusal(
                f"{counted(modes, 'mode')} cannot tell {len(form.plane)} planes apart. Give a "
                "flexible shaft as many criticals as planes, or take a plane out.",
                *("hidden", "criticals_rpm"),
            )
        if hidden.runout and not probes:
            raise self._refusal(
                "only proximity probes see runout. Make the machine's unit a displacement.",
                *("hidden", "runout"),
            )
        answer, top = form.scenario.answer, max(each.rpm for each in form.condition)
        return Design(
            nameplate=Nameplate(
                kind=machine.kind,
                planes=tuple(plane.name for plane in form.plane),
                radii=tuple(plane.radius_mm / 1000 for plane in form.plane),
                spots=tuple(sensor.name for sensor in form.sensor),
                rotor_mass=machine.rotor_kg,
                service_rpm=top,
                fastest_rpm=_OVERSPEED * top,
            ),
            stations=tuple(places.values()),
            spots=tuple((sensor.at, sensor.direction) for sensor in form.sensor),
            criticals_rpm=tuple(hidden.criticals_rpm),
            heavy_spots=self._heavy_spots(list(places)),
            moving_mass=hidden.moving_kg or _PEDESTALS * machine.rotor_kg,
            flexible=hidden.shaft == "flexible",
            vertical_ratio=hidden.vertical_ratio,
            damping=hidden.damping,
            scatter=hidden.scatter_percent / 100,
            fault=next((fault for fault in Fault if fault.value == answer), Fault.NONE),
            probes=probes,
            runout=hidden.runout * unit.si,
            trip=machine.trip * unit.si,
        )


def _paragraphs(text: str) -> str:
    """Lines are joined, as the window wraps them to its own width."""
    return "\n\n".join(" ".join(part.split()) for part in re.split(r"\n\s*\n", text.strip()))
