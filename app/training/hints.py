"""Hints, from the gentlest to the plainest. None of them knows the hidden machine."""

from ...core.balancing import Correction, Job, Run
from .coach import next_move
from .exercise import Exercise


def hints(
    exercise: Exercise, job: Job, correction: Correction | None, refusal: str, shown: Run | None
) -> list[str]:
    """`shown` is the run that the trainee has on the screen, if there is one."""
    if slipped := exercise.slip_in_use(job):
        name, words = slipped
        return [
            "The job must say what was really on the rotor. Does it, for every run?",
            f"{name}: {words} Enter the real weight in that run, or take it again.",
        ]
    move = next_move(job, correction, refusal)
    ladder = [exercise.scenario.hints.get(move.step, ""), move.nudge, move.words]
    if move.run and shown and not shown.readings and (words := exercise.slip_now(job, shown)):
        fits = f"Before you start: {words[0].lower()}{words[1:]}"
        ladder = [fits] if move.index is not None else [*ladder, fits]
    return [hint for hint in ladder if hint]
