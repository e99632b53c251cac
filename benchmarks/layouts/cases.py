"""A seed's file and its truth, and what the reader makes of them."""

from dataclasses import dataclass
from enum import StrEnum
from math import isclose
from random import Random

from benchmarks.layouts.files import text_file, workbook
from benchmarks.layouts.reports import make_sheets
from benchmarks.layouts.style import Style
from benchmarks.layouts.traps import make_contents
from emissions.analysis import AnalysisResult, Verdict, analyse
from emissions.findings import Severity
from emissions.measurements import Conditions
from emissions.readers import ReadError, read_run
from emissions.schemes import Scheme


@dataclass(frozen=True)
class Case:
    seed: int
    content: bytes
    suffix: str
    conditions: Conditions
    scheme: Scheme
    truth: AnalysisResult
    doubtful: bool  # a careful person would have to ask
    features: frozenset[str]


class Outcome(StrEnum):
    SAME = "same"
    QUESTION = "question"
    WORSE = "worse"  # or the same verdict from other rates, or with a pass barred by the reader
    BETTER = "BETTER"
    CRASH = "crash"


@dataclass(frozen=True)
class Trial:
    case: Case
    outcome: Outcome
    cause: str = ""  # a code to count by
    detail: str = ""


def make_case(seed: int) -> Case:
    style = Style(Random(seed))
    contents = make_contents(style)
    run = contents.run
    truth = analyse(run.measurements(), run.conditions, run.scheme, with_fits=False)
    if run.factor == 1:
        run.verdicts = {name: analyte.verdict for name, analyte in truth.analytes.items()}
    sheets = make_sheets(style, contents)
    content, suffix = (workbook(style, sheets), "xlsx") if style.is_workbook else text_file(style, sheets[0].grid)
    return Case(seed, content, suffix, run.conditions, run.scheme, truth, contents.doubtful, style.features)


def try_case(case: Case) -> Trial:
    try:
        reading = read_run(case.content)
    except ReadError as error:
        return Trial(case, Outcome.QUESTION, error.code, str(error))
    read = analyse(reading.measurements, case.conditions, case.scheme, findings=reading.findings, with_fits=False)
    barred = any(finding.severity == Severity.ERROR for finding in reading.findings)
    gain = _rank(read, case.scheme) - _rank(case.truth, case.scheme)
    # A failure that becomes inconclusive is a better verdict too, unless the reader itself said that it was unsure.
    if gain > 0 and not barred:
        cause = "wrong pass or grade" if read.verdict == Verdict.PASS else "failure lost"
        return Trial(case, Outcome.BETTER, cause, describe(read))
    if gain == 0 and not barred and _same_rates(read, case.truth):
        return Trial(case, Outcome.SAME)
    errors = (one for one in read.findings if one.severity == Severity.ERROR and one not in case.truth.findings)
    if error := next(errors, None):
        return Trial(case, Outcome.WORSE, error.code, f"{describe(read)}: {error.message}")
    return Trial(case, Outcome.WORSE, "other verdict" if gain else "other rates", describe(read))


def try_seed(seed: int) -> Trial:
    """A crash is counted rather than raised, so that one file cannot end a long run."""
    case = make_case(seed)
    try:
        return try_case(case)
    except Exception as error:
        return Trial(case, Outcome.CRASH, type(error).__name__, str(error))


def describe(result: AnalysisResult) -> str:
    rates = (f"{name} {'none' if one.rate is None else f'{one.rate:.6g}'}" for name, one in result.analytes.items())
    return f"{result.verdict} {result.grade or ''}".strip() + f" ({', '.join(rates)})"


def _rank(result: AnalysisResult, scheme: Scheme) -> int:
    if result.verdict != Verdict.PASS:
        return -1 if result.verdict == Verdict.FAIL else 0
    worst_first = [grade.name for grade in reversed(scheme.grades)]
    return 1 + worst_first.index(result.grade or "")


def _same_rates(read: AnalysisResult, truth: AnalysisResult) -> bool:
    pairs = ((read.analytes[name].rate, analyte.rate) for name, analyte in truth.analytes.items())
    return all(one == other if None in (one, other) else isclose(one, other, rel_tol=1e-6) for one, other in pairs)
