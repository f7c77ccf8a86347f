"""A model run as the simulator's machine: its coast-downs, and its place in a saved job."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....core.arrays import Vectors
from ....core.balancing import Condition, Job, Plane, Run, Sensor
from ....core.errors import InputError
from ....core.rotor import Rotor, critical_speeds
from ....core.rotor.advice import advise
from ....core.rotor.coast_down import CoastDown
from ....core.rotor.modes import Progress
from ....core.rotor.survey import usual_top_rpm
from ....core.rotor.tuning import forward_criticals
from ....core.signal import Block, Tachometer, Transducer
from ....core.signal.runup import run_up
from ....core.signal.turns import track
from ....core.units import GRAM, Quantity, Unit
from ....hardware.simulator import hands
from ....hardware.simulator.modelled import (
    SLOWEST_TOP_RPM,
    Differences,
    ModelSimulator,
    require_runnable,
)
from ....hardware.simulator.sampling import CHANNELS
from ...files.rotor_file import parse_rotor, rotor_text

_SETTLING_BLOCKS, _END_SHARE = 60, 0.2


@dataclass(frozen=True)
class Machine:
    """Only the simulator is given `truth`. All that is measured comes from its samples."""

    truth: Rotor
    top_rpm: float
    seed: int
    spots: tuple[int, ...]
    """The sensors that its two channels read."""
    probe: Transducer

    @staticmethod
    def built(
        model: Rotor, differences: Differences, top_rpm: float | None, seed: int
    ) -> "Machine":
        if top_rpm is None:
            criticals = forward_criticals(model, usual_top_rpm(model, 0) * 3)
            top_rpm = (
                max(SLOWEST_TOP_RPM, float(f"{1.5 * criticals[0].rpm:.2g}"))
                if criticals
                else 3000.0
            )
        require_runnable(model, top_rpm)
        truth = differences.applied_to(model, top_rpm, seed)
        probe = ModelSimulator(truth, top_rpm, seed).probe
        advice = advise(model, critical_speeds(model, top_rpm))
        sight = sum((each.sight for each in advice.modes), np.zeros(len(model.sensors)))
        ranked = [*advice.sensors, *np.argsort(-sight).tolist()]
        # A second probe at the same place tells less than one elsewhere.
        apart = {model.sensors[spot].z: spot for spot in reversed(ranked)}.values()
        spots = list(dict.fromkeys([*sorted(apart, key=ranked.index), *ranked]))[:CHANNELS]
        return Machine(truth, top_rpm, seed, tuple(sorted(spots)), probe)

    def coast_down(
        self, progress: Progress, job: Job | None = None, weights: Vectors | None = None
    ) -> CoastDown:
        """Run it up, with any weights of its job fitted, and measure it all the way down."""
        simulator = ModelSimulator(self.truth, self.top_rpm, self.seed, speed=np.inf)
        if job and weights is not None:
            fitted = Run("", {p.name: complex(w) for p, w in zip(job.planes, weights, strict=True)})
            simulator.fit_weights(hands.unbalances(simulator, job, fitted))
        for channel, spot in enumerate(self.spots):
            simulator.move_pickup(channel, spot, probe=True)
        delays = simulator.open().delays
        simulator.start()
        while not simulator.is_at_speed:
            simulator.read()
        for _ in range(_SETTLING_BLOCKS):
            simulator.read()
        simulator.coast()

        def blocks() -> Iterator[Block]:
            while (share := simulator.rpm / self.top_rpm) > _END_SHARE:
                progress((1 - share) / (1 - _END_SHARE))
                yield simulator.read()

        sweep = run_up(track(blocks(), Tachometer(), delays))
        metres = self.probe.motion(1, Quantity.DISPLACEMENT, 1) * sweep.vectors[: len(self.spots)]
        names = [self.truth.sensors[spot].name for spot in self.spots]
        coast = CoastDown.of_sweep(replace(sweep, vectors=metres), names, [Unit("m")] * len(names))
        return replace(coast, simulated=True)

    def bare_job(self) -> Job:
        """For balancing it by trial runs, at its top speed."""
        return self.carrying(
            Job(
                planes=tuple(
                    Plane(p.name, GRAM if p.radius else Unit("g*mm"), p.radius)
                    for p in self.truth.planes
                ),
                sensors=tuple(Sensor(sensor.name, Unit("um")) for sensor in self.truth.sensors),
                conditions=(Condition(f"{self.top_rpm:g} rpm", self.top_rpm),),
                name=self.truth.name,
                rotor_mass=self.truth.mass,
            )
        )

    def carrying(self, job: Job) -> Job:
        """The job, wired to this machine."""
        return replace(
            job,
            name=f"{job.name or 'Rotor'}, simulated {self.seed}",
            sensors=tuple(
                replace(sensor, channel=index % CHANNELS, transducer=self.probe)
                for index, sensor in enumerate(job.sensors)
            ),
            simulated=self.seed,
            simulated_recipe=self.recipe,
        )

    @property
    def recipe(self) -> str:
        return f"model\n{self.top_rpm!r}\n{rotor_text(self.truth)}"


def simulator_from(text: str, seed: int) -> ModelSimulator:
    """From a job's recipe: the top speed in rpm, and under it the true rotor's file."""
    speed, _, rotor = text.partition("\n")
    try:
        return ModelSimulator(parse_rotor(rotor), float(speed), seed)
    except ValueError as error:
        cause = error if isinstance(error, InputError) else InputError("it has no top speed.")
        raise cause.at("The job's simulated machine cannot be built") from None
