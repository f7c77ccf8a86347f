"""The keys of a scenario file, with their ranges. docs/training.md says what they mean."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from ..files.toml_forms import StrictForm, one_line
from .scenario import MOST_SEED

Name = Annotated[str, Field(max_length=32), AfterValidator(one_line)]
Hint = Annotated[str, Field(max_length=240)]
Story = Annotated[str, Field(max_length=2000)]
Place = Annotated[float, Field(ge=-1, le=2)]
Rpm = Annotated[float, Field(ge=300, le=6000)]
Level = Annotated[float, Field(ge=1e-6, le=1e4)]
Kilograms = Annotated[float, Field(ge=0.1, le=1e6)]


class StoryForm(StrictForm):
    title: Annotated[str, Field(max_length=60), AfterValidator(one_line)]
    level: Literal["easy", "medium", "hard"] = "medium"
    brief: Story = ""
    lesson: Story = ""
    answer: Literal["balance", "misalignment", "looseness", "rub", "oil whirl", "workshop"]
    par_runs: int = Field(ge=1, le=99)
    seed: int = Field(1, ge=1, le=MOST_SEED)


class HintsForm(StrictForm):
    initial: Hint = ""
    trials: Hint = ""
    correct: Hint = ""
    verify: Hint = ""


class MachineForm(StrictForm):
    kind: Name = "machine"
    rotor_kg: Kilograms
    rotation: Literal["clockwise", "anticlockwise"] = "clockwise"
    unit: Name = "mm/s"
    trip: Level
    tachometer: bool = True
    chalked: bool = False


class ConditionForm(StrictForm):
    name: Name = ""
    rpm: Rpm
    limit: Level


class PlaneForm(StrictForm):
    name: Name
    at: Place
    radius_mm: float = Field(ge=5, le=5000)
    blades: int | None = Field(None, ge=3, le=72)
    blocked: list[int] = Field([], max_length=72)


class SensorForm(StrictForm):
    name: Name
    at: Place
    direction: Literal["horizontal", "vertical", "axial"] = "horizontal"


class UnbalanceForm(StrictForm):
    where: Name
    at: Place | None = None
    grams: list[Annotated[float, Field(ge=0, le=1e5)]] = Field(min_length=2, max_length=2)
    degrees: float | None = Field(None, ge=0, le=360)
    when: Literal["always", "hot", "shifting"] = "always"


class HiddenForm(StrictForm):
    shaft: Literal["rigid", "flexible"] = "rigid"
    criticals_rpm: list[Annotated[float, Field(ge=100, le=15000)]] = Field(
        min_length=1, max_length=6
    )
    vertical_ratio: float = Field(1.3, ge=0.3, le=3)
    damping: float = Field(0.06, ge=0.01, le=0.5)
    moving_kg: Kilograms | None = None
    scatter_percent: float = Field(0.1, ge=0, le=10)
    runout: float = Field(0, ge=0, le=1e4)
    unbalance: list[UnbalanceForm] = Field(min_length=1, max_length=24)


class ScenarioForm(StrictForm):
    scenario: StoryForm
    hints: HintsForm = HintsForm()
    machine: MachineForm
    condition: list[ConditionForm] = Field(min_length=1, max_length=8)
    plane: list[PlaneForm] = Field(min_length=1, max_length=6)
    sensor: list[SensorForm] = Field(min_length=1, max_length=8)
    hidden: HiddenForm
