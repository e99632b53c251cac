"""One analyte against its limit. Only measured samples decide, never a fitted curve."""

import math
from dataclasses import dataclass
from itertools import pairwise
from statistics import linear_regression

from emissions.analysis.rates import Rate
from emissions.analysis.result import AnalyteResult, Verdict
from emissions.digits import beside_limits, settled, significant
from emissions.messages import Message, say
from emissions.schemes import Limit, Scheme


@dataclass(frozen=True)
class Judge:
    analyte: str
    scheme: Scheme
    uncertainty_pct: float

    @property
    def limit(self) -> Limit:
        return self.scheme.limit(self.analyte)

    def series(self, rates: list[Rate]) -> AnalyteResult:
        if not rates:
            return AnalyteResult(verdict=Verdict.INCONCLUSIVE, limit=self.limit, reason=say("It was not measured."))
        rules = self.scheme.rules
        deciding = self._nearest(rates, rules.deciding_h)
        if deciding is None:
            return self._early(rates)
        if self.limit.admits(deciding.high):
            return self._on_sample(deciding, rates)
        if self._stays_over(rates, deciding):
            reason = say(
                "At %(time)s h the rate is %(rate)s mg/m²·h, which does not meet the limit of %(limit)s. Its trend "
                "stays over the limit at %(later)s h.",
                later=significant(rules.extended_h),
                **self._facts(deciding),
            )
            return self._result(Verdict.FAIL, deciding, reason)
        if extended := self._nearest(rates, rules.extended_h):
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
        if self.limit.admits(rate.high):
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

    def _nearest(self, rates: list[Rate], target_h: float) -> Rate | None:
        """Of two that are equally near, the higher."""
        near = [rate for rate in rates if round(abs(rate.time_h - target_h), 6) <= self.scheme.rules.window_h]
        return min(near, key=lambda rate: (round(abs(rate.time_h - target_h), 6), -rate.high, -rate.low), default=None)

    def _stays_over(self, rates: list[Rate], deciding: Rate) -> bool:
        rules = self.scheme.rules
        recent = [r for r in rates if 0 <= round(deciding.time_h - r.time_h, 6) <= rules.trend_span_h and r.low > 0]
        if self.limit.admits(deciding.low) or len(recent) < rules.trend_samples:
            return False
        # Logarithms of the ratio to the limit keep a flat series exactly at the limit exactly there.
        logs = [math.log(settled(rate.low) / self.limit.value) for rate in recent]
        at_extended = linear_regression([rate.time_h - rules.extended_h for rate in recent], logs).intercept
        return not self.limit.admits(self.limit.value * math.exp(min(at_extended, 1)))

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
        """A negative rate, or a zero straight after values near the limit, is what an empty cell computes to."""
        before = [other for other in rates if other.time_h < rate.time_h and other.high > 0]
        if rate.high > 0 or (rate.high == 0 and (not before or self.limit.admits(4 * before[-1].low))):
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
        last, later = in_time[-rules.early_pass_samples :], rates[len(in_time) :]
        shown = (last or later)[-1]
        if not last or shown.time_h < rules.early_pass_from_h or len(last) < rules.early_pass_samples:
            why = say(
                "an early pass needs %(count)s samples, one of them at %(time)s h or later",
                count=rules.early_pass_samples,
                time=significant(rules.early_pass_from_h),
            )
        elif not all(self.limit.admits(rate.high) for rate in (*last, *later)):
            why = say("the latest samples are not all shown to be under the limit of %(limit)s", limit=str(self.limit))
        elif any(settled(b.high) > settled(a.high) for a, b in pairwise(last)):
            why = say("the rate is still rising")
        else:
            reason = say(
                "An early pass: the last %(count)s samples meet the limit of %(limit)s and are not rising. At "
                "%(time)s h the rate is %(rate)s mg/m²·h.",
                count=len(last),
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

    def _text(self, rate: Rate) -> str:
        return f"{rate.qualifier} {beside_limits(rate.value, self.scheme.limit_values(self.analyte))}".strip()

    def _facts(self, rate: Rate) -> dict[str, str]:
        return {"time": significant(rate.time_h, 6), "rate": self._text(rate), "limit": str(self.limit)}

    def _result(self, verdict: Verdict, rate: Rate, reason: Message, *, single_result: bool = False) -> AnalyteResult:
        margin = settled(abs(rate.value - self.limit.value) / self.limit.value * 100)
        return AnalyteResult(
            verdict=verdict,
            reason=reason,
            limit=self.limit,
            rate=settled(rate.value),
            qualifier=rate.qualifier,
            rate_text=self._text(rate),
            time_h=None if single_result else rate.time_h,
            grade=self.scheme.grade_of({self.analyte: rate.high}) if verdict == Verdict.PASS else None,
            marginal=margin <= self.uncertainty_pct,
            single_result=single_result,
        )
