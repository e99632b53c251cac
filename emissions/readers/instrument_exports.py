"""Telling an instrument's export from a run. It holds amounts on tubes, and neither the chamber's time nor its air."""

import re
from enum import StrEnum

from emissions.messages import Message, say
from emissions.readers.errors import ReadError
from emissions.readers.language.labels import label_of
from emissions.readers.language.vocabulary import Word, fold, words
from emissions.readers.sheets import Sheet

SAMPLE_HEADINGS = words("""sample samples samplename sampleid name tube tubeid tubename cartridge 樣品 樣品名稱 樣品編號
    样品 样品名称 採樣管 採樣管編號 管號""")
COMPOUND_HEADINGS = words(
    "compound compoundname analyte component substance peak peakname 化合物 化合物名稱 成分 分析物"
)
_TITLE_ROWS = 60
INSTRUMENT_EXPORT = "instrument_export"
_OF_A_RUN = re.compile(r"g\s*/\s*n?m\s*\^?[23²³]|g[\s·]*m[-⁻][23²³]|pp[mb]v|\((?:h|hrs?|hours?)\)", re.IGNORECASE)
_OF_AMOUNTS = re.compile(r"(?<![a-z])(?:amount|[nuµμ]g(?:/ml)?)(?![a-z/])|含量", re.IGNORECASE)
_GROUP = re.compile(r".+ Results")


class ExportLayout(StrEnum):
    BATCH_TABLE = "masshunter_batch_table"
    COMPOUND_TABLE = "masshunter_compound_table"
    LONG_REPORT = "masshunter_report"
    INJECTIONS = "shimadzu_ascii"
    BROWSER_TABLE = "shimadzu_browser_table"
    PLAIN = "plain"

    @property
    def label(self) -> Message:
        return {
            self.BATCH_TABLE: say("MassHunter batch table"),
            self.COMPOUND_TABLE: say("MassHunter compound table"),
            self.LONG_REPORT: say("MassHunter report"),
            self.INJECTIONS: say("Shimadzu ASCII export"),
            self.BROWSER_TABLE: say("LabSolutions browser table"),
            self.PLAIN: say("Table of amounts"),
        }[self]


def find_layout(sheet: Sheet) -> tuple[ExportLayout, int] | None:
    """With the row at which it starts. Any table with a column of samples may be a plain one."""
    top = [[cell if isinstance(cell, str) else "0" for cell in row] for row in sheet.rows[:_TITLE_ROWS]]
    keys = [[fold(cell[:60]) for cell in row] or [""] for row in top]
    for index, (row, here, below) in enumerate(zip(top, keys, [*keys[1:], [""]], strict=False)):
        if row[:1] == ["[Header]"]:
            return ExportLayout.INJECTIONS, index
        if row[:1] == ["ID#"] and below[0] == "name":
            return ExportLayout.BROWSER_TABLE, index
        if here[0] == "compoundmethod" and "name" in below:
            return ExportLayout.COMPOUND_TABLE, index
        if any(map(_GROUP.fullmatch, row)) and {"name", "samplename", "datafile"} & {*below} and _has_peaks(below):
            return ExportLayout.BATCH_TABLE, index
        if {"FinalConcentration", "CalculatedConcentration"} & {*row} and {"samplename", "datafilename"} & {*here}:
            return ExportLayout.LONG_REPORT, index
    headed = [index for index, here in enumerate(keys) if SAMPLE_HEADINGS & {*here} and sum(map(bool, here)) > 1]
    # A title such as `Sample, Plywood` is narrower than the table under it.
    widest = max(headed, key=lambda index: sum(map(bool, keys[index])), default=None)
    return None if widest is None else (ExportLayout.PLAIN, widest)


def is_instrument_export(sheet: Sheet) -> bool:
    """One that gives concentrations in air, or the chamber's hours, has been made into a run, and is read as one."""
    found = find_layout(sheet)
    return found is not None and found[0] != ExportLayout.PLAIN and not _mentions(sheet, _OF_A_RUN)


def is_table_of_amounts(sheet: Sheet) -> bool:
    """For a file that could not be read as a run."""
    if not (found := find_layout(sheet)) or _mentions(sheet, _OF_A_RUN):
        return False
    labels = [label_of(cell[:100]) for cell in sheet.rows[found[1]] if isinstance(cell, str)]
    has_time = any(label.times or label.says(Word.TIME) for label in labels)
    return not has_time and _mentions(sheet, _OF_AMOUNTS)


def export_as_run() -> ReadError:
    message = say(
        "This is an instrument's export. It holds the amounts on tubes, and not the times or the volumes of air that "
        "make them a run. The laboratory can join it to its sampling sheet with “Add the instrument's exports” on "
        "the job's page, or with the command emicert quantify."
    )
    return ReadError(INSTRUMENT_EXPORT, message)


def _mentions(sheet: Sheet, pattern: re.Pattern[str]) -> bool:
    return any(pattern.search(cell[:200]) for row in sheet.rows[:_TITLE_ROWS] for cell in row if isinstance(cell, str))


def _has_peaks(headings: list[str]) -> bool:
    return not {"rt", "resp", "area", "calcconc", "finalconc"}.isdisjoint(headings)
