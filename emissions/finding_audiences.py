"""Who each kind of finding is for. The parties to a case and its reviewers read them all."""

from collections.abc import Iterable
from dataclasses import replace
from enum import StrEnum

from emissions.findings import FROM_EXPORTS, Finding, Severity
from emissions.messages import say


class Audience(StrEnum):
    PUBLIC = "public"  # it bears on how far the result can be trusted
    LABORATORY = "laboratory"  # how a file was laid out, read or handled


# These bear on trust, but quote the laboratory's files or tell it what to check. The public reads this instead.
_IN_BRIEF = {
    "hidden_sheet": say("The laboratory's file has a hidden sheet with values, which was not read."),
    "layout_overrules": say("The laboratory's saved layout changed values that its file gives."),
    "passed_over": say("Parts of an instrument's export were missing, not read or counted as not found."),
    "unread_notes": say("The laboratory's file has notes that the software did not understand."),
}
_CODES = {
    Audience.PUBLIC: (
        # The test and its results.
        "all_zero assumed_detection_limit conditions_disagree contradicted_pass copied_column duplicate_samples "
        "few_samples future_dates high_detection_limit identical_series marginal missing_part negative_emission_factor "
        "off_method off_schedule outlier outside_tvoc rates_disagree repeated_values reported_disagrees "
        "source_disagrees sparse_samples stated_failure sudden_drop tvoc_as_toluene tvoc_below_parts tvoc_definition "
        "tvoc_is_btex uncertainty_needed unfit_for_indoor_use unit_slip unusual_loading wider_tvoc zero_value "
        # Values that were lost, left out or may have been mistaken.
        "deciding_value_lost failed_injection left_out missing_tube missing_value no_amount open_question "
        "crossed_names dilution_included peaks_named possible_repeat set_aside shifted_columns similar_name "
        "similar_peak unquantified_peak why_left_out formula_errors not_a_sample overruled unmatched_tube "
        # Quality control.
        "above_calibration_range above_range analysed_late blank_kept blank_subtracted high_blank no_blank "
        "calibration_unit quality_control_failed range_not_checked"
    ),
    Audience.LABORATORY: (
        # Reading a run's file.
        "both_quantities columns_skipped early_remarks encoding "
        "not_analysed reordered rows_skipped sheets_skipped unit_from_title unknown_compounds "
        # Working it out from instruments' exports.
        "amounts_read diluted dnph_factor multiplier no_dnph_factor "
        "one_dilution other_peaks passed_over_elsewhere repeated similar_tube "
        "unmatched_sample unused_extract xylenes_added"
    ),
}
AUDIENCES = {code: audience for audience, codes in _CODES.items() for code in codes.split()}
AUDIENCES |= dict.fromkeys(_IN_BRIEF, Audience.PUBLIC)


def public_findings(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """An error is always shown, and so is a code that only an earlier release knew."""
    shown: list[Finding] = []
    for finding in findings:
        code = finding.code.removeprefix(FROM_EXPORTS)
        if code in _IN_BRIEF:
            if (brief := replace(finding, message=_IN_BRIEF[code])) not in shown:
                shown.append(brief)
        elif finding.severity == Severity.ERROR or AUDIENCES.get(code) != Audience.LABORATORY:
            shown.append(finding)
    return tuple(shown)
