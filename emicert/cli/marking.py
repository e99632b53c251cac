"""A marked file as text, and a layout as a file of its own."""

import json
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from emicert.cli.failure import UnusableInput, read_input
from emissions.marking.excerpts import whole
from emissions.marking.files import MarkedFile
from emissions.readers import Layout
from emissions.readers.errors import excerpt
from emissions.readers.marks import Author, Mark
from emissions.readers.places import letters
from emissions.stored import to_stored

_MAX_LAYOUT_BYTES = 1_000_000


def read_layout(path: Path) -> Layout:
    """As `write_layout` or the API's `layouts/ID/` gives it."""
    try:
        stored = json.loads(read_input(path, _MAX_LAYOUT_BYTES))
        layout = Layout(stored["key"], stored.get("name", ""), stored["answers"])
        if all(isinstance(text, str) for text in (layout.key, layout.name, *layout.answers.values())):
            return layout
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pass
    raise UnusableInput(f"{path} is not a layout. Write one with --save-layout.")


def write_layout(path: Path, layout: Layout) -> None:
    """Only a layout is ever overwritten, so that a slip of the hand cannot cost a run."""
    if path.exists():
        try:
            read_layout(path)
        except UnusableInput:
            raise UnusableInput(f"{path} exists and is not a layout, so it is left as it is.") from None
    try:
        path.write_text(json.dumps(to_stored(layout), ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
    except OSError as error:
        raise UnusableInput(f"{path} cannot be written: {error.strerror}.") from None


def _role(mark: Mark | None, is_deciding: bool) -> str:
    if mark is None:
        return "not read"
    author = "" if mark.author == Author.READER else f", by {mark.author}"
    return f"{'DECIDING ' * is_deciding}{mark.role}{author}{f': {mark.reason}' if mark.reason else ''}"


def sheet_lines(file: MarkedFile) -> Iterator[str]:
    """A line for each row, with the role after each run of cells that share it."""
    for shown in map(whole, file.sheets):
        sheet = shown.marked.sheet
        yield f"Sheet {excerpt(sheet.name)}".rstrip() + " (hidden)" * sheet.is_hidden
        for row, cells in groupby(shown.filled(), lambda cell: cell[0].top):
            runs = [
                " ".join(
                    f"{letters(place.left)}{'(hidden)' * (place.left in sheet.hidden_columns)}={excerpt(text, 60)}"
                    for place, text, _mark in run
                )
                + f" [{role}]"
                for role, run in groupby(cells, lambda cell: _role(cell[2], cell[0] in file.deciding))
            ]
            yield f"{row + 1:>6}{' (hidden)' * (row in sheet.hidden_rows)}  {'  '.join(runs)}"
        for (row, column), text in shown.comments():
            yield f"        Comment on {letters(column)}{row + 1}: {excerpt(text, 200)}"
        yield ""
