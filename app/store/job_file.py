"""A job as one file, to take to another computer: a zip of its JSON, photos and raw samples."""

import hashlib
import io
import json
import math
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...core.balancing import Job
from ...core.errors import InputError
from ..files.disk import is_there, read_bytes, read_whole, write_bytes
from ..files.limits import require_job_size, require_unpacked_size
from .codec import from_json, to_json
from .jobs import has_job, keep_job, load_job, new_uid, set_deleted
from .library import Library
from .records import MOST_PHOTOS, Dossier, Photo, Progress, StoredJob

FORMAT = 1
_LARGEST_FILE, _LARGEST_JSON = 500 * 2**20, 40 * 2**20


@dataclass(frozen=True)
class _Contents:
    format: int
    job: Job
    uid: str = ""
    dossier: Dossier = field(default_factory=Dossier)
    progress: Progress = field(default_factory=Progress)
    captions: tuple[str, ...] = ()
    """Of photos/0, photos/1, …"""
    samples: tuple[str, ...] = ()
    """Where samples/0, samples/1, … were, as the readings name them."""


def write_job_file(stored: StoredJob, path: str | Path) -> None:
    """With the raw samples that are still there. Other linked recordings stay links."""
    photos, samples = stored.dossier.photos, {}
    room = _LARGEST_FILE - _LARGEST_JSON - sum(len(photo.content) for photo in photos)
    for name in _samples_of(stored.job):
        # Only what heavyspot itself keeps: a job from elsewhere could name any file.
        if (
            (file := Path(name)).suffix == ".tdms"
            and is_there(name)
            and (room := room - file.stat().st_size) > 0
        ):
            samples[name] = read_bytes(file)
    contents = _Contents(
        FORMAT,
        stored.job,
        stored.uid or new_uid(),
        replace(stored.dossier, photos=()),
        stored.progress,
        tuple(photo.caption for photo in photos),
        tuple(samples),
    )
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("job.json", to_json(contents))
        for number, photo in enumerate(photos):
            archive.writestr(f"photos/{number}", photo.content)
        for number, content in enumerate(samples.values()):
            archive.writestr(f"samples/{number}", content)
    write_bytes(Path(path), packed.getvalue())


def read_job_file(path: str | Path) -> StoredJob:
    return _read(Path(path))[0]


def import_job_file(library: Library, path: str | Path) -> str:
    """Gives its uid. A different state of a job that is there already comes in as a copy."""
    stored, samples = _read(Path(path))
    with library.writing():
        if library.path:
            places = {
                name: _unpacked(name, content, library.path.parent / "samples")
                for name, content in samples.items()
            }
            stored = replace(stored, job=_with_samples_at(stored.job, places))
        if not has_job(library, stored.uid):
            return keep_job(library, stored)
        there = load_job(library, stored.uid)
        if (there.job, there.dossier) == (stored.job, stored.dossier):
            set_deleted(library, stored.uid, False)
            return stored.uid
        name = f"{stored.job.name or 'Untitled job'} (imported)"
        return keep_job(library, replace(stored, job=replace(stored.job, name=name), uid=""))


def _read(path: Path) -> tuple[StoredJob, dict[str, bytes]]:
    try:
        packed = read_whole(path, _LARGEST_FILE, "Export it with fewer photos.")
        try:
            with zipfile.ZipFile(io.BytesIO(packed)) as archive:
                return _unzipped(archive)
        except InputError:
            raise
        except (
            zipfile.BadZipFile,
            zlib.error,
            KeyError,
            EOFError,
            OSError,
            ValueError,
            RuntimeError,
            OverflowError,
        ):
            raise InputError("it is damaged, or is no heavyspot job. Export it again.") from None
    except InputError as error:
        raise error.at(str(path)) from None


def _unzipped(archive: zipfile.ZipFile) -> tuple[StoredJob, dict[str, bytes]]:
    require_unpacked_size(archive, _LARGEST_FILE)
    if archive.getinfo("job.json").file_size > _LARGEST_JSON:
        raise InputError(f"its job.json is larger than {_LARGEST_JSON >> 20} MB.")

    def member(name: str) -> bytes:
        with archive.open(name) as file:
            return file.read(archive.getinfo(name).file_size)

    text = member("job.json")
    head = json.loads(text)
    if isinstance(head, dict) and isinstance(head.get("format"), int) and head["format"] > FORMAT:
        raise InputError("a newer heavyspot exported this job. Update heavyspot to open it.")
    try:
        contents = from_json(_Contents, text)
        _require_sound(contents)
    except InputError as error:
        raise error.at("job.json") from None
    photos = tuple(Photo(text, member(f"photos/{n}")) for n, text in enumerate(contents.captions))
    samples = {name: member(f"samples/{n}") for n, name in enumerate(contents.samples)}
    dossier = replace(contents.dossier, photos=photos)
    return StoredJob(contents.job, dossier, contents.progress, contents.uid), samples


def _require_sound(contents: _Contents) -> None:
    """What the window's own edits guarantee, and the solver relies on."""
    job, progress = contents.job, contents.progress
    require_job_size(len(job.planes), len(job.sensors) * len(job.conditions), len(job.runs))
    points, planes = set(job.points), {plane.name for plane in job.planes}
    sizes = [job.rotor_mass, job.run_limit, *job.limits.values(), job.tachometer.pulses]
    sizes += [*(plane.radius for plane in job.planes), *(each.rpm for each in job.conditions)]
    sizes += [reading.rpm for run in job.runs for reading in run.readings.values()]
    vectors = [reading.vector for run in job.runs for reading in run.readings.values()]
    vectors += [weight for run in job.runs for weight in run.weights.values()]
    checks = {
        "it needs a plane, a sensor and a condition": bool(planes and points),
        "two planes or points share a name": (len(planes), len(points))
        == (len(job.planes), len(job.points)),
        "a plane or a sensor has the wrong kind of unit": all(
            p.unit.quantity.is_weight for p in job.planes
        )
        and not any(sensor.unit.quantity.is_weight for sensor in job.sensors),
        "a run names a plane or a point that the job lacks": all(
            run.weights.keys() <= planes and run.readings.keys() <= points for run in job.runs
        ),
        "a limit names a point that the job lacks": {*job.limits, *job.goal.sensor_weights}
        <= points,
        "a size, speed or limit is not above zero": all(
            size is None or 0 < size < math.inf for size in sizes
        ),
        "a weight or a reading is out of all proportion": all(abs(each) < 1e15 for each in vectors),
        "a channel or a machine's number is below zero": all(
            (each or 0) >= 0 for each in (job.simulated, *(s.channel for s in job.sensors))
        ),
        "the chosen weights do not fit the planes": progress.locked <= set(range(len(planes)))
        and (progress.weights is None or len(progress.weights) == len(planes)),
        f"it has more than {MOST_PHOTOS} photos": len(contents.captions) <= MOST_PHOTOS,
    }
    for trouble in (trouble for trouble, holds in checks.items() if not holds):
        raise InputError(f"{trouble}.")


def _samples_of(job: Job) -> list[str]:
    names = (reading.samples for run in job.runs for reading in run.readings.values())
    return list(dict.fromkeys(filter(None, names)))


def _unpacked(name: str, content: bytes, folder: Path) -> str:
    """Under a name of our own making, so that no file says where anything is written."""
    if is_there(name) and read_bytes(Path(name), len(content) + 1) == content:
        return name
    folder.mkdir(exist_ok=True)
    path = folder / f"{hashlib.sha256(content).hexdigest()[:20]}.tdms"
    write_bytes(path, content)
    return str(path)


def _with_samples_at(job: Job, places: Mapping[str, str]) -> Job:
    runs = (
        replace(
            run,
            readings={
                p: replace(v, samples=places.get(v.samples, v.samples))
                for p, v in run.readings.items()
            },
        )
        for run in job.runs
    )
    return replace(job, runs=tuple(runs))
