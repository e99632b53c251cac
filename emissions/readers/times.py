"""Sample times: elapsed in any unit, or timestamps counted from the start of the run."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone
from decimal import Decimal

from emissions.messages import say
from emissions.readers.errors import Question, ReadError, excerpt
from emissions.readers.limits import MAX_TIME_H
from emissions.readers.numbers import Cell, NumberStyle, plain
from emissions.readers.units import Unit, parse_unit

_ROC_EPOCH = 1911
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")
_WITH_UNIT = re.compile(r"([\d.,]+)\s*([^\d.,]+)")
_TIMESTAMP = re.compile(
    r"(?:民國)?\s*(?P<a>\d{1,4})[-/.年](?P<b>\d\d?)[-/.月](?P<c>\d{1,4})日?"
    r"(?:[T\s,]*(?P<before>上午|下午|午前|午後)?\s*(?<!\d)(?P<hour>\d\d?)[:時](?P<minute>\d\d)分?"
    r"(?::(?P<second>\d\d)(?:\.\d+)?)?\s*(?P<after>[AaPp][Mm])?\s*(?P<zone>Z|[-+]\d\d:?\d\d)?)?"
)
_ORDER_QUESTION = Question(
    "date_order",
    (("dmy", say("Day, month, year")), ("mdy", say("Month, day, year")), ("roc", say("ROC year, month, day"))),
)


def is_timestamp(cell: Cell) -> bool:
    return isinstance(cell, str) and _TIMESTAMP.fullmatch(plain(cell)) is not None


def carries_its_unit(cell: Cell) -> bool:
    return is_timestamp(cell) or (isinstance(cell, str) and _own_unit(plain(cell)) is not None)


def _own_unit(text: str) -> tuple[str, Unit] | None:
    match = _WITH_UNIT.fullmatch(text[:40])
    unit = match and parse_unit(match[2])
    return (match[1], unit) if match and unit and unit.quantity is None else None


class Clock:
    """Turns one table's time cells into hours since the specimen went in."""

    def __init__(self, cells: Iterable[Cell], style: NumberStyle, *, date_order: str, start: str) -> None:
        self.style, self.start, self.date_order = style, start, date_order
        stamps = (_TIMESTAMP.fullmatch(plain(cell)) for cell in cells if isinstance(cell, str))
        year_last = [stamp for stamp in stamps if stamp and len(stamp["c"]) == 4]
        shown = {order for order, day in (("dmy", "a"), ("mdy", "b")) if any(int(s[day]) > 12 for s in year_last)}
        if not date_order and len(shown) == 1:
            self.date_order = shown.pop()

    def hours(self, cell: Cell, unit: Unit | None) -> float:
        hours = float(self._seconds(cell, unit) / 3600)
        if not 0 <= hours <= MAX_TIME_H:
            message = say("the time “%(cell)s” is before the start of the run, or years after it.", cell=excerpt(cell))
            raise ReadError("bad_time", message)
        return hours + 0.0

    def _seconds(self, cell: Cell, unit: Unit | None) -> Decimal:
        text = plain(cell) if isinstance(cell, str) else ""
        if is_timestamp(text):
            return self._since_start(text)
        if own := _own_unit(text):
            cell, unit = own
        try:
            if unit and unit.symbol == "h" and (clock := _CLOCK.fullmatch(text)):
                return Decimal(3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0))
            if unit:
                return self.style.number(cell) * unit.factor
        except ReadError as error:
            if error.code != "not_a_number":
                raise
        raise ReadError("not_a_time", say("“%(cell)s” is not a time since the start of the run.", cell=excerpt(cell)))

    def _since_start(self, text: str) -> Decimal:
        moment = self._moment(text)
        if not is_timestamp(self.start):
            raise ReadError(
                "no_start",
                say("the times are dates. When did the specimen go into the chamber? Write it as 2026-07-09 09:00."),
                Question("start"),
            )
        start = self._moment(self.start)
        if not (moment.tzinfo and start.tzinfo):
            moment, start = moment.replace(tzinfo=None), start.replace(tzinfo=None)
        return Decimal(int((moment - start).total_seconds()))

    def _moment(self, text: str) -> datetime:
        stamp = _TIMESTAMP.fullmatch(plain(text))
        assert stamp
        year, month, day = self._date(stamp)
        hour = int(stamp["hour"] or 0)
        if half := (stamp["before"] or stamp["after"] or "").lower():
            hour = hour % 12 + (12 if half in ("pm", "下午", "午後") else 0)
        try:
            zone = None
            if offset := (stamp["zone"] or "").replace("Z", "+0000"):
                zone = timezone(int(offset[0] + "1") * timedelta(hours=int(offset[1:3]), minutes=int(offset[-2:])))
            return datetime(year, month, day, hour, int(stamp["minute"] or 0), int(stamp["second"] or 0), tzinfo=zone)
        except ValueError:
            raise ReadError("not_a_date", say("“%(cell)s” is not a real date and time.", cell=excerpt(text))) from None

    def _date(self, stamp: re.Match[str]) -> tuple[int, int, int]:
        a, b, c = int(stamp["a"]), int(stamp["b"]), int(stamp["c"])
        if a >= 1000:
            return a, b, c
        if a > 31 or self.date_order == "roc":
            return a + _ROC_EPOCH, b, c
        if self.date_order not in ("dmy", "mdy"):
            message = say(
                "the date “%(cell)s” can be read in more than one order. Which is it?", cell=excerpt(stamp[0])
            )
            raise ReadError("ambiguous_date", message, _ORDER_QUESTION)
        year = c if c >= 100 else 2000 + c
        return (year, b, a) if self.date_order == "dmy" else (year, a, b)
