"""The sentences that answer the operator's questions."""

from django.utils.translation import gettext as _

from certification.trends.laboratories import Comparison, Finding, Laboratory
from certification.trends.months import Movement, Trends
from certification.trends.turns import Turn


def percent(share: float) -> str:
    return f"{100 * share:.0f}\N{NO-BREAK SPACE}%"


def interval_text(interval: tuple[float, float] | None) -> str:
    return f"{100 * interval[0]:.0f}–{percent(interval[1])}" if interval else "–"


def _verdict(movement: Movement) -> str:
    return {
        Movement.UP: _("It has risen."),
        Movement.DOWN: _("It has fallen."),
        Movement.UNCLEAR: _("No clear change."),
        Movement.TOO_FEW: _("Too few to tell."),
    }[movement]


def _volume(trends: Trends) -> list[str]:
    counts = {"recent": trends.recent.received, "earlier": trends.earlier.received}
    return [_("Cases received: %(recent)s in the last 90 days, and %(earlier)s in the 90 before.") % counts]


def _waiting(trends: Trends) -> list[str]:
    recent, earlier = trends.recent, trends.earlier
    if recent.median_days is None:
        return [_("No case was decided in the last 90 days.")]
    now = _("Cases decided in the last 90 days: %(cases)s, after a median of %(days)s days.")
    sentences = [now % {"cases": recent.decided, "days": f"{recent.median_days:.1f}"}]
    if earlier.median_days is not None:
        before = _("In the 90 before: %(cases)s, after %(days)s days.")
        sentences.append(before % {"cases": earlier.decided, "days": f"{earlier.median_days:.1f}"})
    by_turn = recent.mean_days_by_turn
    if (total := sum(by_turn.values())) >= 1:
        split = _(
            "Of that time, %(laboratory)s was with laboratories, %(reviewers)s with reviewers and %(applicant)s with "
            "applicants."
        )
        sentences.append(split % {turn: percent(by_turn[turn] / total) for turn in Turn.values})
    return sentences


def _pass_rate(trends: Trends) -> list[str]:
    recent, earlier = trends.recent, trends.earlier
    if not recent.tests:
        return [_("No test had a result in the last 90 days.")]
    now = _("Tests passed in the last 90 days: %(passed)s of %(tests)s (%(share)s).")
    sentences = [now % {"passed": recent.passed, "tests": recent.tests, "share": percent(recent.passed / recent.tests)}]
    if earlier.tests:
        before = _("In the 90 before: %(passed)s of %(tests)s (%(share)s).")
        share = percent(earlier.passed / earlier.tests)
        sentences.append(before % {"passed": earlier.passed, "tests": earlier.tests, "share": share})
    return sentences


def trend_answers(trends: Trends) -> dict[str, dict[str, str]]:
    questions = (
        ("volume", _("Is the volume of work changing?"), trends.volume, _volume),
        ("waiting", _("Is the waiting time changing?"), trends.waiting, _waiting),
        ("pass_rate", _("Is the pass rate changing?"), trends.pass_rate, _pass_rate),
    )
    return {
        key: {"question": question, "answer": _verdict(movement), "figures": " ".join(figures(trends))}
        for key, question, movement, figures in questions
    }


def finding_text(comparison: Comparison) -> str:
    return {
        Finding.HIGHER: _("Higher than the others"),
        Finding.LOWER: _("Lower than the others"),
        Finding.NO_CLEAR_DIFFERENCE: _("No clear difference"),
        Finding.TOO_FEW: _("Too few to tell"),
    }[comparison.finding]


def differences(laboratories: list[Laboratory]) -> list[str]:
    sentence = _("%(name)s, “%(measure)s”: %(share)s of %(tests)s tests, against %(expected)s elsewhere.")
    return [
        sentence
        % {
            "name": laboratory.name,
            "measure": one.measure.label,
            "share": percent(one.hits / one.of),
            "tests": one.of,
            "expected": percent(one.expected_share or 0),
        }
        for laboratory in laboratories
        for one in laboratory.comparisons
        if one.differs
    ]


def laboratory_answer(laboratories: list[Laboratory]) -> dict[str, str]:
    compared = sum(any(one.finding != Finding.TOO_FEW for one in each.comparisons) for each in laboratories)
    if found := differences(laboratories):
        answer = _("Yes, by more than chance explains.")
        figures = " ".join([*found, _("That is a reason to ask, not evidence of a fault.")])
    elif compared:
        answer = _("No clear difference.")
        figures = _(
            "Laboratories with enough comparable tests: %(compared)s of %(all)s. A small difference could hide."
        )
        figures %= {"compared": compared, "all": len(laboratories)}
    else:
        answer = _("Too few to tell.")
        figures = _("A laboratory needs 10 tests of materials that other laboratories have also tested 10 times.")
    return {"question": _("Does one laboratory's work differ from the rest?"), "answer": answer, "figures": figures}
