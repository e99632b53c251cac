"""Cells pasted over a sampling sheet. They need only the tubes' names and the columns that change."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from django import forms
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.refusals import Refusal
from emissions.readers import ReadError
from emissions.readers.numbers import NumberStyle
from emissions.readers.sheets import read_sheets
from emissions.typography import in_a_list
from laboratory.exports.sheet import sample_key
from laboratory.models import Tube
from laboratory.sampling.rows import HEADINGS, Row, hours_at

_REMARKS = ("remarks", "notes", "note", "comments", "initials", "備註", "簽名")
_SUMMARY = re.compile(
    r"((grand|sub)-?)?(totals?|sum|average|avg|mean)[.:]?|(合計|合计|總計|总计|小計|總和|加總|平均值?):?"
)


def _refusal(message: object) -> Refusal:
    return Refusal("unreadable", message, field="pasted")


def _key(text: object) -> str:
    return sample_key(str(text))


def _in_any_language(words: Mapping[str, Any]) -> dict[str, str]:
    known = {_key(name): name for name in words}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            known |= {_key(word): name for name, word in words.items()}
    return known


def _columns(headings: Sequence[str]) -> list[str]:
    """A heading must state its unit, so none is guessed. An empty one gives an empty name."""
    known = _in_any_language(HEADINGS) | _in_any_language({"clock": gettext_lazy("Real time")})
    known |= dict.fromkeys(_REMARKS, "remarks")
    columns = [known.get(_key(heading), "") for heading in headings]
    allowed = in_a_list(HEADINGS.values())
    for heading, column in zip(headings, columns, strict=True):
        if heading and not column:
            message = _("“%(heading)s” is not a heading of the sheet. The first row can hold: %(allowed)s.")
            raise _refusal(message % {"heading": heading[:40], "allowed": allowed})
        if column not in ("", "remarks") and columns.count(column) > 1:
            raise _refusal(_("Two columns are headed “%(heading)s”.") % {"heading": heading})
    if "name" not in columns:
        raise _refusal(_("A column headed “%(heading)s” must name the tubes.") % {"heading": HEADINGS["name"]})
    return columns


def _number(text: str, style: NumberStyle) -> float:
    try:
        return float(style.number(text))
    except ReadError as error:
        if error.question:
            raise forms.ValidationError(_("Write a point for decimals and no thousands separator.")) from None
        raise forms.ValidationError(_("“%(text)s” is not a number such as 0.5.") % {"text": text[:40]}) from None


def _changed(row: Row, cells: dict[str, str], start: datetime | None, style: NumberStyle) -> Row:
    cells.pop("remarks", None)
    clock = cells.pop("clock", "")
    if kind := cells.pop("kind", ""):
        if not (known := _in_any_language(dict(Tube.Kind.choices)).get(_key(kind))):
            raise forms.ValidationError(_("The kind must be “sample” or “blank”."))
        row = replace(row, kind=known)
    numbers: dict[str, Any] = {name: _number(text, style) for name, text in cells.items()}
    row = replace(row, **numbers)
    return replace(row, time_h=hours_at(clock, start, row.time_h)) if clock and row.kind == Tube.Kind.SAMPLE else row


def with_pasted(rows: Sequence[Row], text: str, start: datetime | None, *, keep_others: bool = True) -> list[Row]:
    """A known name is corrected, and a new one is added. An empty cell changes nothing."""
    try:
        sheet = read_sheets(text.encode(), "", [])[0]
    except ReadError as error:
        raise _refusal(error) from None
    lines = [(number, list(map(str, line))) for number, line in enumerate(sheet.rows, 1) if any(line)]
    if len(lines) < 2:
        raise _refusal(_("Paste the headings and at least one tube."))
    columns, known = _columns(lines[0][1]), {row.key: row for row in rows}
    style = NumberStyle((cell for _at, line in lines for cell in line), may_group=sheet.semicolons)
    pasted: dict[str, Row] = {}
    for number, line in lines[1:]:
        cells = {column: cell for column, cell in zip(columns + [""] * len(line), line, strict=False) if cell}
        name = cells.pop("name", "")
        try:
            if not name or "" in cells:
                raise forms.ValidationError(_("Each row needs a name, and each value a heading."))
            if (key := sample_key(name)) in pasted:
                raise forms.ValidationError(_("Two tubes are named “%(name)s”.") % {"name": name})
            if key not in known and _SUMMARY.fullmatch(key):
                message = _("“%(name)s” sums up other rows, and is not a tube. Paste the cells without it.")
                raise forms.ValidationError(message % {"name": name})
            pasted[key] = _changed(known.get(key, Row(name=name)), cells, start, style)
        except forms.ValidationError as error:
            raise _refusal(_("Row %(row)s: %(problem)s") % {"row": number, "problem": error.messages[0]}) from None
    return [row for row in rows if keep_others and row.key not in pasted] + list(pasted.values())
