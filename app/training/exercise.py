"""One attempt at a scenario: the trainee's hands at the machine, and the record of what they do."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...core.angles import degrees_of, polar
from ...core.arrays import Vectors
from ...core.balancing import Job, Run
from ...core.balancing.metal.placement import place
from ...core.errors import InputError
from ...hardware.simulator.hands import unbalances
from .scenario import Scenario
from .slips import slip

MOST_PIECES = 24
MOST_KG = 100.0
_SAME = 0.01


@dataclass(frozen=True, eq=False)
class Piece:
    plane: int
    metal: complex
    """In kg, at an angle against rotation."""
    blade: int | None = None


@dataclass(frozen=True)
class Record:
    """What the job said of a start: its run's name, and its masses by plane."""

    name: str
    masses: Vectors


class Exercise:
    def __init__(self, scenario: Scenario, seed: int) -> None:
        self.scenario, self.seed = scenario, seed
        self.job, self.plant = scenario.job_on(seed), scenario.plant(seed)
        """The job as it was issued."""
        self.plant.by_hand = True
        self.pieces: list[Piece] = []
        self.records: dict[int, Record] = {}
        """By the start's position among the plant's."""
        self.reaches: dict[tuple[int, bool], str] = {}
        """Unsafe work on the rotor, by the starts before it and whether the rotor was turning."""
        self.hints = 0
        self._radii = np.array(self.plant.nameplate.radii)

    @property
    def masses(self) -> Vectors:
        """What each plane carries now."""
        return self.masses_of(self.plant.weights)

    def masses_of(self, unbalances: Vectors) -> Vectors:
        return unbalances / self._radii

    def fit(self, plane: int, mass: float, degrees: float) -> None:
        """On the nearest blade, where the plane has blades. `degrees` count against rotation."""
        if not 0 < mass <= MOST_KG:
            raise InputError(f"Weigh out a mass first: above zero, and up to {MOST_KG:g} kg.")
        if len(self.pieces) >= MOST_PIECES:
            raise InputError(f"The rotor has room for {MOST_PIECES} weights. Take some off.")
        fitting, blade = self.job.planes[plane].fitting, self.blade_near(plane, degrees)
        if blade in fitting.blocked:
            raise InputError(f"Blade {blade} can take no weight. Use its neighbours.")
        angle = fitting.positions_deg[blade - 1] if blade else degrees
        self._put([*self.pieces, Piece(plane, polar(mass, angle), blade)])

    def take_off(self, piece: Piece) -> None:
        self._put([other for other in self.pieces if other is not piece])

    def blade_near(self, plane: int, degrees: float) -> int | None:
        count = len(self.job.planes[plane].fitting.positions_deg)
        return round(degrees / 360 * count) % count + 1 if count else None

    def note(self, job: Job, run: Run) -> None:
        """`run` has just been measured."""
        if self.plant.starts:
            self.records[len(self.plant.starts) - 1] = Record(run.name, self.recorded(job, run))

    def recorded(self, job: Job, run: Run) -> Vectors:
        """A run's weights as masses in the machine's planes, whatever the job's units now are."""
        by_plane = unbalances(self.plant, job, run)
        return self.masses_of(
            np.array([by_plane.get(plane, 0j) for plane in range(self._radii.size)])
        )

    def slip_now(self, job: Job, run: Run) -> str:
        """How the rotor differs from what this run asks for."""
        return slip(
            self.job, self.recorded(job, run), self.masses, self._before(len(self.plant.starts))
        )

    def slip_in(self, start: int, recorded: Vectors) -> str:
        fitted = self.masses_of(self.plant.starts[start].weights)
        return slip(self.job, recorded, fitted, self._before(start))

    def slip_in_use(self, job: Job) -> tuple[str, str] | None:
        """The first run in use whose weights the job has wrong: its name, and how."""
        latest = {record.name: start for start, record in self.records.items()}
        for run in (job.runs[index] for index in job.measured):
            start = latest.get(run.name) if run.used else None
            if start is not None and (words := self.slip_in(start, self.recorded(job, run))):
                return run.name, words
        return None

    def chores(self, wanted: Vectors, keep: bool) -> Iterator[tuple[Piece, bool]]:
        """Each piece to fit (True) or take off, for these masses; by adding alone, if `keep`."""
        for index, (plane, now) in enumerate(zip(self.job.planes, self.masses, strict=True)):
            if abs(wanted[index] - now) <= _SAME * abs(wanted[index]):
                continue
            if not keep:
                yield from ((piece, False) for piece in self.pieces.copy() if piece.plane == index)
            for part in place(plane, complex(wanted[index] - keep * now)).pieces:
                mass = float(f"{abs(part.metal):.3g}")
                yield Piece(index, polar(mass, degrees_of(part.metal)), part.position), True

    def end(self) -> None:
        """The machine stays, as an ordinary simulator."""
        self.plant.lock_out(False)
        self.plant.stop()
        self.plant.by_hand = False

    def _before(self, start: int) -> Vectors:
        weights = self.plant.starts[start - 1].weights if start else 0 * self.plant.weights
        return self.masses_of(weights)

    def _put(self, pieces: list[Piece]) -> None:
        plant = self.plant
        if not plant.is_stopped:
            self.reaches[len(plant.starts), True] = "Reached for the rotor while it was turning."
            raise InputError("Unsafe: the rotor is still turning. Wait until it stands.")
        if not plant.is_locked_out:
            self.reaches[len(plant.starts), False] = "Worked on the rotor without locking out."
        self.pieces = pieces
        plant.fit_weights(
            {
                plane: radius * sum(piece.metal for piece in pieces if piece.plane == plane)
                for plane, radius in enumerate(self._radii)
            }
        )
