"""One analyte against its limit. Only measured samples decide, never a fitted curve."""

import math
from dataclasses import dataclass

from emissions.analysis import trends
from emissions.analysis.rates import Rate, nearest
from emissions.analysis.result import AnalyteResult, Verdict
from emissions.digits import beside_limits, settled, significant
from emissions.messages import Message, say
from emissions.schemes import Limit, Scheme


def could_matter(rate: float, limit: Limit) -> bool:
    """A doubt about less than a quarter of the limit is too small to bear on the result."""
    return not limit.admits(4 * rate)


@dataclass(frozen=True)
class Judge:
    analyte: str
    scheme: Scheme
    uncertainty_pct: float
    awarded: Limit  # of the grade at stake, which is what the guards on a pass defend
    guard_band_pct: float = 0

    @property
    def limit(self) -> Limit:
        return self.scheme.limit(self.analyte)

    @property
    def accepted(self) -> Limit:
        return self.awarded.less(self.guard_band_pct)

    def series(self, rates: list[Rate]) -> AnalyteResult:
        if not rates:
            return AnalyteResult(verdict=Verdict.INCONCLUSIVE, limit=self.limit, reason=say("It was not measured."))
        rules = self.scheme.rules
        deciding = nearest(rates, rules.deciding_h, rules.window_h)
        if deciding is None:
            return self._early(rates)
        if self.limit.admits(deciding.high):
            return self._on_sample(deciding, rates)
        if trends.stays_over(rates, deciding, self.limit, rules):
            reason = say(
                "At %(time)s h the rate is %(rate)s mg/m²·h, which does not meet the limit of %(limit)s. Its trend "
                "stays over the limit at %(later)s h.",
                later=significant(rules.extended_h),
                **self._facts(deciding),
            )
            return self._result(Verdict.FAIL, deciding, reason)
        if extended := nearest(rates, rules.extended_h, rules.window_h):
            return self._on_sample(extended, rates)
        if self.limit.admits(deciding.low):
            return self._unbounded(deciding)
        reason = say(
            "At %(time)s h the rate is %(rate)s mg/m²·h, which does not meet the limit of %(limit)s. The samples "
            "before it do not show that it will stay over: continue to %(later)s h.",
            later=significant(rules.extended_h),
            **self._facts(deciding),
        )
        return self._result(Verdict.INCONCLUSIVE, deciding, reason)

    def single(self, rate: Rate) -> AnalyteResult:
        if rate.high <= 0:
            verdict, reason = (
                Verdict.INCONCLUSIVE,
                say(
                    "The laboratory reports %(rate)s mg/m²·h, which is not a measurement. Give the measured value, "
                    "or N.D. with its detection limit.",
                    **self._facts(rate),
                ),
            )
        elif self.limit.admits(rate.high):
            verdict, reason = (
                Verdict.PASS,
                say(
                    "The laboratory reports a single result, %(rate)s mg/m²·h, which meets the limit of %(limit)s.",
                    **self._facts(rate),
                ),
            )
        elif self.limit.admits(rate.low):
            verdict, reason = Verdict.INCONCLUSIVE, self._unbounded(rate).reason
        else:
            verdict, reason = (
                Verdict.FAIL,
                say(
                    "The laboratory reports a single result, %(rate)s mg/m²·h, which does not meet the limit of "
                    "%(limit)s.",
                    **self._facts(rate),
                ),
            )
        return self._result(verdict, rate, reason, single_result=True)

    def _on_sample(self, rate: Rate, rates: list[Rate]) -> AnalyteResult:
        if self.limit.admits(rate.high):
            reason = say(
                "At %(time)s h the rate is %(rate)s mg/m²·h, which meets the limit of %(limit)s.", **self._facts(rate)
            )
            return self._not_a_measurement(rate, rates) or self._result(Verdict.PASS, rate, reason)
        if self.limit.admits(rate.low):
            return self._unbounded(rate)
        reason = say(
            "At %(time)s h the rate is %(rate)s mg/m²·h, which does not meet the limit of %(limit)s.",
            **self._facts(rate),
        )
        return self._result(Verdict.FAIL, rate, reason)

    def _not_a_measurement(self, rate: Rate, rates: list[Rate]) -> AnalyteResult | None:
        """An empty cell computes to zero, so a zero is believed only once the values have dwindled to it."""
        before = [other for other in rates if other.time_h < rate.time_h and other.high > 0]
        if rate.high > 0 or (rate.high == 0 and before and not could_matter(before[-1].value, self.awarded)):
            return None
        reason = say(
            "At %(time)s h the rate is given as %(rate)s mg/m²·h, which is not a believable measurement here. "
            "Give the measured value, or N.D. with its detection limit.",
            **self._facts(rate),
        )
        return self._result(Verdict.INCONCLUSIVE, rate, reason)

    def _early(self, rates: list[Rate]) -> AnalyteResult:
        rules = self.scheme.rules
        in_time = [rate for rate in rates if rate.time_h <= rules.deciding_h + rules.window_h]
        shown, count = (in_time or rates)[-1], rules.early_pass_samples
        last, spaced = in_time[-count:], trends.spaced(in_time, rules)[-count:]
        if shown.time_h < rules.early_pass_from_h or len(last) < count:
            why = say(
                "an early pass needs %(count)s samples, one of them at %(time)s h or later",
                count=count,
                time=significant(rules.early_pass_from_h),
            )
        elif len(spaced) < count or not (anchor := trends.hours_before(in_time, rules)):
            why = say("the samples are too close together to show a trend")
        elif not all(self.accepted.admits(rate.high) for rate in rates if rate.time_h >= spaced[0].time_h):
            why = say(
                "the latest samples are not all shown to be under the limit of %(limit)s", limit=str(self.accepted)
            )
        elif trends.rises(last) or trends.rises(spaced) or self._climbs_over(anchor, shown):
            why = say("the rate is still rising")
        else:
            reason = say(
                "An early pass: the last %(count)s samples meet the limit of %(limit)s and are not rising. At "
                "%(time)s h the rate is %(rate)s mg/m²·h.",
                count=count,
                **self._facts(shown),
            )
            return self._not_a_measurement(shown, rates) or self._result(Verdict.PASS, shown, reason)
        reason = say(
            "There is no sample near %(deciding)s h, and %(why)s. At %(time)s h the rate is %(rate)s mg/m²·h.",
            deciding=significant(rules.deciding_h),
            why=why,
            **self._facts(shown),
        )
        return self._result(Verdict.INCONCLUSIVE, shown, reason)

    def _climbs_over(self, start: Rate, end: Rate) -> bool:
        """A level hour or two may hide a longer rise that would pass the limit by the deciding sample."""
        slope = (end.high - start.value) / (end.time_h - start.time_h)
        return not self.accepted.admits(end.high + slope * (self.scheme.rules.deciding_h - end.time_h))

    def _unbounded(self, rate: Rate) -> AnalyteResult:
        if math.isinf(rate.high):
            reason = say(
                "What was measured gives %(rate)s mg/m²·h, but it is only part of this scheme's TVOC "
                "(%(definition)s). A narrower sum can fail but never pass: measure all of it.",
                definition=self.scheme.tvoc_definition.label,
                **self._facts(rate),
            )
        else:
            reason = say(
                "The rate is %(rate)s mg/m²·h: the detection limit is too high to show that it meets %(limit)s.",
                **self._facts(rate),
            )
        return self._result(Verdict.INCONCLUSIVE, rate, reason)

    def _in_guard_band(self, rate: Rate) -> Message:
        return say(
            "The rate is %(rate)s mg/m²·h, which is in the guard band of the limit of %(limit)s. With an expanded "
            "uncertainty of %(uncertainty)s %%, this scheme accepts only %(accepted)s.",
            rate=self._text(rate),
            limit=str(self.awarded),
            uncertainty=significant(self.guard_band_pct, 6),
            accepted=str(self.accepted),
        )

    def _text(self, rate: Rate) -> str:
        limits = [grade.limits[self.analyte] for grade in self.scheme.grades]
        edges = [edge.value for limit in limits for edge in (limit, limit.less(self.guard_band_pct))]
        return f"{rate.qualifier} {beside_limits(rate.value, edges)}".strip()

    def _facts(self, rate: Rate) -> dict[str, str]:
        return {"time": significant(rate.time_h, 6), "rate": self._text(rate), "limit": str(self.limit)}

    def _result(self, verdict: Verdict, rate: Rate, reason: Message, *, single_result: bool = False) -> AnalyteResult:
        if verdict == Verdict.PASS and self.guard_band_pct and not self.accepted.admits(rate.high):
            verdict, reason = Verdict.INCONCLUSIVE, self._in_guard_band(rate)
        margin = settled(abs(rate.value - self.awarded.value) / self.awarded.value * 100)
        return AnalyteResult(
            verdict=verdict,
            reason=reason,
            limit=self.limit,
            rate=settled(rate.value),
            qualifier=rate.qualifier,
            rate_text=self._text(rate),
            time_h=None if single_result else rate.time_h,
            grade=self.scheme.grade_of({self.analyte: rate.high}, self.guard_band_pct)
            if verdict == Verdict.PASS
            else None,
            marginal=margin <= self.uncertainty_pct,
            single_result=single_result,
        )
