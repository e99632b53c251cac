"""A table that someone made: a row for each sample and compound, or a column for each compound.

An empty cell here may as well mean "not analysed" as "not found", so it gives no value at all.
"""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from emissions.messages import say
from emissions.readers import ReadError
from emissions.readers.cells import Cell
from emissions.readers.errors import excerpt, listed
from emissions.readers.instrument_exports import COMPOUND_HEADINGS, SAMPLE_HEADINGS
from emissions.readers.language.labels import label_of
from emissions.readers.language.vocabulary import Word, words
from emissions.readers.numbers import is_not_analysed, is_number
from laboratory.exports.cells import (
    SCALING,
    Collector,
    Row,
    at_row,
    check_no_factor,
    check_width,
    file_stem,
    heading_key,
    kind_of,
    one_unit,
    text_of,
)
from laboratory.exports.units import split_unit, unit_named

_FINAL = words("finalconc finalconcentration finalamount 最終濃度")
_FIELDS = {
    "compound": COMPOUND_HEADINGS,
    "amount": words("""amount amounts mass conc concentration result value found calcconc calculatedconcentration
        含量 質量 濃度 結果 量 測值 检出量 檢出量"""),
    "final": _FINAL,
    "unit": words("unit units 單位 单位"),
    "kind": words("type kind sampletype 類型 類別 種類"),
    "dilution": words("dil dilution dilutionfactor dilfactor df 稀釋倍數 稀釋倍率 稀释倍数 稀釋"),
    "limit": words("lod mdl dl detectionlimit 偵測極限 方法偵測極限"),
    "response": words("response resp area peakarea 波峰面積 面積 訊號"),
    "nominal": words("nominal expconc expected stdconc added 配製濃度 添加量"),
    "date": words("date injected injectedat acquired acqdatetime 日期 分析日期"),
    "file": words("datafile datafilename file"),
}
_DESCRIPTIVE = words("""no id rt rettime retentiontime cas casno casnumber vial pos position level height operator
    analyst comment comments note notes remark remarks time volume flow duration extract 備註 序號 時間""")
_AMOUNT_WORD = re.compile(r"[\s_]+(?:amount|mass|conc\.?|concentration)$|\s*(?:含量|濃度)$", re.IGNORECASE)
_UNIT_IN_WORDS = re.compile(r"(?<![a-z\d])(?<!\d )[nuµμm]g(?:/\w+)?(?![a-z])")


@dataclass(frozen=True)
class _Column:
    index: int
    name: str
    unit: str


def read_table(table: Collector, top: int) -> None:
    headings = table.sheet.rows[top]
    fields, others = _columns(headings, top + 1)
    values = _value_columns(fields, others)
    if unread := [one.name for one in others if one not in values and heading_key(one.name) not in _DESCRIPTIVE]:
        table.notes.append(say("These columns were not read: %(names)s.", names=listed(unread)))
    keys = [next((key for key, one in fields.items() if one.index == index), "") for index in range(len(headings))]
    empty: dict[str, list[str]] = {}
    is_long, unit = "compound" in fields, _unit_around(table, top, values)
    rounds, first_peaks = Counter[str](), dict[str, str]()
    for number, cells in table.rows(top + 1):
        if cells == headings:
            continue
        check_width(headings, cells, number)
        row = Row(number, dict(zip(keys, cells, strict=False)), {name: one.name for name, one in fields.items()})
        remarks = [cells[one.index] for one in others if one not in values and one.index < len(cells)]
        if not row.text("dilution"):
            check_no_factor(remarks, number)
        for column in values:
            sample, peak = row.text("sample"), row.text("compound") if is_long else _AMOUNT_WORD.sub("", column.name)
            if (cell := _cell(cells, column)) is None:
                if is_long and peak:
                    empty.setdefault(sample, []).append(peak)
                continue
            if not peak:
                raise ReadError("no_compound", at_row(number, say("the amount has no compound.")))
            # A sample's rows are one injection, until its first compound comes round again.
            rounds[sample] += first_peaks.setdefault(sample, peak) == peak
            table.add(
                names=[sample, row.text("alias"), file_stem(row.text("file"))],
                peak=peak,
                date=row.text("date"),
                injection=rounds[sample],
                kind=kind_of(row.text("kind")),
                row=number,
                unit=one_unit(row.text("unit"), column.unit) or unit,
                response=table.figure(row, "response") if is_long else None,
                nominal=table.figure(row, "nominal"),
                dilution=table.factor(row, "dilution") or 1,
                holds_dilution=column is fields.get("final"),
                **_result(table, row, column, cell, remarks, fields.get("limit")),
            )
    for sample, peaks in empty.items():
        note = say(
            "In “%(sample)s” these have no amount, and are left out: %(names)s. Write N.D. if not found.",
            sample=excerpt(sample),
            names=listed(peaks),
        )
        table.notes.append(note)


def _cell(cells: list[Cell], column: _Column) -> Cell | None:
    """None where nothing was analysed. A row of hyphens is Shimadzu's "not found"."""
    cell = cells[column.index] if column.index < len(cells) else ""
    return None if is_not_analysed(cell) and not text_of(cell).startswith("--") else cell


def _value_columns(fields: dict[str, _Column], others: list[_Column]) -> list[_Column]:
    if "compound" not in fields:
        return [one for one in others if _names_a_compound(one.name)]
    if named := fields.get("final") or fields.get("amount"):
        return [named]
    likely = [one for one in others if one.unit or heading_key(one.name).startswith(("amount", "conc"))]
    return likely if len(likely) == 1 else []


def _names_a_compound(name: str) -> bool:
    label = label_of(_AMOUNT_WORD.sub("", name))
    is_descriptive = heading_key(re.split(r"[(\[]", name)[0]) in _DESCRIPTIVE
    return not (is_descriptive or label.says(Word.APPARATUS, Word.LOD, Word.LOQ, Word.REMARK, Word.FLAG))


def _unit_around(table: Collector, top: int, values: list[_Column]) -> str:
    """The unit that a title or a footnote gives. Neither may hold a factor."""
    units: list[str] = []
    for number, cells in table.rows():
        is_note = number > top + 1 and all(_cell(cells, one) is None for one in values)
        if number <= top or is_note:
            check_no_factor(cells, number)
            units += (unit for cell in cells for unit in _UNIT_IN_WORDS.findall(text_of(cell)[:300]))
    return one_unit(*units)


def _result(
    table: Collector, row: Row, column: _Column, cell: Cell, remarks: list[Cell], limits: _Column | None
) -> dict[str, Any]:
    sign = next((text for text in map(text_of, remarks) if text in ("<", ">")), "")
    cell = sign + text_of(cell) if sign and is_number(cell) and not text_of(cell).startswith("<") else cell
    result = table.result(Row(row.number, {"amount": cell}, {"amount": column.name}), "amount")
    is_comparable = limits and limits.unit in ("", column.unit, row.text("unit"))
    if is_comparable and not result.keys() & {"reading", "limit"}:
        result["limit"] = table.figure(row, "limit") or None
    return result


def _columns(headings: list[Cell], number: int) -> tuple[dict[str, _Column], list[_Column]]:
    """Those with a meaning of their own, and the rest, which in a wide table are the compounds."""
    fields: dict[str, _Column] = {}
    others = []
    for index, heading in enumerate(headings):
        text = text_of(heading)
        column = _Column(index, *(split_unit(text) if not unit_named(text) else (text, text)))
        key = heading_key(column.name)
        meanings = {"sample": SAMPLE_HEADINGS, **_FIELDS}
        name = next((name for name, spellings in meanings.items() if key in spellings), "")
        if key == "name":
            name = "compound" if SAMPLE_HEADINGS & set(map(heading_key, headings)) - {"name"} else "sample"
        if name in fields and name in ("amount", "final", "dilution"):
            cause = say(
                "both “%(first)s” and “%(second)s” could be read. Keep only one of them.",
                first=fields[name].name,
                second=column.name,
            )
            raise ReadError("two_amounts", at_row(number, cause))
        if name:
            fields.setdefault("alias" if name == "sample" and name in fields else name, column)
        elif SCALING.search(key) or label_of(column.name).has_factor:
            cause = say("“%(name)s” may be a factor. Head it “Dilution” to apply it, or remove it.", name=column.name)
            raise ReadError("unknown_factor", at_row(number, cause))
        elif key or column.unit:
            others.append(column)
    return fields, others
