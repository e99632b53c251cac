"""An air monitor's log, reduced to the few readings that a link can hold."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from itertools import pairwise
from statistics import median

import numpy as np
from django.utils import timezone

from emissions.compounds import ANALYTES, TVOC
from emissions.messages import Message, say
from emissions.readers import ReadError
from emissions.readers.cells import Cell
from emissions.readers.errors import excerpt
from emissions.readers.language.dates import order_shown, stamp_of
from emissions.readers.language.labels import label_of
from emissions.readers.language.shapes import text_of
from emissions.readers.language.values import without_unit
from emissions.readers.numbers import NumberStyle, is_not_analysed
from emissions.readers.sheets import Sheet, read_sheets
from emissions.readers.units import UNITS, Unit, factor_for, parse_unit
from rooms.readings import READING_UNITS, Reading

_TEMPERATURE, _HUMIDITY = "temperature_c", "relative_humidity_pct"
_HEADING_ROWS = 50
_PERCENTILE = 90  # open windows pull a day's mean down, and cooking pushes its peak up
_VOC = re.compile(r"(?<![a-z])vocs?(?![a-z])", re.IGNORECASE)
_NOT_A_READING = re.compile(r"index|limit|alarm|threshold|level$|status|outdoor|dew|指數|上限|室外|露點", re.IGNORECASE)
_FAHRENHEIT = re.compile(r"℉|fahrenheit|(?<![a-z])f(?![a-z])", re.IGNORECASE)
_UNIT_HEADING = re.compile(r"[^(（\[]*(units?|單位|单位)", re.IGNORECASE)
_UNIX_SECONDS = (1e9, 4e9)
_LEAST_OF_A_DAY = 0.25  # of the fullest day's samples, for a last day to count


@dataclass(frozen=True, kw_only=True)
class LogOptions:
    """Each is used only where the log does not say."""

    unit: str = ""
    date_order: str = ""
    decimal_mark: str = ""
    temperature_c: float | None = None
    relative_humidity_pct: float | None = None


@dataclass(frozen=True)
class _Column:
    index: int
    name: str  # a compound or a condition
    heading: str
    unit: Unit | None
    units_at: int | None = None  # a column that gives the unit row by row


def _columns(headings: list[Cell], below: list[Cell]) -> Iterator[_Column]:
    """A unit may stand under its heading, or in a column of its own."""
    unit_places = [index for index, cell in enumerate(headings) if _UNIT_HEADING.fullmatch(text_of(cell))]
    for index, cell in enumerate(headings):
        under = below[index] if index < len(below) else ""
        is_unit = isinstance(under, str) and not re.search(r"(?<![a-zA-Z^])[0-9]", under)
        heading = f"{text_of(cell)} {under if is_unit else ''}".strip()[:200]
        label = label_of(_VOC.sub(TVOC, heading))
        name = label.compound if label.compound in ANALYTES else label.condition
        is_reading = not _NOT_A_READING.search(heading) and index not in unit_places
        if name in (*ANALYTES, _TEMPERATURE, _HUMIDITY) and is_reading:
            is_odd = (
                label.has_factor or label.other_unit or (label.unit and label.unit.symbol not in READING_UNITS.values())
            )
            if name in ANALYTES and is_odd:
                raise ReadError("unknown_unit", _needs_a_unit(heading))
            own = [at for at in unit_places if at == index + 1]
            if name == _TEMPERATURE:
                own += [at for at in unit_places if re.search(r"temp|溫|温", text_of(headings[at]), re.IGNORECASE)]
            yield _Column(index, name, heading, label.unit, next(iter(own), None))


def _in_row(column: _Column, row: list[Cell]) -> _Column:
    """With the unit that this row gives it."""
    if column.units_at is None or column.units_at >= len(row) or not (text := text_of(row[column.units_at])):
        return column
    unit = parse_unit(text)
    if column.name in ANALYTES and not unit and not column.unit:
        raise ReadError("unknown_unit", _needs_a_unit(column.heading))
    return replace(column, heading=f"{column.heading} {text}", unit=column.unit or unit)


def _needs_a_unit(heading: str) -> Message:
    return say("“%(heading)s” needs its unit: mg/m³, µg/m³, ppm or ppb.", heading=excerpt(heading))


def _written_day(cell: Cell) -> str | datetime | None:
    """Text that is a date, or a count of seconds or milliseconds since 1970."""
    text = text_of(cell)
    if re.fullmatch(r"[0-9]{10}([0-9]{3})?", text) and _UNIX_SECONDS[0] <= int(text[:10]) <= _UNIX_SECONDS[1]:
        return datetime.fromtimestamp(int(text[:10]), UTC)
    return text if stamp_of(text) else None


def _days(rows: list[list[Cell]], used: set[int], order: str) -> list[date | None]:
    """From the first column that holds dates. A time with a zone counts for the day that it is here."""
    first_rows = rows[:_HEADING_ROWS]
    places = [index for row in first_rows for index, cell in enumerate(row) if index not in used and _written_day(cell)]
    if not places:
        raise ReadError("no_dates", say("The log needs a column of dates, such as 2026-07-01 14:30."))
    place = max(sorted(set(places)), key=places.count)
    written = [_written_day(row[place]) if place < len(row) else None for row in rows]
    stamps = [stamp_of(one) if isinstance(one, str) else None for one in written]
    order = order_shown(filter(None, stamps)) or order
    moments = (stamp.moment(order) if stamp else one for one, stamp in zip(written, stamps, strict=True))
    return [
        (timezone.localdate(one) if one.tzinfo else one.date()) if isinstance(one, datetime) else None
        for one in moments
    ]


def _value(cell: Cell, column: _Column, style: NumberStyle, options: LogOptions) -> float | None:
    """In mg/m³, °C or percent. A non-detect counts as its limit."""
    if column.name not in ANALYTES:
        number = float(style.number(re.sub(r"\s*(%|[°º]?[CF]|℃|℉)$", "", cell) if isinstance(cell, str) else cell))
        is_fahrenheit = column.name == _TEMPERATURE and _FAHRENHEIT.search(f"{column.heading} {cell}")
        return (number - 32) / 1.8 if is_fahrenheit else number
    text, own_unit = without_unit(cell) if isinstance(cell, str) else (cell, None)
    unit = own_unit or column.unit or UNITS.get(READING_UNITS.get(options.unit, ""))
    if unit is None or unit.symbol not in READING_UNITS.values():
        raise ReadError("unknown_unit", _needs_a_unit(column.heading))
    value, _is_detected = style.measurement(text)
    return None if value is None or value < 0 else float(value * factor_for(unit, column.name))


def _tables(rows: list[list[Cell]]) -> Iterator[tuple[int, list[_Column], list[list[Cell]]]]:
    """Each row of headings, its columns and its body. Logs that were joined repeat it, perhaps with other units."""
    found = [list(_columns(row, below)) for row, below in pairwise(rows[:_HEADING_ROWS])]
    tops = [top for top, columns in enumerate(found) if any(column.name in ANALYTES for column in columns)]
    if not tops:
        return
    top = max(tops, key=lambda one: (len(rows[one]), len(found[one]), one))  # a title may name a compound too
    opening = next(cell for cell in rows[top] if cell != "")
    starts = {top: found[top]}
    for start, (row, below) in enumerate(pairwise(rows)):
        if opening in row:
            columns = list(_columns(row, below))
            if any(column.name in ANALYTES for column in columns):
                starts[start] = columns
    for start, end in pairwise([*sorted(starts), len(rows)]):
        yield start, starts[start], rows[start + 1 : end]


def _samples(sheet: Sheet, options: LogOptions) -> Iterator[tuple[_Column, date, float]]:
    for top, columns, body in _tables(sheet.rows):
        yield from _table_samples(sheet, top, columns, body, options)


def _table_samples(
    sheet: Sheet, top: int, columns: list[_Column], body: list[list[Cell]], options: LogOptions
) -> Iterator[tuple[_Column, date, float]]:
    cells = [row[column.index] for row in body for column in columns if column.index < len(row)]
    style = NumberStyle(cells, chosen=options.decimal_mark, may_group=sheet.semicolons)
    days = _days(body, {column.index for column in columns}, options.date_order)
    last = max(index for index, day in enumerate(days) if day)
    for index, (row, day) in enumerate(zip(body, days, strict=True)):
        if day is None and text_of(next(iter(row), ""))[:1].isalpha() and index > last:
            continue  # a summary under the table
        for column in columns:
            cell = row[column.index] if column.index < len(row) else ""
            is_gap = is_not_analysed(cell) or text_of(cell).lower() in ("nan", "null")
            if is_gap or (day is None and not re.match(r"[<>]?[0-9]", text_of(cell))):
                continue
            try:
                if day is None:
                    raise ReadError("no_dates", say("this reading has no date."))
                if (value := _value(cell, _in_row(column, row), style, options)) is not None:
                    yield column, day, value
            except ReadError as error:
                message = say("Row %(row)s: %(fault)s", row=top + index + 2, fault=error.message)
                raise ReadError(error.code, message) from None


def _telling_days(levels: dict[date, float], counts: dict[date, int]) -> list[date]:
    """The first, the highest and the last. A few low minutes after midnight do not stand for a day."""
    fewest = _LEAST_OF_A_DAY * max(counts.values())
    full = max(day for day in levels if counts[day] >= fewest)
    last = max(day for day in levels if day >= full and levels[day] >= levels[full])
    return sorted({min(levels), max(levels, key=levels.__getitem__), last})


def read_log(content: bytes, options: LogOptions) -> list[Reading]:
    """Each compound's first, highest and last day. Raises `ReadError` for a log that cannot be used."""
    samples: dict[tuple[str, date, str, int], list[float]] = defaultdict(list)
    for sheet in read_sheets(content, "", []):
        for column, day, value in _samples(sheet, options):
            samples[column.name, day, sheet.name, column.index].append(value)
    daily: dict[str, dict[date, float]] = defaultdict(dict)
    counts: dict[str, dict[date, int]] = defaultdict(dict)
    for (name, day, *_place), values in samples.items():
        counts[name][day] = max(len(values), counts[name].get(day, 0))
        value = float(np.percentile(values, _PERCENTILE, method="higher")) if name in ANALYTES else median(values)
        daily[name][day] = max(value, daily[name].get(day, value))
    if not daily.keys() & set(ANALYTES):
        raise ReadError("no_values", say("No readings were found under a heading such as HCHO (mg/m³) or TVOC (ppb)."))

    def condition(name: str, day: date) -> float:
        if (value := daily[name].get(day, getattr(options, name))) is None:
            text = say("The log has no temperature or humidity for %(day)s. Enter them.", day=day.isoformat())
            raise ReadError("no_climate", text)
        return round(value, 1)

    return [
        Reading(
            compound=name,
            value=float(f"{days[day]:.4g}"),
            unit="mg/m3",
            measured_on=day,
            temperature_c=condition(_TEMPERATURE, day),
            relative_humidity_pct=condition(_HUMIDITY, day),
            method="sensor",
        )
        for name in ANALYTES
        if (days := daily[name])
        for day in _telling_days(days, counts[name])
    ]
