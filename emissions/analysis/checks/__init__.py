"""Named checks. Each looks at the evidence and yields findings; an error keeps the run from passing."""

from emissions.analysis.checks import (
    conditions,
    drops,
    mistakes,
    outcome,
    own_results,
    sampling,
    totals,
    uncertainty,
    zeros,
)
from emissions.analysis.checks.evidence import Evidence
from emissions.findings import Finding

CHECKS = (
    conditions.off_method,
    conditions.stated_conditions,
    conditions.unusual_loading,
    totals.other_definition,
    totals.below_parts,
    totals.wider_tvoc,
    totals.outside_the_window,
    mistakes.unit_slip,
    mistakes.unit_changes,
    mistakes.shifted_columns,
    mistakes.copied_column,
    mistakes.negative_emission_factors,
    zeros.zero_analytes,
    zeros.zero_parts,
    zeros.missing_parts,
    zeros.unseen_parts,
    sampling.assumed_detection_limit,
    sampling.few_samples,
    sampling.off_schedule,
    sampling.outliers,
    sampling.repeated_values,
    drops.sudden_drop,
    own_results.reported_disagrees,
    own_results.reported_parts,
    own_results.stated_rates,
    own_results.stated_failure,
    outcome.contradicted_pass,
    uncertainty.needed_for_guard_band,
    uncertainty.marginal,
    outcome.unfit,
)


def run_checks(evidence: Evidence) -> list[Finding]:
    return [finding for check in CHECKS for finding in check(evidence)]
