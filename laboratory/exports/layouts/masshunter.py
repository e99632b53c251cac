"""Agilent MassHunter Quantitative Analysis: the batch table, either way up, and the long report.

`Final Conc.` is `Calc. Conc.` times the dilution and any multiplier. A compound that was not found is an empty cell.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from emissions.messages import say
from emissions.readers import ReadError
from emissions.readers.cells import Cell
from emissions.readers.errors import excerpt
from laboratory.exports.cells import (
    Collector,
    Row,
    at_row,
    check_width,
    file_stem,
    heading_key,
    kind_of,
    one_unit,
    text_of,
)

_FINAL, _CALCULATED = ("finalconc", "finalconcentration"), ("calcconc", "calculatedconcentration")
_DILUTION = ("dil", "dilution", "dilutionfactor")
_GROUP = re.compile(r"(.+) (?:Results|Method)")
_ADDED = re.compile("istd|surrogate", re.IGNORECASE)
_ROUNDING = 0.02


def read_batch_table(table: Collector, top: int) -> None:
    """A row for each injection, and a group of columns for each compound."""
    groups, headings = table.sheet.rows[top : top + 2]
    check_width(headings, groups, top + 1)
    own, peaks = _spans(groups, len(headings), top + 1)
    for number, cells in table.rows(top + 2):
        if cells in (groups, headings):
            continue
        if any(_GROUP.fullmatch(text_of(cell)) for cell in cells):
            cause = say("another table starts here, with other columns. Send each batch as a file of its own.")
            raise ReadError("two_tables", at_row(number, cause))
        check_width(headings, cells, number)
        sample = _part(headings, cells, own, number)
        names = [sample.text("name", "samplename"), file_stem(sample.text("datafile"))]
        for peak, columns in peaks:
            _add(table, sample, _part(headings, cells, columns, number), names, peak, number)
    _distrust_lone_calculations(table)


def read_compound_table(table: Collector, top: int) -> None:
    """A row for each compound, and a group of columns for each injection."""
    groups, headings = table.sheet.rows[top : top + 2]
    check_width(headings, groups, top + 1)
    starts = [index for index, cell in enumerate(groups) if cell != ""]
    own, *samples = (range(start, end) for start, end in pairwise([0, *starts[1:], len(headings)]))
    for number, cells in table.rows(top + 2):
        check_width(headings, cells, number)
        peak = _part(headings, cells, own, number).text("name")
        for columns in samples if peak else ():
            name = text_of(groups[columns[0]])
            if not name.startswith("Qualifier"):
                result = _part(headings, cells, [*columns, *own], number)
                _add(table, Row(number, {}, {}), result, [name], peak, columns[0])
    _distrust_lone_calculations(table)


def read_long_report(table: Collector, top: int) -> None:
    """A row for each compound of each injection."""
    headings, injections = table.sheet.rows[top], dict[tuple[str, ...], int]()
    for number, cells in table.rows(top + 1):
        if cells == headings:
            continue
        check_width(headings, cells, number)
        row = Row.under(headings, cells, number)
        names = [row.text("samplename"), file_stem(row.text("datafilename"))]
        injection = injections.setdefault((*names, row.text("sampleid"), row.text("acqdatetime")), number)
        if (peak := row.text("compound", "compoundname")) and row.text("compoundtype").lower() != "qualifier":
            _add(table, row, row, names, peak, injection)
    _distrust_lone_calculations(table)


def _spans(groups: Sequence[Cell], width: int, number: int) -> tuple[list[int], list[tuple[str, list[int]]]]:
    """The sample's own columns, and each peak's. A qualifier ion only confirms the peak before it."""
    own: list[int] = []
    peaks: list[tuple[str, list[int]]] = []
    columns, before = own, ""
    for index in range(width):
        label = text_of(groups[index]) if index < len(groups) else ""
        if heading_key(label) == "sample":
            columns = own
        elif label.startswith("Qualifier"):
            columns = []
        elif group := _GROUP.fullmatch(label):
            if not (before == f"{group[1]} Method" and label.endswith("Results")):
                peaks.append((group[1], []))
            columns, before = peaks[-1][1], label
        elif label:
            cause = say("“%(cell)s” is not one of MassHunter's headings. Export the table again.", cell=excerpt(label))
            raise ReadError("shifted_cells", at_row(number, cause))
        columns.append(index)
    return own, peaks


def _part(headings: Sequence[Cell], cells: Sequence[Cell], columns: Sequence[int], number: int) -> Row:
    return Row.under([headings[at] for at in columns], [cells[at] for at in columns if at < len(cells)], number)


def _add(table: Collector, sample: Row, result: Row, names: list[str], peak: str, injection: int) -> None:
    table.add(
        names=names,
        peak=peak,
        date=sample.text("acqdatetime"),
        was_added=_ADDED.search(result.text("compoundtype", "type")) is not None,
        injection=injection,
        kind=kind_of(sample.text("type", "sampletype")),
        row=result.number,
        unit=one_unit(result.text("units", "unit", "concentrationunits"), result.unit(*_FINAL, *_CALCULATED)),
        response=table.figure(result, "resp", "response", "targetresponse", "area"),
        nominal=table.figure(result, "expconc", "expectedconcentration"),
        is_above_range=result.text("outlieroutofcalibrationrangelowhigh").lower() == "high",
        **_concentration(table, result, table.factor(sample, *_DILUTION)),
    )


def _concentration(table: Collector, row: Row, dilution: float | None) -> dict[str, Any]:
    final_key, calculated_key = row.key(*_FINAL), row.key(*_CALCULATED)
    calculated = table.result(row, calculated_key) | {"dilution": dilution or 1, "holds_dilution": False}
    if not final_key:
        return calculated
    final, before = table.result(row, final_key) | {"dilution": dilution or 1}, calculated.get("reading")
    if not before or final.get("problem") or final.get("limit"):
        return final
    if not final.get("reading"):
        return calculated
    factor = final["reading"] / before / (dilution or 1)
    slack = _half_digit(row.text(final_key)) / final["reading"] + _half_digit(row.text(calculated_key)) / before
    if math.isclose(factor, 1, rel_tol=min(max(slack, 0.001), 0.4) + _ROUNDING):
        return final
    return final | {"dilution" if dilution is None and factor > 1 else "multiplier": float(f"{factor:.4g}")}


def _half_digit(text: str) -> float:
    """How far rounding may have moved a number."""
    decimals = re.search(r"[.,](\d+)$", text)
    return 0.5 * 10.0 ** -len(decimals[1]) if decimals else 0.0


def _distrust_lone_calculations(table: Collector) -> None:
    """Where the batch has factors that only `Final Conc.` shows, `Calc. Conc.` cannot stand in for an empty one."""
    scaled = {one.injection for one, _, _ in table.peaks if one.holds_dilution and one.dilution != 1}
    has_multiplier = any(one.multiplier != 1 for one, _, _ in table.peaks)
    cause = say("its final concentration is empty, and the calculated one lacks the batch's factors.")
    for index, (one, date, was_added) in enumerate(table.peaks):
        lacks_dilution = one.dilution == 1 and one.injection in scaled
        if one.reading and not one.holds_dilution and (has_multiplier or lacks_dilution):
            table.peaks[index] = (replace(one, problem=cause), date, was_added)
