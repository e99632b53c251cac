"""The dates that a file gives, held against the length of its run and against today."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta

from emissions.findings import Severity
from emissions.messages import say
from emissions.readers.answers import choices
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.language.dates import Stamp, order_shown, stamp_of
from emissions.readers.ledger import Doubt, Ledger
from emissions.readers.notes.notes import NotedDate, Notes
from emissions.readers.numbers import plain

_FURTHEST_ZONE = timedelta(hours=14)
_SLACK_H = 2
_SAME_START = timedelta(minutes=30)


def starts_for(own: Notes, others: list[Notes], typed: str) -> list[Stamp]:
    """The one that was typed, or else the sheet's own, or else those on the other sheets."""
    if typed:
        return _typed(typed)
    return [one.stamp for one in own.starts or [start for notes in others for start in notes.starts]]


def _typed(start: str) -> list[Stamp]:
    return [stamp] if (stamp := stamp_of(plain(start))) else []


def _naive(stamp: Stamp, order: str) -> datetime | None:
    with suppress(ReadError):
        return stamp.moment(order).replace(tzinfo=None)
    return None


def check_dates(notes: list[Notes], sampled: list[tuple[Stamp, float]], last_h: float, ledger: Ledger) -> str:
    """When the run started, as far as the file says. `sampled` holds dated samples with their hours."""
    typed = _typed(ledger.answers.options.start)
    starts, ends = ([one for sheet in notes for one in getattr(sheet, name)] for name in ("starts", "ends"))
    tested = [one.stamp for sheet in notes for one in sheet.test_dates]
    stamps = [*typed, *(one.stamp for one in starts), *tested, *(one.stamp for one in ends), *(s for s, _ in sampled)]
    order = ledger.answers.option("date_order") or order_shown(stamps)
    start = next(iter([*typed, *(one.stamp for one in starts)]), None)
    began = _naive(start, order) if start else None
    if typed and began:
        _check_start(typed[0], began, starts, order, ledger)
    if start and began:
        _check_end(start, began, ends, last_h, order, ledger)
    elif sampled and (moment := _naive(sampled[0][0], order)):
        start, began = sampled[0][0], moment - timedelta(hours=sampled[0][1] if sampled[0][0].clock else 0)
    latest = [began + timedelta(hours=last_h)] if began and began.year < 9000 else []
    latest += filter(None, (_naive(stamp, order) for stamp in tested))
    if latest and max(latest) > datetime.now(UTC).replace(tzinfo=None) + _FURTHEST_ZONE:
        message = say("The file dates its samples to %(date)s, which has not come yet.", date=f"{max(latest):%Y-%m-%d}")
        ledger.note("future_dates", Severity.ERROR, message)
    if not (start and began):
        return ""
    return began.isoformat(timespec="minutes") if start.clock is not None else began.date().isoformat()


def _check_start(typed: Stamp, began: datetime, starts: list[NotedDate], order: str, ledger: Ledger) -> None:
    """The latest of the file's starts is the specimen's own, since a purge comes before it."""
    dated = [(moment, one) for one in starts if (moment := _naive(one.stamp, order))]
    if not dated or typed.clock is None:
        return
    moment, latest = max(dated, key=lambda pair: pair[0])
    if moment.date() != began.date() if latest.stamp.clock is None else abs(moment - began) > _SAME_START:
        cause = say(
            "the file has the run start at %(stated)s, but %(typed)s was given. Correct that, or leave this out.",
            stated=excerpt(latest.stamp.text),
            typed=excerpt(typed.text),
        )
        ledger.ask(Doubt("starts_disagree", cause, latest.place, latest.place, choices("ignore"), only_bars=True))


def _check_end(start: Stamp, began: datetime, ends: list[NotedDate], last_h: float, order: str, ledger: Ledger) -> None:
    lengths = [
        ((ended - began).total_seconds() / 3600 + (24 if end.stamp.clock is None else 0), end)
        for end in ends
        if (ended := _naive(end.stamp, order))
    ]
    if lengths and (longest := max(lengths, key=lambda pair: pair[0]))[0] + _SLACK_H < last_h:
        cause = say(
            "the run goes from %(start)s to %(end)s, which is too short for a sample at %(hours)s h.",
            start=excerpt(start.text),
            end=excerpt(longest[1].stamp.text),
            hours=f"{last_h:g}",
        )
        ledger.ask(
            Doubt("dates_disagree", cause, longest[1].place, longest[1].place, choices("ignore"), only_bars=True)
        )
