"""Named checks. Each looks at the evidence and yields findings; an error keeps the run from passing."""

from emissions.analysis.checks import method, mistakes, outcome, sampling
from emissions.analysis.checks.evidence import Evidence
from emissions.findings import Finding

CHECKS = (
    method.off_method,
    method.assumed_detection_limit,
    method.wider_tvoc,
    mistakes.unit_slip,
    mistakes.shifted_columns,
    mistakes.copied_column,
    mistakes.negative_emission_factors,
    sampling.few_samples,
    sampling.outliers,
    sampling.sudden_drop,
    sampling.repeated_values,
    outcome.reported_disagrees,
    outcome.contradicted_pass,
    outcome.marginal,
    outcome.unfit,
)


def run_checks(evidence: Evidence) -> list[Finding]:
    return [finding for check in CHECKS for finding in check(evidence)]
