"""The keys of a scenario file, and the range of each."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from ..toml_forms import StrictForm, one_line


def _even(steps: int) -> int:
    if steps % 2:
        raise ValueError(f"it is {steps}, and should be even, so that the rings can cancel.")
    return steps


def _rising(pair: list[float]) -> list[float]:
    if pair[0] >= pair[1]:
        raise ValueError(f"it ends at {pair[1]:g}, which is not after its start at {pair[0]:g}.")
    return pair


Name = Annotated[str, Field(max_length=80), AfterValidator(one_line)]
Size = Annotated[float, Field(ge=1e-3, le=100)]
Coordinate = Annotated[float, Field(ge=-100, le=100)]
Mass = Annotated[float, Field(ge=1e-6, le=1e6)]
Time = Annotated[float, Field(ge=0, le=3600)]
Duration = Annotated[float, Field(ge=0.01, le=600)]
Period = Annotated[float, Field(ge=5e-4, le=0.05)]
Speed = Annotated[float, Field(ge=120, le=500_000)]
Degrees = Annotated[float, Field(ge=-720, le=720)]
Seed = Annotated[int, Field(ge=0)]
Steps = Annotated[int, Field(ge=8, le=7200), AfterValidator(_even)]
Travel = Annotated[float, Field(ge=0, le=60)]
Span = Annotated[
    list[Annotated[float, Field(ge=0, le=1e6)]],
    Field(min_length=2, max_length=2),
    AfterValidator(_rising),
]


class FaultForm(StrictForm):
    kind: Literal["lost-encoder", "sample-gap", "stuck-ring", "slipped-balancer"]
    at_s: Time
    seconds: Annotated[float, Field(gt=0)] | None = None
    balancer: Annotated[int, Field(ge=1)] = 1
    ring: Literal["A", "B"] = "A"
    angle_deg: Degrees = 180


class _RigidRunUp(StrictForm):
    start_rpm: Annotated[float, Field(ge=0, le=500_000)] = 0
    acceleration: Annotated[float, Field(ge=0.1, le=1e5)]
    seconds: Duration


class _Rotor(StrictForm):
    length: Size
    radius: Size
    density: Annotated[float, Field(ge=10, le=1e5)] = 7800
    stiffness: Annotated[float, Field(ge=1, le=1e13)]
    damping: Annotated[float, Field(ge=1e-3, le=1e9)]
    watched_y: Coordinate


class _PointMass(StrictForm):
    mass: Annotated[float, Field(ge=0, le=1e6)]
    x: Coordinate
    y: Coordinate
    z: Coordinate


class _RigidBalancer(StrictForm):
    mass: Mass
    radius: Size
    y: Coordinate
    steps: Steps = 720
    half_turn_s: Travel = 0.05


class _Probes(StrictForm):
    y: Annotated[list[Coordinate], Field(min_length=2, max_length=2)]
    rate_hz: Annotated[float, Field(ge=100, le=200_000)] = 20_000
    noise: Annotated[float, Field(ge=0, le=1)] = 0
    seed: Seed = 0


class _Supervisor(StrictForm):
    schedule: Literal["paper", "optimised", "first-mode", "second-mode", "none"] = "optimised"
    known: bool = False
    control_from_s: Time = 0.4
    probe_until_s: Time = 0.65
    blend_s: Span = Field(default=[0.7, 1.35])
    period_s: Period = 0.002
    probes: Annotated[
        list[Annotated[list[Coordinate], Field(min_length=3, max_length=3)]], Field(max_length=200)
    ] = Field(default=[])


class RigidForm(StrictForm):
    name: Name | None = None
    plant: Literal["rigid-rotor"]
    run_up: _RigidRunUp
    rotor: _Rotor
    unbalance: Annotated[list[_PointMass], Field(max_length=100)]
    balancer: _RigidBalancer
    sensors: _Probes
    control: _Supervisor = Field(default_factory=_Supervisor)
    fault: Annotated[list[FaultForm], Field(max_length=20)] = Field(default=[])


class _SpindleRunUp(StrictForm):
    start_rpm: Speed
    end_rpm: Speed
    seconds: Duration


class _Mode(StrictForm):
    rpm: Annotated[float, Field(ge=10, le=2e6)]
    damping_ratio: Annotated[float, Field(ge=1e-4, le=1)]
    mass: Annotated[float, Field(ge=1e-3, le=1e6)]


class _Place(StrictForm):
    name: Name
    shape: list[Coordinate]
    sensor: bool = True
    balancer: bool = True


class UnbalanceForm(StrictForm):
    place: Name
    g_mm: Annotated[float, Field(ge=0, le=1e9)]
    angle_deg: Degrees


class _SpindleBalancer(StrictForm):
    place: Name
    capacity_g_mm: Annotated[float, Field(ge=1e-3, le=1e9)]
    steps: Steps = 180
    half_turn_s: Travel = 0.25


class _Accelerometers(StrictForm):
    places: Annotated[list[Name], Field(min_length=1, max_length=8)]
    pulses: Annotated[int, Field(ge=6, le=1024)] = 30
    noise: Annotated[float, Field(ge=0, le=1e4)] = 0
    seed: Seed = 0


class _Law(StrictForm):
    gain: Annotated[float, Field(ge=0.01, le=4)] = 1
    threshold_gn: Annotated[float, Field(ge=0, le=1000)] = 0.05
    lockout_rpm: Annotated[list[Span], Field(max_length=20)] = Field(default=[])
    revolutions: Annotated[int, Field(ge=1, le=1000)] = 3
    settle_s: Travel = 0.04
    period_s: Period = 0.005


class _Trials(StrictForm):
    rpm_per_s: Annotated[float, Field(ge=1, le=1e6)] = 1000
    step_rpm: Annotated[float, Field(ge=1, le=1e5)] = 50
    trial: Annotated[float, Field(ge=0.01, le=1)] = 0.5
    repeats: Annotated[int, Field(ge=1, le=20)] = 1
    phase_error_deg: Degrees = 0
    factor: Annotated[float, Field(ge=0.01, le=100)] = 1
    file: Annotated[str, Field(min_length=1, max_length=1000, pattern=r"^[^\x00]*$")] | None = None
    unbalance: Annotated[list[UnbalanceForm], Field(max_length=100)] = Field(default=[])


class SpindleForm(StrictForm):
    name: Name | None = None
    plant: Literal["spindle"]
    run_up: _SpindleRunUp
    mode: Annotated[list[_Mode], Field(min_length=1, max_length=12)]
    place: Annotated[list[_Place], Field(min_length=1, max_length=24)]
    unbalance: Annotated[list[UnbalanceForm], Field(max_length=100)]
    balancer: Annotated[list[_SpindleBalancer], Field(min_length=1, max_length=4)]
    sensors: _Accelerometers
    control: _Law = Field(default_factory=_Law)
    table: _Trials = Field(default_factory=_Trials)
    fault: Annotated[list[FaultForm], Field(max_length=20)] = Field(default=[])
