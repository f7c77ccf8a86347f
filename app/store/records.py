"""What the library keeps with a job, beyond what its answer needs."""

from dataclasses import dataclass, field
from datetime import date

from ...core.balancing import Job

MOST_PHOTOS = 100


@dataclass(frozen=True)
class Photo:
    caption: str
    content: bytes = field(repr=False)
    """A JPEG or PNG file."""


@dataclass(frozen=True)
class Dossier:
    """Jobs with the same `machine` and `site` make up one machine's history."""

    machine: str = ""
    site: str = ""
    customer: str = ""
    design: str = ""
    """Make and model. Machines that share one are sisters."""
    day: date | None = None
    """When the job was done."""
    notes: str = ""
    photos: tuple[Photo, ...] = ()
    recordings: tuple[str, ...] = ()
    """Paths of raw recordings, beside those that the runs' own readings name."""


@dataclass(frozen=True)
class Progress:
    """Where the user stood, so that the job reopens there."""

    step: int | None = None
    weights: tuple[complex, ...] | None = None
    """The correction as it was dragged, if it was."""
    locked: frozenset[int] = frozenset()


@dataclass(frozen=True)
class StoredJob:
    job: Job
    dossier: Dossier = field(default_factory=Dossier)
    progress: Progress = field(default_factory=Progress)
    uid: str = ""
    """The same on every computer that the job travels to. Empty until it is first kept."""
