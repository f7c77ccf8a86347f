"""`heavyspot report`: a job's or a run table's report, as PDF, HTML or xlsx."""

import os
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from ...core.errors import InputError, Notice
from ..files import read_run_table
from ..files.disk import read_bytes
from ..report import Letterhead, examine, job_certificate, job_report, write_report
from ..report.document import PAPERS
from ..report.findings import Findings, Intent
from ..report.formats import kind_of
from ..report.verdict import verdict_of
from ..store.records import Dossier, Photo, StoredJob
from ..ui.system_libraries import qt_trouble
from .exported_job import is_exported, read_exported
from .options import json_option, recording_options
from .output import print_json, print_warnings
from .preparation import prepared, table_options
from .solution import gather
from .solve_flags import Flags, job_options

_FILE = click.Path(path_type=Path)


@click.command()
@click.argument("path", metavar="JOB", type=_FILE)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    required=True,
    type=_FILE,
    help="Ends in .pdf, .html or .xlsx.",
)
@click.option("--certificate", is_flag=True, help="One page in place of the full report.")
@click.option("--title", help="The job's name. Default: its own, or else the file's.")
@click.option("--customer", help="For whom the work was done.")
@click.option("--site", help="Where the machine stands.")
@click.option("--machine", help="The machine's name or tag.")
@click.option(
    "--date",
    "day",
    metavar="YYYY-MM-DD",
    type=click.DateTime(["%Y-%m-%d"]),
    help="When the work was done.",
)
@click.option("--notes", help="In place of the job's own.")
@click.option(
    "--photo",
    "photos",
    metavar="FILE",
    type=_FILE,
    multiple=True,
    help="A photo to add. May be repeated.",
)
@click.option("--company", default="", help="Your company, at the head of the first page.")
@click.option("--address", default="", help="The line under it.")
@click.option("--logo", metavar="FILE", type=_FILE, help="PNG, JPEG or SVG.")
@click.option("--signer", metavar="NAME", default="", help="The name under the signature line.")
@click.option(
    "--paper",
    type=click.Choice(list(PAPERS), case_sensitive=False),
    default="a4",
    help="Default: a4.",
)
@json_option
@job_options
@recording_options
def report(path: Path, output: Path, certificate: bool, as_json: bool, **flags: Any) -> None:  # noqa: ANN401
    """Write the report of a JOB or a run table. It takes the flags of solve too."""
    kind_of(output)
    if output.exists() and path.exists() and output.samefile(path):
        raise InputError(f"{output}: the report would replace the job itself. Choose another name.")
    stored, warnings = _read(path, flags)
    name = flags["title"] or stored.job.name or ("" if stored.dossier.machine else path.stem)
    try:
        findings = _examined(replace(stored, job=replace(stored.job, name=name)), warnings, flags)
    except InputError as error:
        raise error.at(str(path)) from None
    _start_qt()
    compose = job_certificate if certificate else job_report
    document = compose(findings, _dossier(stored.dossier, flags), _letterhead(flags))
    warnings = (*findings.warnings, *_gaps(findings), *write_report(document, output))
    verdict = verdict_of(findings).headline
    if as_json:
        print_json({"file": str(output), "verdict": verdict}, warnings)
    else:
        click.echo(f"Wrote {output}. Verdict: {verdict}.")
        print_warnings(warnings)


def _read(path: Path, flags: Flags) -> tuple[StoredJob, tuple[Notice, ...]]:
    if is_exported(path):
        return read_exported(path, flags), ()
    table = read_run_table(path, table_options(flags))
    return StoredJob(table.job), table.warnings


def _examined(stored: StoredJob, warnings: tuple[Notice, ...], flags: Flags) -> Findings:
    ready = prepared(stored.job, flags)
    # Weights that were chosen in the window hold only while no flag changes the job.
    chosen = stored.progress.weights if ready.job == stored.job else None
    intent = Intent(chosen, flags["place"] == "trim", bool(flags["remove"] or flags["drill"]))
    warnings = (*ready.warnings, *warnings)
    findings = examine(ready.job, intent, warnings, lambda _: ready.solved(flags)[0])
    if findings.correction:
        gather(ready.job, findings.correction, flags)  # it refuses the flags that solve would
    return replace(findings, is_modal=bool(flags["modal"]))


def _start_qt() -> None:
    try:
        from ..report.drawing import start_qt
    except ImportError as error:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"  # or the advice would be to find a display
        raise click.ClickException(qt_trouble() or f"Qt cannot be loaded: {error}") from None
    start_qt()


def _dossier(own: Dossier, flags: Flags) -> Dossier:
    given = {k: flags[k] for k in ("customer", "site", "machine", "notes") if flags[k] is not None}
    day: datetime | None = flags["day"]
    photos = (*own.photos, *map(_photo, flags["photos"]))
    return replace(own, day=day.date() if day else own.day, photos=photos, **given)


def _photo(path: Path) -> Photo:
    from ..report.bitmaps import MOST_BYTES, as_photo

    try:
        as_photo(content := read_bytes(path, MOST_BYTES + 1))
    except InputError as error:
        raise error.at(str(path)) from None
    return Photo(path.stem, content)


def _letterhead(flags: Flags) -> Letterhead:
    from ..report.bitmaps import read_logo

    logo = flags["logo"] and read_logo(flags["logo"])
    return Letterhead(flags["company"], flags["address"], flags["signer"], logo, flags["paper"])


def _gaps(findings: Findings) -> list[Notice]:
    """What whoever asked for the report may not expect to read in it."""
    if findings.correction is None:
        return [Notice("no-answer", f"The report gives no correction. {findings.refusal}")]
    message = "The last run is no check run, so the report's result is predicted, not measured."
    return [] if findings.acceptance else [Notice("not-verified", message)]
