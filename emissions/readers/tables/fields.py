"""What each column of a table holds, going by its heading and by its cells."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise

from emissions.readers.answers import Answer
from emissions.readers.cells import Cell
from emissions.readers.language.labels import Label, Use
from emissions.readers.language.shapes import TIMES, VALUES, Shape, label_in, shape_of, text_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.values import Flag, flag_of
from emissions.readers.language.vocabulary import Word
from emissions.readers.language.words.fields import NUMBER_WORDS
from emissions.readers.places import Place
from emissions.readers.tables.headings import Heading, under
from emissions.readers.tables.structure import is_units, names_the_time

_SAMPLED, _MOST_REPLICATES, _SMALLEST_SERIAL = 60, 4, 10_000
_TAG_WORDS = (Word.TUBE, Word.SPECIMEN, Word.PRODUCT, Word.PAPERWORK, Word.REMARK, Word.REPORT_NUMBER, Word.JUDGEMENT)


class Holds(Enum):
    TIME = auto()
    NAME = auto()  # of the compound, or of what else the row is
    UNIT = auto()
    FLAG = auto()
    TAG = auto()  # a tube's number, a specimen's name, a remark
    NUMBERS = auto()
    NOTHING = auto()  # of use to the run


_ANSWERED = {
    "compound": Holds.NAME,
    "unit": Holds.UNIT,
    "qualifier": Holds.FLAG,
    "time": Holds.TIME,
    "date": Holds.TIME,
}


@dataclass(eq=False)
class Field:
    position: int
    heading: Heading
    cells: dict[int, Cell]  # by line
    place: Place
    answer: Answer | None
    label: Label = field(init=False)
    holds: Holds = field(init=False)
    use: Use | None = None  # of its numbers, and None if that is not known

    def __post_init__(self) -> None:
        cells = [cell for cell in self.cells.values() if shape_of(cell) != Shape.GAP]
        # A long column is judged by a sample of its cells.
        cells = cells[:: len(cells) // _SAMPLED + 1]
        self._sample = [cell for cell in cells if not _labels_its_row(cell)] or cells
        own = self.heading.own
        self.label = own if self._stands_alone(own) else under(self.heading.group, own)
        self.is_overruled = bool(self.answer and self.answer.overrules(self.label))
        if self.answer:
            self.label = self.answer.over(self.label)
        if self.answer and self.answer.sets_aside:
            self.holds, self.use = Holds.NUMBERS, self.answer.sets_aside
        else:
            self.holds = _ANSWERED.get(self.answer.role if self.answer else "") or self._content()
            self.use = self._use() if self.holds == Holds.NUMBERS else None

    @property
    def text(self) -> str:
        return self.heading.own.text or self.heading.group.text

    @property
    def is_result(self) -> bool:
        return self.use in (Use.RESULT, Use.MEAN)

    @property
    def is_left_out(self) -> bool:
        """By an answer, though it holds figures or could tell specimens apart."""
        if not self.answer or self.is_result or self.holds in (Holds.NAME, Holds.UNIT, Holds.FLAG):
            return False
        return self.holds != Holds.TIME or self.heading.own.use == Use.RESULT

    @property
    def is_empty(self) -> bool:
        return not self._sample

    def mostly(self, test: Callable[[Cell], object]) -> bool:
        return sum(bool(test(cell)) for cell in self._sample) > len(self._sample) / 2

    def _stands_alone(self, own: Label) -> bool:
        """A remark or a temperature is not made a result by the heading that reaches over it."""
        if names_the_time(own) or own.use in (Use.CONDITION, Use.APPARATUS) or own.says(Word.FLAG, Word.UNIT):
            return not own.units
        is_text = not any(shape_of(cell) in VALUES for cell in self._sample)
        return own.use is None and bool(own.words) and (is_text or (own.says(Word.TUBE) and not own.marks))

    def _content(self) -> Holds:
        label = self.label
        if label.says(Word.TRAIT) and not (label.compounds or label.units or label.says(Word.CHANNEL)):
            return Holds.TAG
        has_numbers = any(shape_of(cell) == Shape.NUMBER for cell in self._sample)
        has_values = any(shape_of(cell) in VALUES for cell in self.cells.values())
        if self.mostly(lambda cell: shape_of(cell) == Shape.TEXT and is_units({0: cell})):
            return Holds.UNIT if not label.says(Word.TEMPERATURE) else Holds.NOTHING
        is_of_specimens = label.says(Word.SPECIMEN, Word.PRODUCT, Word.PAPERWORK) and not label.says(Word.COMPOUND)
        if self.mostly(lambda cell: shape_of(cell) == Shape.TEXT and _names_a_row(label_in(cell), is_of_specimens)):
            return Holds.NAME
        if self._holds_times():
            is_other = label.says(Word.OTHER_DATE, Word.ELSEWHERE, Word.PAPERWORK, Word.APPARATUS)
            return Holds.NOTHING if is_other else Holds.TIME
        if label.use is None and label.says(Word.COMPOUND) and not self.mostly(lambda c: shape_of(c) in VALUES):
            return Holds.NAME
        if label.says(Word.UNIT) and label.use is None and not has_numbers:
            return Holds.UNIT
        is_flags = not has_numbers and not (label.compounds or label.units or label.times) and self._are_flags()
        if (label.says(Word.FLAG) and not has_numbers) or is_flags:
            return Holds.FLAG
        is_tagged = label.use is None and label.says(*_TAG_WORDS) and not self.mostly(lambda c: shape_of(c) in VALUES)
        if has_values and not is_tagged:
            return Holds.TAG if self._is_numbering() else Holds.NUMBERS
        is_judged = label.says(Word.JUDGEMENT, Word.REMARK, Word.TUBE) or self.mostly(_is_judgement)
        is_awaited = label.compounds or label.units or label.times or (self.is_empty and label.use)
        return Holds.NUMBERS if is_awaited and not is_judged and not label.says(Word.PAPERWORK) else Holds.TAG

    def _holds_times(self) -> bool:
        label = self.label
        if label.units or label.of(Kind.DURATION) or label.says(Word.NUMERAL):
            return False
        if self.mostly(lambda cell: shape_of(cell) in TIMES) or (names_the_time(label) and not label.other_unit):
            return True
        return not label.says(Word.REMARK) and self.mostly(lambda c: shape_of(c) == Shape.TEXT and label_in(c).times)

    def _are_flags(self) -> bool:
        flags = [flag_of(cell) for cell in self._sample]
        is_result = self.label.use is not None and not any(cell in ("<", ">") for cell in self._sample)
        is_listed = None not in flags or (flags.count(None) < len(flags) / 2 and not self.label.says(Word.REMARK))
        return is_listed and any(flag not in (Flag.DETECTED, None) for flag in flags) and not is_result

    def _is_numbering(self) -> bool:
        """Whether its numbers only name tubes, rows or replicates."""
        label = self.label
        numbers = [text_of(cell) for cell in self._sample if shape_of(cell) in VALUES and text_of(cell)[-1:].isdigit()]
        if label.units or label.compounds or label.times or label.is_alarming or label.use not in (None, Use.RESULT):
            return False
        if label.says(Word.REMARK, Word.JUDGEMENT) and label.use is None:
            return True
        if not numbers or not all(number.isdecimal() and len(number) < 30 for number in numbers):
            return False
        whole = list(map(int, numbers))
        is_numbered = any(token.text in NUMBER_WORDS for token in label.tokens) or label.text in ("#", "n", "N")
        if label.use == Use.RESULT:
            are_few = min(whole) == 1 and max(whole) <= _MOST_REPLICATES
            return label.says(Word.REPLICATE) and not label.marks and (is_numbered or are_few)
        steps = {b - a for a, b in pairwise(whole)}
        is_even = steps == {1} or (len(self.cells) > _SAMPLED and len(steps) == 1 and min(steps) > 0)
        if is_numbered or (is_even and (len(whole) > 2 or whole[0] < 2)):
            return True
        # "The other tube" could hold results, unless its numbers are as long as serial numbers.
        is_plain = not (label.unread or label.marks) or min(whole) >= _SMALLEST_SERIAL
        return label.says(*_TAG_WORDS) and is_plain

    def _use(self) -> Use | None:
        label = self.label
        if label.use is None and label.says(Word.SPECIMEN, Word.TUBE, Word.PRODUCT) and not label.unknown:
            return Use.RESULT
        return label.use or (Use.RESULT if self.answer else None)


def _names_a_row(label: Label, is_of_specimens: bool) -> bool:
    """A product's name may sound like a chemical's."""
    if is_of_specimens:
        return bool(label.compounds) and not label.unread
    is_quantity = label.quantity is not None or bool(label.units)
    return (bool(label.compounds) or label.is_other_chemical or is_quantity) and len(label.tokens) < 16


def _labels_its_row(cell: Cell) -> bool:
    """A mean or a limit puts its name in whichever column comes first."""
    uses = (Use.MEAN, Use.SUMMARY, Use.DETECTION_LIMIT, Use.PASS_MARK)
    return shape_of(cell) == Shape.TEXT and label_in(cell).use in uses and not label_in(cell).compounds


def _is_judgement(cell: Cell) -> bool:
    return label_in(cell).says(Word.PASS, Word.FAIL)


def forgive_shared_groups(fields: list[Field]) -> None:
    """A heading over all the columns of a compound is only a title, whatever its words."""
    groups = defaultdict(set)
    results = [one for one in fields if one.is_result]
    for one in results:
        groups[one.label.compound].add(one.heading.group.text)
    for one in results:
        if one.heading.group.unknown and len(groups[one.label.compound]) == 1 and not one.answer:
            one.label = under(one.heading.group.without(Kind.UNKNOWN), one.heading.own)
