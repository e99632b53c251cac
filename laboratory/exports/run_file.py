"""The long table that a run is read from. It is read back here, so that it is known to say what was meant."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

from emissions.compounds import COMPOUNDS, TVOC
from emissions.messages import say
from emissions.readers import ReadError, read_run
from emissions.readers.language.labels import label_of, narrowest
from laboratory.exports.working import Working

_HEADINGS = ["Time (h)", "Compound", "Concentration (mg/m3)"]
# The reader asks about a name that does not look like a chemical's. Each spelling says more plainly that it is one.
_SPELLINGS = ("{name}", "{name} (other compound)", "Peak {number}: {name}", "Peak {number}")
_FORMULA = ("=", "+", "-", "@")


def number_text(value: float) -> str:
    """Never with three decimals after a whole part, which could be read as thousands."""
    text = f"{Decimal(f'{value:.10g}'):f}"
    return text + "0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text


def as_csv(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    safe = (["'" + cell if cell.startswith(_FORMULA) else cell for cell in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(safe)
    return text.getvalue()


def _value(one: Working) -> str:
    return "N.D." if one.mg_m3 is None else ("" if one.detected else "<") + number_text(one.mg_m3)


def _highest_at_each_time(rows: list[Working], compound: str) -> list[Working]:
    def rank(one: Working) -> tuple[float, bool]:
        return one.mg_m3 or 0, one.detected

    best = {one.time_h: one for one in sorted(rows, key=rank) if one.compound == compound}
    return [one for one in rows if one.compound != compound or best[one.time_h] is one]


def _tvoc_name(rows: list[Working]) -> str:
    """A peak that says which compounds it sums must go on saying so."""
    bases = {basis: one.peak for one in rows if one.compound == TVOC and (basis := label_of(one.peak).basis)}
    basis = narrowest(bases)
    return bases[basis] if basis else TVOC


def run_file(workings: Sequence[Working]) -> tuple[str, dict[str, str]]:
    """The text, and each compound that had to go under another name in it. Raises `ReadError`.

    Duplicate tubes are both written, unless the reader would ask about them. Then the higher stands for both.
    """
    rows = sorted((one for one in workings if one.counts and one.time_h is not None), key=lambda one: one.time_h or 0)
    numbers = {name: number for number, name in enumerate(dict.fromkeys(one.compound for one in rows), 1)}
    tries = {name: 2 if name.startswith(_FORMULA) else 0 for name in numbers}
    while True:
        names = {name: _SPELLINGS[tries[name]].format(name=name, number=numbers[name]) for name in numbers}
        written = names | {TVOC: _tvoc_name(rows)}
        lines = ([number_text(one.time_h or 0), written[one.compound], _value(one)] for one in rows)
        text = as_csv([_HEADINGS, *lines])
        if not (misread := _misread(text, rows, names)):
            return text, {name: spelt for name, spelt in names.items() if spelt != name}
        for compound in misread:
            if len(fewer := _highest_at_each_time(rows, compound)) < len(rows) and compound in COMPOUNDS:
                rows = fewer
            elif compound not in COMPOUNDS and tries[compound] + 1 < len(_SPELLINGS):
                rows, tries[compound] = fewer, tries[compound] + 1
            else:
                message = say("The values of %(name)s cannot be written as a run. Check their size.", name=compound)
                raise ReadError("unwritable", message)


def _misread(text: str, rows: list[Working], names: dict[str, str]) -> set[str]:
    """The compounds that the reader asks about, or does not give back whole."""
    try:
        reading = read_run(text.encode())
    except ReadError as error:
        questions, read = error.questions, None
    else:
        questions, read = reading.questions, {one.compound: len(one.samples) for one in reading.measurements.series}
    asked = {rows[one.cell.top - 1].compound for one in questions if one.cell and 0 < one.cell.top <= len(rows)}
    if asked:
        return asked
    if read is None or questions:
        return {name for name in names if name not in COMPOUNDS} or set(names)
    counts = Counter(one.compound for one in rows)
    return {name for name, spelt in names.items() if read.get(spelt) != counts[name]}
