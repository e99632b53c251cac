"""A run analysed for anyone, with nothing kept."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from emissions.analysis import AnalysisResult, Verdict, analyse
from emissions.analysis.result import Call
from emissions.findings import Severity
from emissions.measurements import Conditions, MaterialClass, TvocDefinition, uncertainty_fields
from emissions.readers import Reading, ReadOptions, read_run
from emissions.sampling_plans import sampling_plan
from emissions.schemes import Scheme
from emissions.services.schemes import current_scheme_version, default_scheme_key
from emissions.typography import in_a_list

MAX_ANONYMOUS_BYTES = 500_000
MAX_ANONYMOUS_COMPOUNDS = 30


def check_anonymous_size(content: bytes) -> None:
    if not content.strip():
        raise Refusal("no_data", _("Choose a file or paste the cells."), field="file")
    if len(content) > MAX_ANONYMOUS_BYTES:
        raise Refusal("too_large", _("The file is larger than 500 kB."), field="file")


@dataclass(frozen=True)
class SelfCheck:
    reading: Reading
    conditions: Conditions
    scheme: Scheme
    result: AnalysisResult

    @property
    def sampling_plan_h(self) -> list[int]:
        return sampling_plan(self.conditions.material_class)

    @property
    def next_step(self) -> str:
        if self.reading.questions and self.result.verdict != Verdict.FAIL:
            return _("Answer the questions about the file. Until then it cannot pass.")
        calls = {series.forecast.call for series in self.result.series if series.forecast}
        if self.result.verdict == Verdict.FAIL or Call.FAIL in calls:
            return _("Find what causes the emission and change the product before you pay for a full test.")
        if self.result.verdict == Verdict.PASS:
            if any(finding.severity == Severity.WARNING for finding in self.result.findings):
                return _(
                    "It passes on the deciding samples, but do not rely on that until the warnings below are explained."
                )
            return _("These samples meet the limits. For a label, apply and have an approved laboratory test it.")
        if ahead := [time for time in self.sampling_plan_h if time > self._last_h] if calls else []:
            return _("Keep the chamber running, and sample at %(times)s h.") % {"times": in_a_list(ahead)}
        rules = self.scheme.rules
        for analyte in self.result.analytes.values():
            is_over = analyte.rate is not None and analyte.qualifier != "<" and not analyte.limit.admits(analyte.rate)
            if is_over and abs((analyte.time_h or 0) - rules.deciding_h) <= rules.window_h:
                return _("Keep the chamber running, and sample at %(times)s h.") % {"times": f"{rules.extended_h:g}"}
        return _("Read the reasons below: they say what is missing.")

    @property
    def _last_h(self) -> float:
        return min(series.time_h[-1] for series in self.result.series if series.forecast)


def check_run(content: bytes, options: ReadOptions, given: Mapping[str, Any]) -> SelfCheck:
    """Raises `ReadError` for a file that cannot be read."""
    check_anonymous_size(content)
    return check_reading(read_run(content, options=options), given)


def check_reading(reading: Reading, given: Mapping[str, Any]) -> SelfCheck:
    scheme = current_scheme_version(given["scheme"] or default_scheme_key()).scheme
    conditions = Conditions(
        loading_m2_m3=given["loading_m2_m3"],
        air_change_per_h=given["air_change_per_h"],
        material_class=MaterialClass(given["material_class"]),
        tvoc_definition=TvocDefinition(given["tvoc_definition"]),
        **uncertainty_fields(given.get("uncertainty_pct")),
    )
    if len(reading.measurements.series) > MAX_ANONYMOUS_COMPOUNDS:
        raise Refusal("too_many_compounds", _("A self-check takes up to 30 compounds."), field="file")
    result = analyse(reading.measurements, conditions, scheme, findings=reading.findings)
    return SelfCheck(reading, conditions, scheme, result)
