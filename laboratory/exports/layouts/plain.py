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
from emissions.readers.errors import listed
from emissions.readers.instrument_exports import COMPOUND_HEADINGS, SAMPLE_HEADINGS
from emissions.readers.language.labels import label_of
from emissions.readers.language.vocabulary import Word, words
from emissions.readers.numbers import is_not_analysed
from laboratory.exports.cells import (
    SCALING,
    Collector,
    Row,
    at_row,
    check_width,
    file_stem,
    heading_key,
    kind_of,
    text_of,
)
from laboratory.exports.units import split_unit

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


@dataclass(frozen=True)
class _Column:
    index: int
    name: str
    unit: str


def read_table(table: Collector, top: int) -> None:
    headings = table.sheet.rows[top]
    fields, others = _columns(headings, top + 1)
    is_long = "compound" in fields
    if is_long and others:
        table.notes.append(say("These columns were not read: %(names)s.", names=listed(one.name for one in others)))
    keys = [""] * len(headings)
    for name, column in fields.items():
        keys[column.index] = name
    value, empty = fields.get("final") or fields.get("amount"), []
    rounds, first_peaks = Counter[str](), dict[str, str]()
    for number, cells in table.rows(top + 1):
        if cells == headings:
            continue
        check_width(headings, cells, number)
        row = Row(number, dict(zip(keys, cells, strict=False)), {name: one.name for name, one in fields.items()})
        for column in ([value] if value else []) if is_long else others:
            peak = row.text("compound") if is_long else column.name
            cell = cells[column.index] if column.index < len(cells) else ""
            if is_not_analysed(cell) and not text_of(cell).startswith("--"):
                empty += [f"{row.text('sample')} {peak}"] if is_long and peak else []
                continue
            if not peak:
                raise ReadError("no_compound", at_row(number, say("the amount has no compound.")))
            # A sample's rows are one injection, until its first compound comes round again.
            sample = row.text("sample")
            rounds[sample] += first_peaks.setdefault(sample, peak) == peak
            table.add(
                names=[sample, row.text("alias"), file_stem(row.text("file"))],
                peak=peak,
                date=row.text("date"),
                injection=rounds[sample],
                kind=kind_of(row.text("kind")),
                row=number,
                response=table.figure(row, "response") if is_long else None,
                nominal=table.figure(row, "nominal"),
                dilution=table.factor(row, "dilution") or 1,
                holds_dilution=is_long and "final" in fields,
                **_result(table, row, column, cell, fields.get("limit")),
            )
    if empty:
        note = say("These have no amount, and are left out: %(names)s. Write N.D. if not found.", names=listed(empty))
        table.notes.append(note)


def _result(table: Collector, row: Row, column: _Column, cell: Cell, limits: _Column | None) -> dict[str, Any]:
    result = table.result(Row(row.number, {"amount": cell}, {"amount": column.name}), "amount")
    units = [unit for unit in (row.text("unit"), column.unit) if unit]
    result["unit"] = " / ".join(dict.fromkeys(units)) if len(set(map(heading_key, units))) > 1 else "".join(units[:1])
    if limits and not result.keys() & {"reading", "limit"} and limits.unit in ("", result["unit"]):
        result["limit"] = table.figure(row, "limit") or None
    return result


def _columns(headings: list[Cell], number: int) -> tuple[dict[str, _Column], list[_Column]]:
    """Those with a meaning of their own, and the rest, which in a wide table are the compounds."""
    fields: dict[str, _Column] = {}
    others = []
    for index, heading in enumerate(headings):
        column = _Column(index, *split_unit(text_of(heading)))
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
        elif key and heading_key(re.split(r"[(\[]", column.name)[0]) not in _DESCRIPTIVE:
            label = label_of(column.name)
            if not label.says(Word.APPARATUS, Word.LOD, Word.LOQ, Word.REMARK) or "compound" in fields:
                others.append(column)
    return fields, others
