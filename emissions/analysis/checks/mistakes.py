"""Slips of unit and of layout."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

import numpy as np

from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.rates import Rate
from emissions.compounds import HCHO, TVOC, TVOC_PARTS, compound_name
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.measurements import Quantity, TvocDefinition
from emissions.messages import Message, say

_THOUSANDFOLD = (300, 3000)
# Round figures of ours for the highest usual rate at 48 h, in mg/m²·h. Solvent products go far beyond.
_USUAL_UP_TO = 10
_OFTEN_SOLVENT_BASED = ("adhesive", "sealant")
_REDUCED_LOADING = 0.1  # a laboratory goes below this when it expects a strong emitter
_HEAVIEST_LOSS_G_M2 = 2000
_FAINTEST_MG_M3 = 0.0001
_TRACE_MG_M3 = 0.002


def _slip(name: str, why: Message, severity: Severity = Severity.WARNING) -> Finding:
    message = say(
        "%(name)s may be a thousand times off, as when µg and mg are mixed up: %(why)s",
        name=compound_name(name),
        why=why,
    )
    return Finding("unit_slip", severity, message)


def _is_thousandfold(first: float, second: float) -> bool:
    low, high = sorted((first, second))
    return low > 0 and _THOUSANDFOLD[0] < high / low < _THOUSANDFOLD[1]


def unit_slip(evidence: Evidence) -> Iterator[Finding]:
    """The strongest evidence there is: the reported result, then the mass, then what is usual."""
    for name, analyte in evidence.analytes.items():
        if analyte.rate is None:
            continue
        if finding := _against_mass(evidence, name):
            yield finding
        elif name in evidence.reported and not analyte.single_result:
            if _is_thousandfold(reported := evidence.reported[name][0].value, analyte.rate):
                why = say(
                    "the samples give %(rate)s mg/m²·h and the laboratory reports %(reported)s.",
                    rate=analyte.rate_text,
                    reported=significant(reported),
                )
                yield _slip(name, why, Severity.ERROR)
        elif _is_unusually_high(evidence, analyte.rate) and (analyte.time_h or 24) >= 24:
            why = say("%(rate)s mg/m²·h is far above what is usual for this kind of material.", rate=analyte.rate_text)
            yield _slip(name, why)
        elif _is_too_faint(evidence, name):
            yield _slip(name, say("the values are lower, or finer, than this method can measure."))


def _against_mass(evidence: Evidence, name: str) -> Finding | None:
    rates, given = evidence.judged[name], evidence.conditions
    emitted_g_m2 = float(np.trapezoid([rate.low for rate in rates], [rate.time_h for rate in rates])) / 1000
    if given.specimen_mass_g and given.specimen_area_m2:
        if (emitted_g := emitted_g_m2 * given.specimen_area_m2) > given.specimen_mass_g:
            why = say(
                "the samples add up to %(emitted)s g, from a specimen of %(mass)s g.",
                emitted=significant(emitted_g),
                mass=significant(given.specimen_mass_g),
            )
            return _slip(name, why, Severity.ERROR)
    elif emitted_g_m2 > _HEAVIEST_LOSS_G_M2:
        why = say("the samples add up to %(mass)s kg from each square metre.", mass=significant(emitted_g_m2 / 1000))
        return _slip(name, why)
    return None


def _is_unusually_high(evidence: Evidence, rate: float) -> bool:
    given = evidence.conditions
    return rate > _USUAL_UP_TO and given.loading_m2_m3 > _REDUCED_LOADING and given.category not in _OFTEN_SOLVENT_BASED


def _is_too_faint(evidence: Evidence, name: str) -> bool:
    """The dangerous way round: mg headed as µg makes a failure look like a pass."""
    found = [rate.low / evidence.conditions.flow_m_h for rate in evidence.judged[name] if rate.low > 0]
    if len(found) < 3 or median(found) > _TRACE_MG_M3:
        return False
    given = [s.value for one in evidence.measurements.series if one.compound == name for s in one.samples if s.value]
    finely_given = sum(float(f"{value:.2g}") != value for value in given)
    return median(found) < _FAINTEST_MG_M3 or finely_given > len(given) / 2


def is_change_of_unit(before: Rate, after: Rate) -> bool:
    return before.time_h > 6 and _is_thousandfold(before.low, after.low) and after.time_h - before.time_h < 8


def unit_changes(evidence: Evidence) -> Iterator[Finding]:
    for name, rates in evidence.judged.items():
        for before, after in pairwise(rate for rate in rates if rate.low > 0):
            if is_change_of_unit(before, after):
                message = say(
                    "%(name)s changes about a thousandfold at %(time)s h. The unit may change there.",
                    name=name,
                    time=significant(after.time_h, 4),
                )
                yield Finding("unit_slip", Severity.ERROR if after.low < before.low else Severity.WARNING, message)
                break


def shifted_columns(evidence: Evidence) -> Iterator[Finding]:
    """A total that is mostly far below one of its own parts is some other column."""
    totals = {rate.time_h: rate.high for rate in evidence.measured.get(TVOC, [])}
    for part in TVOC_PARTS[TvocDefinition.BTEX]:
        beside = [(rate.low, totals[rate.time_h]) for rate in evidence.measured.get(part, []) if rate.time_h in totals]
        if len(beside) >= 3 and sum(value > 2 * total for value, total in beside) > len(beside) / 2:
            message = say(
                "The columns may be shifted, as when a heading is lost, or their units may differ: the TVOC column "
                "is mostly far below %(part)s, which is one of its parts.",
                part=compound_name(part),
            )
            yield Finding("shifted_columns", Severity.WARNING, message)
            return


def copied_column(evidence: Evidence) -> Iterator[Finding]:
    values = [rate.low for rate in evidence.measured.get(HCHO, [])]
    if len(set(values)) < 5:
        return
    for name, rates in evidence.measured.items():
        if name != HCHO and [rate.low for rate in rates] == values:
            message = say("The formaldehyde values are the same as those of %(name)s.", name=compound_name(name))
            yield Finding("copied_column", Severity.WARNING, message)


def negative_emission_factors(evidence: Evidence) -> Iterator[Finding]:
    given = {one.compound for one in evidence.measurements.series if one.quantity == Quantity.EMISSION_FACTOR}
    names = [series.compound for series in evidence.series if min(series.emission_factor) < 0]
    if names:
        message = say(
            "Some emission factors are negative, because the concentration fell faster than ventilation explains: "
            "%(names)s. They are kept in the published fits.",
            names=", ".join(names[:10]),
        )
        matters = given & set(names) & {HCHO, TVOC}
        yield Finding("negative_emission_factor", Severity.WARNING if matters else Severity.INFO, message)
