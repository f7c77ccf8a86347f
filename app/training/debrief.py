"""Looking back on an exercise, with the truth beside each move. Nothing else reads that truth."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Vectors
from ...core.balancing import Job, Point
from ...core.balancing.checks import large_force
from ...core.balancing.job import Run, RunKind
from ...core.units import GRAM, amount
from ...hardware.simulator.rotor import Rotor
from ..phrases import weight_words, weights_words
from .answers import Answer
from .exercise import Exercise
from .scenario import Scenario
from .score import Facts, Score, score


@dataclass(frozen=True)
class Stage:
    """The rotor in one start, or as it was left. Weights are masses in kg."""

    name: str
    recorded: Vectors | None
    """By plane, as the job had it; None if nothing was measured."""
    fitted: Vectors
    own: Vectors
    """The rotor's own unbalance: by plane, and then at each hidden place."""
    worst: Point
    vibration: float
    share: float
    """Of that point's limit."""
    slip: str
    unsafe: tuple[str, ...]

    @property
    def is_slow_roll(self) -> bool:
        return Run(self.name).kind is RunKind.SLOW_ROLL

    @property
    def left(self) -> Vectors:
        """The true unbalance with the weights on."""
        return self.own + np.pad(self.fitted, (0, self.own.size - self.fitted.size))


@dataclass(frozen=True)
class Debrief:
    scenario: Scenario
    seed: int
    given: Answer | None
    stages: tuple[Stage, ...]
    """Each start, and last the machine as it was left."""
    best: Vectors
    bow: Vectors
    """What heat adds to the rotor's own unbalance."""
    hints: int
    score: Score

    @property
    def job(self) -> Job:
        return self.scenario.job

    @property
    def places(self) -> tuple[str, ...]:
        return (*(plane.name for plane in self.job.planes), *self.scenario.hidden_places)

    def words(self, weight: complex) -> str:
        if abs(weight) < 1e-9:
            return "none"
        whole = abs(weight) * np.exp(1j * np.radians(round(np.degrees(np.angle(weight)))))
        return weight_words(self.job, GRAM, complex(whole))

    def vibration_words(self, stage: Stage) -> str:
        return (
            "slow roll"
            if stage.is_slow_roll
            else amount(stage.vibration, self.job.unit_at(stage.worst), 2)
        )

    @property
    def truth(self) -> str:
        heat = [
            f"Heat adds {self.words(bow)} in {place}."
            for place, bow in zip(self.places, self.bow, strict=True)
            if bow
        ]
        best = f"The best weights were {weights_words(self.job, self.best)}."
        return " ".join(heat + [best] * (self.scenario.answer is Answer.BALANCED))

    def as_text(self) -> str:
        lines = [
            f"{self.scenario.title} (simulated machine {self.seed})",
            f"Answer: {self.given.words if self.given else 'gave up'}",
            f"Score: {self.score.total} of 100, {'passed' if self.score.passed else 'not passed'}",
            *(f"  {part.name}: {part.points}. {part.why}" for part in self.score.parts),
            f"Hints: {self.hints}",
        ]
        for stage in self.stages:
            lines += ["", stage.name]
            if not stage.is_slow_roll:
                lines[-1] += f": {self.vibration_words(stage)} at {stage.worst.label}"
            for index, place in enumerate(self.places):
                fitted = stage.fitted[index] if index < stage.fitted.size else 0
                lines.append(
                    f"  {place}: own unbalance {self.words(stage.own[index])}; fitted "
                    f"{self.words(fitted)}; true unbalance {self.words(stage.left[index])}"
                )
            lines += [f"  Slip: {stage.slip}"] * bool(stage.slip)
            lines += [f"  Unsafe: {act}" for act in stage.unsafe]
        return (
            "\n\n".join(filter(None, ["\n".join(lines), self.truth, self.scenario.lesson])) + "\n"
        )


def debrief(exercise: Exercise, given: Answer | None) -> Debrief:
    scenario, plant = exercise.scenario, exercise.plant
    stages = [_started(exercise, index) for index in range(len(plant.starts))]
    # A machine that wanders is judged by its average self; any other as it was last measured.
    rotor = plant.starts[-1].rotor if plant.starts and not scenario.design.wanders else plant.rotor
    unsafe = _reaches(exercise, len(plant.starts))
    proven = any(
        np.allclose(plant.starts[index].weights, plant.weights, rtol=0.02, atol=0)
        for index in exercise.records
    )
    if given is Answer.BALANCED and not proven:
        unsafe.append("Handed the machine over without a run that proves its weights.")
    stages.append(_stage(exercise, "As you left it", rotor, plant.weights, None, "", unsafe))
    measured = sum(stage.recorded is not None and not stage.is_slow_roll for stage in stages)
    facts = Facts(
        right=scenario.answer,
        given=given,
        as_found=float(scenario.shares(plant, rotor, 0 * plant.weights).max()),
        as_left=stages[-1].share,
        runs=len(plant.starts),
        par_runs=scenario.par_runs,
        has_evidence=measured >= (3 if scenario.answer is Answer.WORKSHOP else 1),
        unsafe_acts=sum(len(stage.unsafe) for stage in stages),
    )
    return Debrief(
        scenario,
        exercise.seed,
        given,
        tuple(stages),
        best=exercise.masses_of(scenario.best_weights(plant)),
        bow=_as_masses(exercise, plant.rotor.thermal_bow),
        hints=exercise.hints,
        score=score(facts),
    )


def _started(exercise: Exercise, index: int) -> Stage:
    start, record, job = exercise.plant.starts[index], exercise.records.get(index), exercise.job
    unsafe = _reaches(exercise, index)
    masses = exercise.masses_of(start.weights)
    if start.tripped:
        unsafe.append("Ran the machine until it tripped on high vibration.")
    elif any(large_force(job, plane, mass) for plane, mass in zip(job.planes, masses, strict=True)):
        unsafe.append("Started with a weight that pulls harder than the whole rotor weighs.")
    name = record.name if record else "Tripped" if start.tripped else "Not measured"
    slip = exercise.slip_in(index, record.masses) if record else ""
    return _stage(
        exercise, name, start.rotor, start.weights, record and record.masses, slip, unsafe
    )


def _stage(
    exercise: Exercise,
    name: str,
    rotor: Rotor,
    weights: Vectors,
    recorded: Vectors | None,
    slip: str,
    unsafe: list[str],
) -> Stage:
    job, shares = exercise.job, exercise.scenario.shares(exercise.plant, rotor, weights)
    worst, share = job.points[int(shares.argmax())], float(shares.max())
    fitted, own = exercise.masses_of(weights), _as_masses(exercise, rotor.unbalance)
    vibration = share * job.limits[worst]
    return Stage(name, recorded, fitted, own, worst, vibration, share, slip, tuple(unsafe))


def _reaches(exercise: Exercise, starts: int) -> list[str]:
    return [words for (before, _), words in exercise.reaches.items() if before == starts]


def _as_masses(exercise: Exercise, unbalance: Vectors) -> Vectors:
    """From the simulator's frame. A hidden place counts at the first plane's radius."""
    radii = exercise.plant.nameplate.radii
    return unbalance.conj() / np.pad(
        radii, (0, unbalance.size - len(radii)), constant_values=radii[0]
    )
