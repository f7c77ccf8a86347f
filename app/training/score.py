"""The score: from the vibration that is truly left, the runs used, and unsafe acts."""

import math
from dataclasses import dataclass

from ...core.errors import counted
from ...core.units import figure
from .answers import Answer

FOR_RESULT, FOR_RUNS, PER_UNSAFE_ACT, PASS_MARK = 60, 40, 20, 70
GRACE = 1.05
"""No reading is exact, so a point that is truly 5 % over its limit still passes."""
_NO_WORSE = 1.1


@dataclass(frozen=True)
class Facts:
    right: Answer
    given: Answer | None
    """None for giving up."""
    as_found: float
    as_left: float
    """The true vibration of the worst point, in limits."""
    runs: int
    par_runs: int
    has_evidence: bool
    """Whether enough runs were measured to know the answer, and not just to guess it."""
    unsafe_acts: int


@dataclass(frozen=True)
class Part:
    name: str
    points: int
    most: int
    why: str


@dataclass(frozen=True)
class Score:
    parts: tuple[Part, ...]

    @property
    def total(self) -> int:
        return max(0, sum(part.points for part in self.parts))

    @property
    def passed(self) -> bool:
        return self.total >= PASS_MARK


def score(facts: Facts) -> Score:
    share, why = _result(facts)
    economy = min(1.0, facts.par_runs / max(facts.runs, 1))
    runs = f"{counted(facts.runs, 'run')}; par is {facts.par_runs}."
    if share < 1:
        runs += " Few runs count only as far as the result is right."
    acts = counted(facts.unsafe_acts, "unsafe act") if facts.unsafe_acts else "No unsafe act"
    return Score(
        (
            Part("Result", round(FOR_RESULT * share), FOR_RESULT, why),
            Part("Runs", round(FOR_RUNS * economy * share), FOR_RUNS, runs),
            Part("Safety", -PER_UNSAFE_ACT * facts.unsafe_acts, 0, f"{acts}."),
        )
    )


def _result(facts: Facts) -> tuple[float, str]:
    """From 0 to 1, and why."""
    left = f"The worst point is truly at {figure(facts.as_left, 2)} times its limit."
    if facts.right is Answer.BALANCED:
        if facts.as_left <= GRACE and facts.given is Answer.BALANCED:
            return 1.0, left
        # Half the points at most, for how far the vibration came down towards the limit.
        way = math.log(facts.as_found / max(facts.as_left, 1)) / math.log(max(facts.as_found, 1.1))
        fault = "" if facts.given is Answer.BALANCED else "The machine could be balanced. "
        return 0.5 * min(1.0, max(0.0, way)), fault + left
    if facts.given in (None, Answer.BALANCED):
        return 0.0, f'The answer was "{facts.right.words}".'
    share, why = 1.0, "You were right not to balance it."
    if facts.given is not facts.right:
        share, why = 0.5, f'Right not to balance, but the answer was "{facts.right.words}".'
    if not facts.has_evidence:
        share, why = share / 2, f"{why} Your runs could not yet show that: it was a guess."
    if facts.as_left > _NO_WORSE * facts.as_found:
        share, why = share / 2, f"{why} Your weights leave it worse than you found it."
    return share, why
