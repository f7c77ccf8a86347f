"""What to do at the machine before a capture, in words."""

from collections.abc import Sequence

from ....core.arrays import Vectors
from ....core.balancing import Job, Point, Run
from ....core.balancing.influence import total
from ....core.errors import listed
from ...phrases import weight_words

_MOST_SPELT_OUT = 3


def weight_changes(job: Job, run: Run, before: Vectors, add_only: bool) -> str:
    """How to get from the weights `before` to the run's; by adding alone, if `add_only`."""
    after = job.weights_of(run)
    added = total(after, -before)
    changed = [index for index, weight in enumerate(added) if weight]
    if not changed:
        return ""
    off = [] if add_only else [job.planes[index].name for index in changed if before[index]]
    on = [
        (job.planes[i], added[i] if add_only else after[i]) for i in changed if add_only or after[i]
    ]
    steps = [f"take the weight{'s' * (len(off) > 1)} off {listed(off)}"] if off else []
    if add_only and before.any():
        steps.append("leave the earlier weights on")
    if run.note:
        steps.append("do as the note below says")
    elif len(on) > _MOST_SPELT_OUT:
        steps.append("fit the weights below")
    elif on:
        steps.append(
            "fit "
            + listed(
                f"{weight_words(job, plane.unit, weight)} in {plane.name}" for plane, weight in on
            )
        )
    return f"With the machine stopped, {', and '.join(steps)}."


def pickup_moves(
    job: Job, station: Sequence[Point], under_way: bool, slow_roll: bool = False
) -> str:
    """Where the pickups go and how the machine is to run, for the next capture."""
    condition = next(c for c in job.conditions if c.name == station[0].condition)
    speed = f"at {condition.rpm:g} rpm" if condition.rpm else "at a steady speed"
    running = (
        f'in "{condition.name}"' if condition.name and "rpm" not in condition.name.lower() else ""
    )
    running = (
        "at a slow roll, far below its first critical"
        if slow_roll
        else f"{speed} {running}".strip()
    )
    channels = [sensor.channel for sensor in job.sensors if sensor.channel is not None]
    if len(set(channels)) == len(channels):
        return f"Run it {running}."
    places = listed(
        f"pickup {(job.sensor(p.sensor).channel or 0) + 1} on {p.sensor}" for p in station
    )
    return (
        f"Keep it running {running}, and put {places}."
        if under_way
        else f"Run it {running}, with {places}."
    )
