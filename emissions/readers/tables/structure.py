"""Where the tables of a sheet are, which way each runs, and which rows are its headings.

This only draws frames. Whatever in a frame turns out not to be a sample is read later as a note.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise

from emissions.messages import say
from emissions.readers.cells import Cell
from emissions.readers.errors import ReadError
from emissions.readers.language.labels import Label, Use
from emissions.readers.language.shapes import TIMES, VALUES, Shape, label_in, may_be_a_value, shape_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.vocabulary import Word
from emissions.readers.limits import MAX_NOTE_CHARACTERS, MAX_TABLES, TOO_MANY_TABLES
from emissions.readers.numbers import plain
from emissions.readers.sheets import Sheet
from emissions.readers.tables.frames import Cells, Frame, Line

NO_TABLE = say("No table was found. It needs a row of headings such as “Time (h)” and “HCHO (mg/m³)”, then values.")
HOURS: dict[Cell, Cell] = {"時間": "h"}  # in a row of units, the Japanese for hours, and elsewhere a word for time
_CHARACTERS_A_ROW = 25  # what looking at even a short row costs
_LOOKAHEAD = 12
_DEEPEST_HEADING = 4
_SENTENCE = 14  # tokens
_UNIT_KINDS = (Kind.MEASURE, Kind.TIME_UNIT, Kind.OTHER_UNIT, Kind.SCALE)


def find_frames(sheet: Sheet, headings: Collection[int] = ()) -> list[Frame]:
    """`headings` are rows that someone has said are headings."""
    return _Finder(sheet, headings).frames()


def is_units(cells: Cells) -> bool:
    labels = [label_in(HOURS.get(cell, cell)) for cell in cells.values() if shape_of(cell) != Shape.GAP]
    only = [label for label in labels if label.tokens and all(token.kind in _UNIT_KINDS for token in label.tokens)]
    others = [label for label in labels if label.tokens and label not in only and not label.says(Word.UNIT)]
    is_only_time = all(cell in HOURS for cell in cells.values())
    return (
        bool(only)
        and not is_only_time
        and len(others) <= (len(only) - 1) // 2
        and not any(label.compounds for label in others)
    )


def names_the_time(label: Label) -> bool:
    is_timed = label.says(Word.TIME, Word.DATE) or (label.time_unit is not None and not label.compounds)
    return is_timed and not (label.times or label.units or label.says(Word.APPARATUS)) and label.use != Use.SUMMARY


def _has_values(cells: Cells) -> bool:
    return any(shape_of(cell) in VALUES for cell in cells.values())


def _first(cells: Cells) -> Cell:
    return next(iter(cells.values()))


def _names_a_field(label: Label) -> bool:
    is_field = names_the_time(label) or (label.says(Word.COMPOUND) and not (label.compounds or label.marks))
    return is_field and len(label.tokens) <= _SENTENCE


def _is_time(cell: Cell) -> bool:
    shape = shape_of(cell)
    return shape in TIMES or shape == Shape.NUMBER or (shape == Shape.TEXT and bool(label_in(cell).times))


def _counts_up(cells: Cells, *, are_times: bool = False) -> bool:
    """Times or replicates as headings: 24, 48, or 1, 2, 1, 2."""
    values = [cell for cell in cells.values() if shape_of(cell) in VALUES]
    if len(values) < 2 or any(shape_of(cell) != Shape.NUMBER for cell in values):
        return False
    numbers = [float(plain(str(cell)).replace(",", ".")) for cell in values]
    rises = all(b >= a or b == numbers[0] for a, b in pairwise(numbers))
    return (
        rises and numbers[0] < numbers[1] and (are_times or max(numbers) >= 20 or all(n.is_integer() for n in numbers))
    )


class _Finder:
    def __init__(self, sheet: Sheet, headings: Collection[int]) -> None:
        self.sheet, self.forced = sheet, headings
        self.valued_rows = [number for number, row in enumerate(sheet.rows) if any(map(may_be_a_value, row))]
        self.found: list[Frame] = []
        self.open: list[Frame] = []
        self.taken: dict[int, list[tuple[int, int]]] = defaultdict(list)

    def cells(self, row: int, left: int = 0, right: int | None = None) -> Cells:
        if not 0 <= row < len(self.sheet.rows):
            return {}
        shown = self.sheet.rows[row][left : None if right is None else right + 1]
        cells = {column: cell for column, cell in enumerate(shown, left) if cell != ""}
        for start, end in self.taken.get(row, ()):
            cells = {column: cell for column, cell in cells.items() if not start <= column <= end}
        return cells

    def frames(self) -> list[Frame]:
        if not self.valued_rows:
            return []
        loose = 0
        for row in range(len(self.sheet.rows)):
            if not (cells := self.cells(row)):
                continue
            if self._may_begin(row, cells):
                self._begin_frames(row)
                cells = self.cells(row)
            for frame in self.open:
                self._extend(frame, row, cells)
            if not (self.open and _has_values(cells)):
                loose += _CHARACTERS_A_ROW + sum(len(str(cell)) for cell in cells.values())
            if loose > 2 * MAX_NOTE_CHARACTERS:
                raise ReadError("no_table", NO_TABLE)
        return [frame for frame in self.found if frame.body]

    def _extend(self, frame: Frame, row: int, cells: Cells) -> None:
        """A frame grows to hold cells that touch its rows, so that a column with no heading is seen."""
        if len(self.open) == 1 and frame.right in cells and frame.body and frame.body[-1].number == row - 1:
            while frame.right + 1 in cells:
                frame.right += 1
        if inside := {column: cell for column, cell in cells.items() if frame.left <= column <= frame.right}:
            frame.body.append(Line(row, inside))

    def _may_begin(self, row: int, cells: Cells) -> bool:
        """A quick look, since most rows are samples."""
        if row in self.forced or not self.open or not _has_values(cells):
            return True
        firsts = (cell for column, cell in cells.items() if column - 1 not in cells)
        return any(shape_of(cell) == Shape.TEXT and _names_a_field(label_in(cell)) for cell in firsts)

    def _parts(self, row: int) -> list[tuple[int, int]]:
        """The stretches of this row between columns that stay empty below it."""
        used: set[int] = set()
        for below in range(row, row + _LOOKAHEAD):
            if not (cells := self.cells(below)) and below > row + 1:
                break
            if below == row or len(cells) > 1:
                used.update(cells)
        ordered = sorted(used)
        starts = [column for column in ordered if column - 1 not in used]
        ends = [column for column in ordered if column + 1 not in used]
        return list(zip(starts, ends, strict=True))

    def _begin_frames(self, row: int) -> None:
        parts = self._parts(row)
        while parts:
            left, right = parts.pop(0)
            while parts and self._belongs(row, (left, right), parts[0]):
                right = parts.pop(0)[1]
            if not (cells := self.cells(row, left, right)):
                continue
            if frame := self._turned(row, left, right, cells) or self._upright(row, left, right, cells):
                self._admit(frame)

    def _belongs(self, row: int, ours: tuple[int, int], part: tuple[int, int]) -> bool:
        """Whether the part beyond an empty column is more of the same table, and not a table or a panel of its own."""
        own, cells = self.cells(row, *ours), self.cells(row, *part)
        labels = [label_in(cell) for cell in cells.values()]
        if not cells or not any(_names_a_field(label_in(cell)) for cell in own.values()):
            return False
        if _has_values(own) or len(own) == 1:
            return len(own) == 1 or shape_of(_first(cells)) != Shape.TEXT
        below = self.cells(row + 1, *part) or self.cells(row + 2, *part)
        is_titled = len(below) > len(cells) and not any(label.use for label in labels)
        is_panel = len(below) > 1 and shape_of(_first(below)) == Shape.TEXT and (is_titled or _has_values(below))
        return not (_has_values(cells) or is_panel or (len(labels) > 1 and any(map(_names_a_field, labels))))

    def _admit(self, frame: Frame) -> None:
        rows = {frame.at(line.number, position)[0] for line in (*frame.heading, *frame.body) for position in line.cells}
        for row in rows:
            self.taken[row].append((frame.left, frame.right))
        for other in [one for one in self.open if one.left <= frame.right and frame.left <= one.right]:
            self.open.remove(other)
            del other.body[bisect_left(other.body, min(rows), key=lambda line: line.number) :]
        self.found.append(frame)
        if len(self.found) > MAX_TABLES:
            raise ReadError("too_many_cells", TOO_MANY_TABLES)
        if not frame.is_turned:
            self.open.append(frame)

    def _follows_samples(self, row: int, left: int, right: int) -> bool:
        return any(
            frame.left <= right and left <= frame.right and frame.body and frame.body[-1].number == row - 1
            for frame in self.open
        )

    def _is_heading(self, row: int, cells: Cells, left: int, right: int, *, by_words: bool = False) -> bool:
        if row in self.forced:
            return True
        if not cells or (len(cells) == 1 and left in cells):
            return False
        labels = {column: label_in(cell) for column, cell in cells.items() if shape_of(cell) not in VALUES}
        has_field = any(map(_names_a_field, labels.values()))
        if _has_values(cells):
            return _counts_up(cells) and _names_a_field(label_in(_first(cells)))
        moments = [column for column, cell in cells.items() if shape_of(cell) in (Shape.MOMENT, Shape.CLOCK)]
        if moments and not (len(moments) > 1 and (left not in cells or label_in(cells[left]).says(Word.COMPOUND))):
            return False
        if left in cells and (_is_time(cells[left]) or (label_in(cells[left]).compounds and not has_field)):
            return False
        inner = [label for column, label in labels.items() if column > left and len(label.tokens) <= _SENTENCE]
        if has_field or any(label.compounds or label.times for label in inner):
            return True
        if by_words:
            return False
        below = self.cells(row + 1, left, right)
        is_over_numbers = sum(column in cells and shape_of(cell) in VALUES for column, cell in below.items()) > 1
        is_over_values = any(label.units or label.says(Word.VALUE) for label in inner) and _has_values(below)
        return (is_over_numbers or is_over_values) and not self._follows_samples(row, left, right)

    def _is_lower_heading(self, cells: Cells, upper: Cells, left: int) -> bool:
        if not cells or any(shape_of(cell) == Shape.CLOCK for cell in cells.values()):
            return False
        first = label_in(cells.get(left, ""))
        if _has_values(cells):
            is_under_group = any(column not in upper for column, cell in cells.items() if shape_of(cell) in VALUES)
            are_times = any(label_in(cell).time_unit for column, cell in upper.items() if column > left)
            is_keyless = not any(
                shape_of(cell) == Shape.TEXT and label_in(cell).use for cell in list(cells.values())[:2]
            )
            return (
                is_under_group
                and is_keyless
                and _counts_up(cells, are_times=are_times)
                and (not first or _names_a_field(first))
            )
        if is_units(cells):
            return True
        is_named = any(label_in(cell).compounds for cell in cells.values()) and any(
            label_in(upper.get(column, "")).says(Word.COMPOUND) and label_in(cell).compounds and column == min(cells)
            for column, cell in cells.items()
        )
        return not is_named and (not first or (len(cells) > 1 and first.use is None and not first.marks))

    def _is_upper_heading(self, cells: Cells, lower: Cells, left: int) -> bool:
        if not cells or any(shape_of(cell) in (Shape.MOMENT, Shape.CLOCK) for cell in cells.values()):
            return False
        first, under = label_in(cells.get(left, "")), [label_in(cell) for cell in lower.values()]
        if _has_values(cells) or any(
            label_in(cell).of(Kind.MOMENT) or label_in(cell).condition
            for cell in cells.values()
            if label_in(cell).marks or label_in(cell).times
        ):
            return False
        if not first or (len(cells) > 2 and is_units(cells)):
            return True
        if len(cells) < 2:
            return False
        pairs = [(label_in(cell), label_in(lower.get(column, ""))) for column, cell in cells.items()]
        named = [(label.compound, label.unit, label.words) for label in under if label.compound]
        return (
            len(set(named)) < len(named)
            or (first.says(Word.UNIT) and is_units(cells) and len(lower) <= len(cells))
            or sum(bool(a.compound) and a.compound == b.compound for a, b in pairs) > 0
            or (sum(bool(a.times) for a, _ in pairs) > 1 and not any(map(names_the_time, under)))
            or (_names_a_field(first) and first.text == pairs[0][1].text)
            or is_units(lower)
        )

    def _has_values_below(self, row: int, left: int, right: int) -> bool:
        near = self.valued_rows[(start := bisect_left(self.valued_rows, row + 1)) : start + _LOOKAHEAD]
        return any(number <= row + 5 * _LOOKAHEAD and _has_values(self.cells(number, left, right)) for number in near)

    def _upright(self, row: int, left: int, right: int, cells: Cells) -> Frame | None:
        if not self._has_values_below(row, left, right) or not self._is_heading(row, cells, left, right):
            return None
        below = self.cells(row + 1, left, right)
        is_complete = left in below and _names_a_field(label_in(below[left])) and not is_units(below)
        if is_complete and row not in self.forced and self._is_heading(row + 1, below, left, right):
            return None  # the next row is the heading, and will take this one if it belongs
        heading = [Line(row, cells)]
        while len(heading) < _DEEPEST_HEADING:
            number = heading[-1].number + 1
            if not self._is_lower_heading(lower := self.cells(number, left, right), heading[-1].cells, left):
                break
            heading.append(Line(number, lower))
        limits = []
        for number in range(row - 1, row - _DEEPEST_HEADING, -1):
            upper = self.cells(number, left, right)
            if upper and label_in(_first(upper)).use == Use.DETECTION_LIMIT and self._lines_up(upper, cells):
                if self._follows_samples(number, left, right):
                    break
                limits.append(Line(number, upper))
            elif self._is_upper_heading(upper, heading[0].cells, left):
                heading.insert(0, Line(number, upper))
            else:
                break
        return Frame(self.sheet, left, right, heading, limits[::-1])

    @staticmethod
    def _lines_up(limits: Cells, heading: Cells) -> bool:
        numbers = [column for column, cell in limits.items() if shape_of(cell) in VALUES]
        is_bare = len(numbers) == len(limits) - 1 > 1 and not label_in(_first(limits)).compounds
        return is_bare and all(label_in(heading.get(column, "")).use for column in numbers)

    def _turned(self, row: int, left: int, right: int, cells: Cells) -> Frame | None:
        """Its first column names the fields: the time, with the times beside it, or the compound, with their names."""
        label, rest = label_in(_first(cells)), {column: cells[column] for column in list(cells)[1:]}
        if len(rest) > 2 and is_units({0: _first(rest)}):
            label += label_in(_first(rest))
        if names_the_time(label) and len(label.tokens) <= _SENTENCE:
            keys = [column for column, cell in rest.items() if _is_time(cell)]
            is_one_date = len(keys) == 1 and (
                (len(rest) > 1 and not label.time_unit) or label.says(Word.START, Word.END)
            )
            if not keys or is_one_date:
                return None
        elif label.says(Word.COMPOUND, Word.SPECIMEN) and not label.use and not _has_values(cells):
            keys = [column for column, cell in rest.items() if label_in(cell).compound]
            if not keys or not label.says(Word.COMPOUND) or any(names_the_time(label_in(c)) for c in rest.values()):
                return None
        else:
            return None
        if (rows := self._rows_beside(row, left, right, keys, names_the_time(label))) is None:
            return None
        lines: dict[int, Cells] = defaultdict(dict)
        for number, found in sorted(rows):
            for column, cell in found.items():
                lines[column][number] = cell
        ordered = [Line(*line) for line in sorted(lines.items())]
        first_key = min(column for column in rest if column >= keys[0] or label_in(rest[column]).use)
        heading = [line for line in ordered if line.number < first_key]
        return Frame(self.sheet, left, right, heading, ordered[len(heading) :], is_turned=True)

    def _rows_beside(self, row: int, left: int, right: int, keys: list[int], is_timed: bool) -> list[Line] | None:
        rows, has_results, is_after_gap = [Line(row, self.cells(row, left, right))], False, False
        for number, cells in self._rows_below(row, left, right):
            labels = [label_in(cell) for column, cell in cells.items() if column < keys[0]]
            named, filled = sum(labels, Label()), sum(column in cells for column in keys[:50])
            gives_times = names_the_time(named) and not is_after_gap and _is_time(cells.get(keys[0], "x"))
            if not (gives_times or is_units(cells)) and self._is_heading(number, cells, left, right, by_words=True):
                break
            if not is_timed and ((labels and _is_time(labels[0].text)) or any(map(_names_a_field, labels[1:]))):
                return None
            if names_the_time(named) and is_after_gap:
                break
            is_result = bool(labels and (named.compounds or named.units or named.says(Word.VALUE)) and filled)
            is_alike = filled > min(len(keys), 50) / 2 or (filled > 0 and keys[0] not in cells)
            if (is_result and (is_alike or not is_after_gap)) or (
                is_alike and not (is_after_gap and (filled < 2 or not _has_values(cells)))
            ):
                rows.append(Line(number, cells))
                has_results |= is_result and named.use in (Use.RESULT, Use.MEAN) and _has_values(cells)
                is_after_gap = False
            else:
                is_after_gap |= len(cells) < 2
        if not has_results:
            return None
        for number in range(row - 1, row - _DEEPEST_HEADING, -1):
            cells = self.cells(number, left, right)
            is_full = len(keys) > 1 and all(column in cells for column in keys)
            if not cells or not (is_full or min(cells) >= keys[0]) or self._follows_samples(number, left, right):
                break
            rows.append(Line(number, cells))
        return rows

    def _rows_below(self, row: int, left: int, right: int) -> Iterator[Line]:
        """Until the sheet has gone on for a while with no values."""
        last = row
        for number in range(row + 1, len(self.sheet.rows)):
            cells = self.cells(number, left, right)
            last = number if _has_values(cells) else last
            if number - last > _LOOKAHEAD:
                return
            yield Line(number, cells)
