"""What was set aside, why and by whom, over the whole of a file."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from emissions.marking.excerpts import cell_text
from emissions.readers.errors import excerpt
from emissions.readers.marks import Author, Mark, MarkedSheet, Role
from emissions.readers.places import Place

_UNUSED = (Role.BLANK, Role.SUMMARY, Role.ASIDE)
_MOST_PLACES, _MOST_ITEMS = 20, 100
_QUOTED_OF_READER, _QUOTED_OF_PEOPLE = 6, 60  # cells


@dataclass(frozen=True)
class SetAside:
    """All the cells of one sheet that have the same mark."""

    mark: Mark
    places: list[Place]  # the first few
    has_more_places: bool
    cell_count: int
    begins: str


def set_aside(sheets: tuple[MarkedSheet, ...]) -> list[SetAside]:
    """What people chose comes before what the reader chose."""
    found = [item for marked in sheets for item in _on_sheet(marked)]
    found.sort(key=lambda item: (item.mark.author == Author.READER, _UNUSED.index(item.mark.role)))
    return found[:_MOST_ITEMS]


def _on_sheet(marked: MarkedSheet) -> Iterator[SetAside]:
    cells = defaultdict(list)
    for row, marks in enumerate(marked.marks):
        for column, mark in enumerate(marks):
            if mark and mark.role in _UNUSED:
                cells[mark].append((row, column))
    for mark, own in cells.items():
        places = _blocks(marked.sheet.name, own)
        count = _QUOTED_OF_READER if mark.author == Author.READER else _QUOTED_OF_PEOPLE
        quoted = [excerpt(cell_text(marked.sheet.rows[row][column]), 60) for row, column in own[:count]]
        begins = " · ".join(quoted + ["…"] * (len(own) > count))
        yield SetAside(mark, places[:_MOST_PLACES], len(places) > _MOST_PLACES, len(own), begins)


def _blocks(sheet: str, cells: list[tuple[int, int]]) -> list[Place]:
    """Neighbours in a row are joined, and then like spans of neighbouring rows."""
    spans: list[list[int]] = []
    for row, column in cells:
        if spans and (spans[-1][0], spans[-1][2]) == (row, column - 1):
            spans[-1][2] = column
        else:
            spans.append([row, column, column])
    blocks: list[Place] = []
    latest: dict[tuple[int, int], int] = {}
    for row, left, right in spans:
        index = latest.get((left, right))
        if index is not None and blocks[index].bottom == row - 1:
            blocks[index] = replace(blocks[index], bottom=row)
        else:
            latest[left, right] = len(blocks)
            blocks.append(Place(sheet, row, left, row, right))
    return blocks
