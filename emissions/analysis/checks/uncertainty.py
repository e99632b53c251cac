"""What the test's uncertainty, or the lack of one, means for the verdict."""

from collections.abc import Iterator
from dataclasses import replace

from emissions.analysis.checks.evidence import Evidence
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import say


def needed_for_guard_band(evidence: Evidence) -> Iterator[Finding]:
    if evidence.scheme.guarded_acceptance and not evidence.guard_band_pct:
        message = say(
            "This scheme passes a rate only if it is under the limit by the test's expanded uncertainty. State that "
            "uncertainty, which must be under 100 %%."
        )
        yield Finding("uncertainty_needed", Severity.ERROR, message)


def marginal(evidence: Evidence) -> Iterator[Finding]:
    uncertainty = significant(evidence.conditions.uncertainty_pct)
    for name, analyte in evidence.analytes.items():
        if not analyte.marginal:
            continue
        if evidence.awarded[name] == analyte.limit:
            message = say(
                "%(analyte)s is marginal: it is within the test's uncertainty (%(uncertainty)s %%) of the limit.",
                analyte=name,
                uncertainty=uncertainty,
            )
        else:
            message = say(
                "%(analyte)s is marginal: it is within the test's uncertainty (%(uncertainty)s %%) of its grade's "
                "limit, %(limit)s.",
                analyte=name,
                uncertainty=uncertainty,
                limit=str(evidence.awarded[name]),
            )
        finding = Finding("marginal", Severity.WARNING, message)
        yield finding if evidence.conditions.stated_uncertainty_pct else as_assumed(finding)


def as_assumed(finding: Finding) -> Finding:
    """A marginal result's finding, worded for a test whose uncertainty nobody stated. Others are unchanged."""
    if finding.code != "marginal":
        return finding
    values = finding.message.values
    if "limit" in values:
        message = say(
            "%(analyte)s is marginal: it is close to its grade's limit, %(limit)s, and no uncertainty is on record.",
            analyte=values["analyte"],
            limit=values["limit"],
        )
    else:
        message = say(
            "%(analyte)s is marginal: it is just to one side of the limit, and no uncertainty is on record.",
            analyte=values["analyte"],
        )
    return replace(finding, message=message)
