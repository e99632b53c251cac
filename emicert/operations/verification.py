"""Checks that what is stored is what was decided on."""

import hashlib
import math
from collections.abc import Iterator

from django.db.models import Exists, F, OuterRef, Q

from accounts.files import content_of
from certification.models import Certificate, Decision, Document
from emissions.analysis import AnalysisResult, Verdict
from emissions.models import Analysis, SourceFile
from emissions.services.analyses import compute, input_hash

Checked = tuple[str, str]  # what was checked, and what is wrong with it if anything


def check_files() -> Iterator[Checked]:
    for model in (SourceFile, Document):
        for row in model.objects.order_by("pk").iterator():
            try:
                problem = (
                    "" if hashlib.sha256(content_of(row.file)).hexdigest() == row.sha256 else "its content has changed"
                )
            except OSError:
                problem = "it is missing from the file store"
            yield f"file {row.file.name}", problem


def check_inputs() -> Iterator[Checked]:
    done = Analysis.objects.filter(status=Analysis.Status.DONE).select_related("test", "scheme_version")
    for analysis in done.defer("stored_result").order_by("pk").iterator(100):
        is_same = input_hash(analysis.test, analysis.scheme_version) == analysis.input_hash
        yield f"analysis {analysis.pk}", "" if is_same else "its test or scheme has changed since it was analysed"


def _difference(analysis: Analysis, fresh: AnalysisResult) -> str:
    if fresh.verdict != Verdict.PASS or analysis.verdict != Verdict.PASS:
        return f"the stored verdict is {analysis.verdict}, and it is now {fresh.verdict}"
    if (fresh.grade or "") != analysis.grade:
        return f"the stored grade is {analysis.grade}, and it is now {fresh.grade}"
    rates = zip(
        (analysis.hcho_rate, analysis.tvoc_rate), (fresh.analytes[name].rate for name in ("HCHO", "TVOC")), strict=True
    )
    return "" if all(math.isclose(old or 0, new or 0, rel_tol=1e-9) for old, new in rates) else "its rates have changed"


def check_verdicts() -> Iterator[Checked]:
    """Every approval behind a label, judged again by today's engine."""
    approvals = Decision.objects.filter(outcome=Decision.Outcome.APPROVED).select_related(
        "application__label", "analysis__scheme_version", "analysis__test__commission__material"
    )
    for decision in approvals.defer("analysis__stored_result").order_by("pk").iterator(100):
        analysis = decision.analysis
        try:
            problem = _difference(analysis, compute(analysis.test, analysis.scheme_version.scheme, with_fits=False))
        except Exception as error:
            problem = f"it cannot be analysed: {error!r}"
        yield f"label {decision.application.label}, case {decision.application}", problem


def check_labels() -> Iterator[Checked]:
    approved = Decision.objects.filter(
        outcome=Decision.Outcome.APPROVED, application__label=OuterRef("pk"), analysis=OuterRef("analysis")
    )
    copies = Q(grade=F("analysis__grade"), hcho_rate=F("analysis__hcho_rate"), tvoc_rate=F("analysis__tvoc_rate"))
    unsound = set(Certificate.objects.exclude(copies & Exists(approved)).values_list("number", flat=True))
    for number in Certificate.objects.order_by("pk").values_list("number", flat=True).iterator():
        yield f"label {number}", "it does not match an approved analysis" if number in unsound else ""


CHECKS = {"files": check_files, "input hashes": check_inputs, "verdicts": check_verdicts, "labels": check_labels}
