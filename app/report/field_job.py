"""A field job's report, and its one-page certificate."""

from datetime import date

from ...core.balancing.procedure import speed_of
from ...core.errors import InputError, counted, listed
from ..store.records import Dossier
from .document import (
    Amount,
    Block,
    Callout,
    Cell,
    Document,
    Facts,
    Letterhead,
    Paragraph,
    Photos,
    Section,
    Signatures,
    Tone,
)
from .findings import Findings
from .record import (
    coefficient_sections,
    method_section,
    run_sections,
    setup_section,
    standard_words,
)
from .verdict import verdict_of
from .vibration import levels_table, polar_plots, tolerance_sections, vibration_sections
from .weights import weight_sections

_CERTIFIED_POINTS, _CERTIFIED_WARNINGS = 6, 3


def job_report(
    findings: Findings, dossier: Dossier | None = None, letterhead: Letterhead | None = None
) -> Document:
    """The answer comes first, and then the record that backs it."""
    job, dossier, letterhead = findings.job, dossier or Dossier(), letterhead or Letterhead()
    sections = [
        _opening(findings, dossier),
        *warning_sections([warning.message for warning in findings.warnings]),
        *weight_sections(findings),
        *tolerance_sections(findings),
        *vibration_sections(findings),
        *[Section("Notes", [Paragraph(dossier.notes.strip())])] * bool(dossier.notes.strip()),
        *run_sections(job),
        *coefficient_sections(findings),
        setup_section(findings),
        *_photo_sections(dossier),
        method_section(findings),
        Section("", [_signatures(letterhead)]),
    ]
    subject = job.name or dossier.machine
    return Document("Balancing report", subject, letterhead, sections, job.simulated is not None)


def job_certificate(
    findings: Findings, dossier: Dossier | None = None, letterhead: Letterhead | None = None
) -> Document:
    """Of many points it lists the worst. It says so plainly if there is nothing to certify."""
    job, dossier, letterhead = findings.job, dossier or Dossier(), letterhead or Letterhead()
    warnings = [warning.message for warning in findings.warnings]
    if (more := len(warnings) - _CERTIFIED_WARNINGS) > 1:
        warnings[-more:] = [f"The full report has {counted(more, 'more warning')}."]
    standard = standard_words(job.tolerance.name) if job.tolerance else ""
    sections = [
        _opening(findings, dossier),
        *warning_sections(warnings),
        *weight_sections(findings, brief=True),
        *tolerance_sections(findings),
        *_worst_points(findings),
        Section("", [*[Paragraph(standard, small=True)] * bool(standard), _signatures(letterhead)]),
    ]
    return Document(
        "Balancing certificate",
        job.name or dossier.machine,
        letterhead,
        [Section(section.title, section.blocks) for section in sections],
        simulated=job.simulated is not None,
        one_page=True,
    )


def warning_sections(messages: list[str]) -> list[Section]:
    blocks = [Callout(Tone.WARNING, "", message) for message in messages]
    return [Section("Warnings", blocks)] if blocks else []


def _opening(findings: Findings, dossier: Dossier) -> Section:
    job = findings.job
    speeds = sorted({round(rpm) for c in job.conditions if (rpm := speed_of(job, c))})
    speed: Cell = f"{listed(map(str, speeds))} rpm" if speeds else ""
    rpm = job.tolerance and (job.tolerance.service_rpm or job.top_rpm)
    facts = Facts.given(
        ("Customer", dossier.customer),
        ("Site", dossier.site),
        ("Machine", dossier.machine),
        ("Make, model", dossier.design),
        (
            "Date of work" if dossier.day else "Written on",
            (dossier.day or date.today()).isoformat(),
        ),
        ("Speed", Amount(speeds[0], "rpm", digits=None) if len(speeds) == 1 else speed),
        ("Rotor mass", Amount(job.rotor_mass, "kg", digits=None) if job.rotor_mass else ""),
        ("Tolerance", job.tolerance and job.tolerance.name + (f" at {rpm:.0f} rpm" if rpm else "")),
        (
            "Scope",
            f"{counted(len(job.planes), 'plane')}, {counted(len(job.points), 'point')}, "
            f"{counted(len(job.measured), 'run')}",
        ),
    )
    return Section("", [facts, verdict_of(findings)])


def _worst_points(findings: Findings) -> list[Section]:
    """Those nearest their limits come first, and then the largest."""
    levels, scales = findings.levels, findings.job.point_scales()
    sizes = {each: abs((each.before if each.after is None else each.after) or 0) for each in levels}
    ranked = sorted(
        levels, key=lambda x: (-sizes[x] / x.limit if x.limit else 0, -sizes[x] * scales[x.number])
    )
    if not (worst := sorted(ranked[:_CERTIFIED_POINTS], key=lambda level: level.number)):
        return []
    remark = f"The worst {len(worst)} of {len(levels)} points." * (len(worst) < len(levels))
    plots = polar_plots(findings, worst)
    fits = len(plots) == 1 and len(findings.job.planes) <= 2 and not findings.warnings
    return [Section("Vibration", [levels_table(findings, worst, remark), *plots * fits])]


def _photo_sections(dossier: Dossier) -> list[Section]:
    photos, blocks = [], list[Block]()
    for number, photo in enumerate(dossier.photos, 1):
        from .bitmaps import as_photo

        try:
            photos.append((as_photo(photo.content), photo.caption))
        except InputError:
            blocks.append(Paragraph(f"Photo {number} cannot be shown. {photo.caption}", small=True))
    blocks[:0] = [Photos(photos)] * bool(photos)
    return [Section("Photos", blocks, "Photos")] if blocks else []


def _signatures(letterhead: Letterhead) -> Signatures:
    return Signatures([("Balanced by", letterhead.signer), ("Accepted for the customer", "")])
