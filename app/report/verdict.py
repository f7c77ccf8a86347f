"""A job's verdict in words. Only a check run can earn a pass."""

from ...core.balancing import Job
from ...core.balancing.acceptance import Acceptance
from ...core.balancing.prediction import Outcome, Prediction
from ...core.balancing.procedure import is_checked
from ...core.balancing.tolerance import Verdict
from ...core.errors import counted, listed
from ...core.units import amount
from ..phrases import chance_words
from .document import Callout, Mark, Tone
from .findings import Findings

TONES = {Verdict.PASS: Tone.GOOD, Verdict.TOO_CLOSE: Tone.WARNING, Verdict.FAIL: Tone.BAD}
HEADLINES = {Verdict.PASS: "Passed", Verdict.TOO_CLOSE: "Too close to call", Verdict.FAIL: "Failed"}
_GRADES = {
    Verdict.PASS: "is within {}",
    Verdict.TOO_CLOSE: "is too close to {} to call, given its uncertainty",
    Verdict.FAIL: "exceeds {}",
}


def mark_of(verdict: Verdict) -> Mark:
    return Mark(verdict.value, TONES[verdict])


def verdict_of(findings: Findings) -> Callout:
    if findings.acceptance:
        tone, headline = _headline(findings.acceptance)
        sentences = _measured(findings, findings.acceptance)
    elif findings.prediction:
        tone, headline = Tone.WARNING, "Not verified"
        sentences = _predicted(findings, findings.prediction)
    else:
        tone, headline, sentences = Tone.PLAIN, "No correction yet", [findings.refusal]
    if count := len(findings.warnings):
        sentences.append(f"See the {counted(count, 'warning').removeprefix('1 ')} below.")
    return Callout(tone, headline, " ".join(sentences))


def change_words(job: Job, result: Outcome) -> str:
    before, after = (amount(size, job.unit_at(at)) for at, size in (result.before, result.after))
    if result.remaining >= 1:
        return f"The worst point rose from {before} to {after}."
    fall = min(99, int(100 * (1 - result.remaining)))
    return f"The worst point fell by {fall} %, from {before} to {after}."


def over_limit_words(result: Outcome) -> str:
    over = result.over_limit
    where = listed(point.label for point in over) if len(over) <= 3 else f"{len(over)} points"
    return f"Still over the limit: {where}."


def _headline(judged: Acceptance) -> tuple[Tone, str]:
    if judged.passed or judged.failed:
        verdict = Verdict.PASS if judged.passed else Verdict.FAIL
        return TONES[verdict], HEADLINES[verdict]
    if judged.in_doubt:
        return Tone.WARNING, "In doubt"
    if judged.grade is Verdict.TOO_CLOSE:
        return Tone.WARNING, HEADLINES[Verdict.TOO_CLOSE]
    if judged.lacking:
        return Tone.WARNING, "Not fully judged"
    if judged.outcome and judged.outcome.remaining >= 1:
        return Tone.BAD, "Vibration not reduced"
    return Tone.PLAIN, "Measured, with no tolerance set"


def _measured(findings: Findings, judged: Acceptance) -> list[str]:
    job, result = findings.job, judged.outcome
    sentences = [f"Measured in the last run, {findings.last_run}."]
    if result:
        sentences.append(change_words(job, result))
    if result and result.over_limit:
        sentences.append(over_limit_words(result))
    elif judged.within_limits:
        some = "" if len(job.limits) == len(job.points) else " that has a limit"
        sentences.append(f"Every point{some} is within its limit.")
    if judged.grade and job.tolerance:
        sentences.append(
            f"The residual unbalance {_GRADES[judged.grade].format(job.tolerance.name)}."
        )
    if judged.in_doubt:
        sentences.append("The runs do not agree well enough to rely on this.")
    return [*sentences, *judged.lacking]


def _predicted(findings: Findings, prediction: Prediction) -> list[str]:
    sentences = [
        f"The last run, {findings.last_run}, is no check run that is in use."
        if is_checked(findings.job)
        else "No check run has been made.",
        "The vibration after correction is predicted, not measured.",
    ]
    if prediction.has_limits:
        chance = chance_words(prediction.chance_of_passing)
        sentences.append(f"The chance that it will pass the limits is {chance}.")
    if tolerance := findings.job.tolerance:
        sentences.append(f"Only a check run can show whether the rotor meets {tolerance.name}.")
    return sentences
