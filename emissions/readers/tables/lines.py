"""Whether a line within a table's frame is one of its rows, or a note that only happens to lie there."""

from emissions.readers.cells import Cell
from emissions.readers.language.labels import Label, Use
from emissions.readers.language.shapes import TIMES, VALUES, Shape, label_in, shape_of, text_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.vocabulary import Word
from emissions.readers.tables.frames import Line

_PAPERWORK = (
    Word.PAPERWORK,
    Word.TRAIT,
    Word.REPORT_NUMBER,
    Word.DATE,
    Word.START,
    Word.END,
    Word.OTHER_DATE,
    Word.TIME,
)
_SENTENCE = 5  # tokens


def holds_samples(line: Line, headed: dict[int, Label], *, is_turned: bool) -> bool:
    """`headed` is the heading over each position."""
    first, *rest = line.cells.values()
    has_figures = any(shape_of(cell) in (*VALUES, *TIMES) for cell in rest)
    if shape_of(first) != Shape.TEXT:
        is_numbered_note = len(rest) == 1 and not has_figures and len(label_in(rest[0]).tokens) >= _SENTENCE
        return not is_numbered_note and any(shape_of(cell) != Shape.GAP for cell in line.cells.values())
    label = label_in(first)
    if is_turned:
        return has_figures or bool(label.times or label.compounds)
    if label.compounds or label.times or label.is_other_chemical:
        return bool(rest)
    if _is_a_note(label, line, headed):
        return False
    return has_figures or (len(rest) > 1 and any(label_in(cell).compounds for cell in rest))


def _is_a_note(label: Label, line: Line, headed: dict[int, Label]) -> bool:
    """It begins with a condition or a name in the paperwork, and neither that nor its numbers look like a sample's."""
    above = headed[min(headed)]
    if label.unknown and len(line.cells) >= len(headed) - 2 > 0:
        return False
    if label.use in (Use.CONDITION, Use.FACTOR) or (label.use == Use.APPARATUS and not label.says(Word.CHANNEL)):
        return not label.marks or bool(label.other_unit)
    if label.use is not None:
        return False
    if label.says(Word.TUBE) and above.says(Word.COMPOUND) and not above.says(Word.TUBE):
        return True
    results = (
        cell for position, cell in line.cells.items() if position in headed and headed[position].use == Use.RESULT
    )
    amounts = [text_of(cell) for cell in results if shape_of(cell) in VALUES]
    is_measured = not label.time_unit and (len(amounts) > 1 or not all(map(str.isdecimal, amounts)))
    is_listed = bool(label.marks) or above.says(Word.PAPERWORK, Word.REMARK, Word.SPECIMEN, Word.TUBE)
    return label.says(*_PAPERWORK) and not (is_listed or is_measured)


def remarks_on(line: Line, timed: set[int]) -> bool:
    """Text under the times that run across, which then belongs to their headings."""
    (first_position, first), *rest = line.cells.items()
    under = {position for position, _ in rest} | ({first_position} & timed)
    return bool(under) and under <= timed and not label_in(first).says(Word.PAPERWORK, Word.JUDGEMENT)


def is_a_time(cell: Cell) -> bool:
    if cell == "":
        return False
    return shape_of(cell) in (Shape.NUMBER, *TIMES) or bool(label_in(cell).times or label_in(cell).of(Kind.NUMBER))


def is_a_pair(label: Label) -> bool:
    """With its value, as in a footer."""
    return label.use is None and bool(label.words - {Word.FILLER}) and not label.unknown
