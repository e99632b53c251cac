"""Dates and times of day as laboratories write them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache

from emissions.messages import say
from emissions.readers.errors import Question, ReadError, excerpt
from emissions.readers.language.vocabulary import lowered

_ROC_EPOCH, _REIWA_EPOCH = 1911, 2018
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?"
_CLOCK = (
    r"(?P<before>上午|下午|午前|午後)?\s?(?<!\d)(?P<hour>\d\d?)[:時时](?P<minute>\d\d)分?"
    r"(?::?(?P<second>\d\d)(?:\.\d{1,9})?秒?)?\s?(?P<after>[ap]\.?m\b\.?)?"
    r"\s?\(?(?P<zone>z\b|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?(?![\d:])|utc|gmt|jst)?\)?"
)
CLOCK = re.compile(_CLOCK)
MOMENT = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?(?P<era>民[國国]|令和|r(?=\d\.))?\s?(?:"
    r"(?!\d+-\d\d-\d(?!\d))(?P<a>\d{1,4}) ?[-/.年] ?(?P<b>\d\d?) ?[-/.月] ?(?P<c>\d{1,4})(?!\d)(?: ?日)?"
    rf"|(?P<day>\d\d?)(?:st|nd|rd|th)?[-. ]{{0,2}}(?P<month>{_MONTH})[-, ]{{0,2}}(?P<year>\d{{4}}|\d\d)(?![\d:])"
    rf"|(?P<month_first>{_MONTH}) ?(?P<day_after>\d\d?)(?:st|nd|rd|th)?,? (?P<year_after>\d{{4}})"
    r"|(?P<packed>(?:1[01]\d|20\d\d)(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01]))(?!\d)"
    rf")(?: ?\([一二三四五六日月火水木金土]\))?(?:(?:t|[ ,_]{{1,3}}(?:at )?|(?<=[日)])){_CLOCK})?"
)
ORDER_QUESTION = Question(
    "date_order",
    (("dmy", say("Day, month, year")), ("mdy", say("Month, day, year")), ("roc", say("ROC year, month, day"))),
)


@dataclass(frozen=True)
class Stamp:
    """A date as it was written. Where the order of its numbers is open, `numbers` is in the order of the page."""

    text: str
    numbers: tuple[int, int, int]
    is_order_open: bool
    clock: timedelta | None
    zone: timezone | None

    def at(self, clock_text: str) -> Stamp:
        """With a time of day from another cell."""
        match = CLOCK.fullmatch(lowered(clock_text))
        if not match:
            return self
        return replace(self, text=f"{self.text} {clock_text}", clock=_clock(match), zone=_zone(match) or self.zone)

    def moment(self, order: str) -> datetime:
        a, b, c = self.numbers
        if self.is_order_open:
            if order not in ("dmy", "mdy", "roc"):
                message = say(
                    "the date “%(cell)s” can be read in more than one order. Which is it?", cell=excerpt(self.text)
                )
                raise ReadError("ambiguous_date", message, ORDER_QUESTION)
            year = c if c >= 100 else 2000 + c
            a, b, c = {"dmy": (year, b, a), "mdy": (year, a, b), "roc": (a + _ROC_EPOCH, b, c)}[order]
        try:
            if self.clock is not None and self.clock > timedelta(days=1):
                raise ValueError
            return datetime(a, b, c, tzinfo=self.zone) + (self.clock or timedelta())
        except (ValueError, OverflowError):
            message = say("“%(cell)s” is not a real date and time.", cell=excerpt(self.text))
            raise ReadError("not_a_date", message) from None


def _clock(match: re.Match[str]) -> timedelta | None:
    if match["hour"] is None:
        return None
    hour, minute, second = int(match["hour"]), int(match["minute"]), int(match["second"] or 0)
    if half := match["before"] or match["after"]:
        hour = hour % 12 + (12 if half[0] == "p" or half in ("下午", "午後") else 0)
    return timedelta.max if max(minute, second) > 59 else timedelta(hours=hour, minutes=minute, seconds=second)


def _zone(match: re.Match[str]) -> timezone | None:
    if not (zone := match["zone"]):
        return None
    offset = re.search(r"([-+])(\d\d?):?(\d\d)?$", "+9" if zone == "jst" else zone)
    if not offset:
        return UTC
    shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
    # "09:00-17:00" is a period, and no place is seventeen hours behind.
    return timezone(shift if offset[1] == "+" else -shift) if shift <= timedelta(hours=14) else None


def stamp_from(match: re.Match[str]) -> Stamp:
    if packed := match["packed"]:
        a, b, c = int(packed[:-4]), int(packed[-4:-2]), int(packed[-2:])
    elif month := match["month"] or match["month_first"]:
        year = int(match["year"] or match["year_after"])
        a, b, c = year + 2000 * (year < 100), _MONTHS.index(month[:3]) + 1, int(match["day"] or match["day_after"])
    else:
        a, b, c = int(match["a"]), int(match["b"]), int(match["c"])
    if match["era"] in ("令和", "r"):
        a += _REIWA_EPOCH
    elif a < 1000 and (a > 31 or match["era"]):
        a += _ROC_EPOCH
    return Stamp(match[0].strip(), (a, b, c), a < 1000, _clock(match), _zone(match))


@lru_cache(maxsize=4096)
def stamp_of(text: str) -> Stamp | None:
    match = MOMENT.fullmatch(" ".join(lowered(text).split())) if len(text) < 60 else None
    return stamp_from(match) if match else None


def order_shown(stamps: Iterable[Stamp]) -> str:
    """The order of day and month, where a day over 12 shows it, or where the other order makes days into months."""
    dates = {stamp.numbers for stamp in stamps if stamp.is_order_open and stamp.numbers[2] >= 1000}
    firsts, seconds = ({date[index] for date in dates} for index in (0, 1))
    shown = [order for order, days in (("dmy", firsts), ("mdy", seconds)) if max(days, default=0) > 12]
    if not shown and len(dates) > 2:
        shown = [order for order, months in (("dmy", seconds), ("mdy", firsts)) if len(months) == 1]
    return shown[0] if len(shown) == 1 else ""
