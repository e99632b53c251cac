"""A table whose times run across its headings, turned so that they run down."""

from dataclasses import replace

from emissions.readers import vocabulary
from emissions.readers.columns import ColumnRole, understand
from emissions.readers.numbers import Cell
from emissions.readers.sheets import Sheet
from emissions.readers.times import carries_its_unit
from emissions.readers.vocabulary import fold


def turned(sheet: Sheet) -> Sheet | None:
    """As a long table with the same row order, or None if the sheet is not of this kind."""
    for start, headings in enumerate(sheet.rows):
        times = [index for index, cell in enumerate(headings) if carries_its_unit(cell)]
        labels = [str(cell) for cell in headings[: times[0]]] if times else []
        if labels and understand(labels[0])[0] == ColumnRole.COMPOUND and times[-1] - times[0] + 1 == len(times):
            unit = understand(labels[0])[2]
            rows: list[list[Cell]] = [
                *sheet.rows[:start],
                ["Time", *labels, f"Value ({unit.symbol})" if unit else "Value"],
            ]
            for row in sheet.rows[start + 1 :]:
                padded = [*row, *[""] * len(headings)]
                if sum(cell != "" for cell in row) <= 1:
                    rows.append(row)
                elif fold(str(row[0])) not in vocabulary.SUMMARY:
                    rows += [[headings[index], *padded[: times[0]], padded[index]] for index in times]
            return replace(sheet, rows=rows)
    return None
