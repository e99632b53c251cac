"""A row of samples, and the doubts that its labels raise: a row labelled unlike its fellows may be something else."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from emissions.compounds import ANALYTES
from emissions.readers.answers import Answer
from emissions.readers.language.labels import NO_LABEL, Label, Use
from emissions.readers.language.shapes import Shape, label_in, shape_of, text_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.vocabulary import Word, fold
from emissions.readers.numbers import plain
from emissions.readers.tables.fields import Field
from emissions.readers.tables.frames import Line

_REASSURING = (Word.PASS, Word.FAIL, Word.FINAL, Word.REPLICATE, Word.REPORTED, Word.NET, Word.START, Word.END)
_ELSEWHERE = (Word.BLANK, Word.STANDARD, Word.ROOM, Word.ELSEWHERE)
_SHARP_FALL = 0.7
_LATEST_START_H = 2


@dataclass(eq=False)
class Row:
    line: Line
    answer: Answer | None
    label: Label = NO_LABEL
    name: str = ""  # as its compound is written
    hours: dict[object, float | None] = field(default_factory=dict)  # by clock
    is_overruled: bool = False
    is_refused: bool = False  # its time could not be read
    use: Use | None = None
    before: "Row | None" = None  # the last row of the same compound

    @property
    def time_h(self) -> float | None:
        return max((hours for hours in self.hours.values() if hours is not None), default=None)

    @property
    def is_sample(self) -> bool:
        return self.use in (None, Use.RESULT)


def use_of_tag(tag: Label, column: Field) -> Use | None:
    """Only a tag that is nothing but a name for a blank, a standard or a mean."""
    if tag.unknown or tag.says(Word.PASS, Word.FAIL, Word.NOT, Word.TROUBLE) or tag.of(Kind.BELOW, Kind.MEASURE):
        return None
    if column.label.says(Word.PAPERWORK) and len(tag.text) < 4 and tag.text.isascii():
        return None  # someone's initials
    if tag.use == Use.STANDARD and (
        tag.says(Word.REPLICATE, Word.APPARATUS) or column.label.says(Word.PAPERWORK, Word.JUDGEMENT)
    ):
        return None
    return tag.use if tag.use in (Use.BLANK, Use.STANDARD, Use.MEAN) else None


def specimens_in(column: Field, rows: list[Row]) -> list[str]:
    """The names in a column that tells specimens apart. One for each time only names a tube."""
    heading = column.label
    if _lists_people(heading) and not heading.says(Word.PRODUCT, Word.TRAIT, Word.SPECIMEN):
        return []
    if heading.says(Word.REMARK, Word.JUDGEMENT, Word.REPLICATE, Word.APPARATUS):
        return []
    times: dict[tuple[str, str], set[float | None]] = defaultdict(set)
    for row, name in names_down(column, rows):
        if not label_in(name).says(*_REASSURING, Word.TIME):
            times[row.name, name].add(row.time_h)
    names = list(dict.fromkeys(name for _, name in times))
    by_compound = Counter(compound for compound, _ in times)
    is_worded = len({label_in(name).unknown for name in names} - {()}) > 1
    could_name_them = heading.says(Word.SPECIMEN) or (heading.unknown and not heading.words)
    if heading.says(Word.PRODUCT, Word.TRAIT) or (could_name_them and is_worded):
        return names if len(names) > 1 and (is_worded or not heading.says(Word.TUBE) or len(names) < len(rows)) else []
    spans = [compound for (compound, _), at in times.items() if len(at) > 1 and by_compound[compound] > 1]
    is_tubes = heading.says(Word.TUBE) and not heading.says(Word.SPECIMEN)
    # Duplicates A and B at every time are judged by the higher, whichever they are.
    are_alike = len({frozenset(at) for at in times.values()}) == 1 and not is_worded and not heading.says(Word.SPECIMEN)
    is_once = sum(len(at) == 1 for at in times.values()) > len(times) / 2 and len(names) > 3
    return names if spans and not (is_tubes or are_alike or is_once) else []


def _lists_people(heading: Label) -> bool:
    """Or their methods and instruments."""
    is_paperwork = heading.says(Word.PAPERWORK) or [token.text for token in heading.tokens[-1:]] == ["by"]
    return is_paperwork and not heading.says(Word.REMARK)


def names_down(column: Field, rows: list[Row]) -> Iterator[tuple[Row, str]]:
    """A specimen's name may be written only on its first row."""
    name = ""
    for row in rows:
        cell = column.cells.get(row.line.number, "")
        if cell != "" and shape_of(cell) != Shape.GAP:
            name = text_of(cell)
        elif not column.label.says(Word.SPECIMEN, Word.PRODUCT):
            name = ""
        if name and row.is_sample:
            yield row, name


def odd_rows(column: Field, rows: list[Row], results: list[Field]) -> Iterator[tuple[Row, Label]]:
    tagged = [(row, label_in(column.cells[row.line.number])) for row in rows if row.line.number in column.cells]
    tagged = [(row, tag) for row, tag in tagged if tag.tokens and shape_of(tag.text) != Shape.GAP]
    if _lists_people(column.label):
        yield from (
            (row, tag)
            for row, tag in tagged
            if len(tag.text) > 3 and (tag.is_alarming or tag.says(Word.BLANK) or (tag.compounds and tag.unread))
        )
        return
    if not column.label and any(one.position == column.position - 1 for one in results):
        # With no heading, straight after a result, it may qualify that result on every row.
        yield from ((row, tag) for row, tag in tagged if not (tag.says(*_REASSURING) or tag.marks))
    is_remarks = column.label.says(Word.REMARK, Word.JUDGEMENT) or len(tagged) < len(rows) / 2
    names_things = column.label.says(Word.SPECIMEN, Word.PRODUCT, Word.TRAIT, Word.TUBE, Word.JUDGEMENT)
    is_per_compound = not is_remarks and not column.label.says(Word.SPECIMEN, Word.PRODUCT)
    fellows: dict[str, Counter[object]] = defaultdict(Counter)
    sizes = Counter(row.name if is_per_compound else "" for row in rows)
    for row, tag in tagged:
        fellows[row.name if is_per_compound else ""][_pattern(tag)] += 1
    commonest = {group: counts.most_common(1)[0] for group, counts in fellows.items()}
    for row, tag in tagged:
        group = row.name if is_per_compound else ""
        count, (usual, most) = fellows[group][_pattern(tag)], commonest[group]
        is_usual = count == sizes[group] or (not is_remarks and count >= sizes[group] * 2 / 3)
        stands_out = most >= sizes[group] * 2 / 3 and usual != _pattern(tag)
        # The same name on every row is harmless, but not the same remark.
        is_said = bool(tag.unread) and not names_things and (is_remarks or len(tag.tokens) > 2)
        # A letter on only some rows is a flag, and not a tube's name.
        is_said |= len(tagged) < len(rows) and len(tag.text) == 1 and tag.text.isalpha() and not tag.words
        if is_said or starts_late(row, tag) or _is_suspect(tag, is_usual=is_usual):
            yield row, tag
        elif not is_usual and not (tag.says(*_REASSURING) and not tag.says(Word.APPARATUS)):
            is_coded = bool(tag.of(Kind.CODE)) and not tag.words
            if (stands_out and not is_remarks) or ((stands_out or not is_coded) and _falls(row, results)):
                yield row, tag


def starts_late(row: Row, tag: Label) -> bool:
    """If the specimen went in on this row, the clock is not the specimen's."""
    is_of_a_tube = tag.says(Word.APPARATUS, Word.TUBE) or any(map(str.isdigit, tag.text))
    return (row.time_h or 0) > _LATEST_START_H and tag.says(Word.START) and not is_of_a_tube


@lru_cache(maxsize=1024)
def _pattern(tag: Label) -> object:
    """A label without its numbers."""
    words = (token for token in tag.tokens if token.kind in (Kind.WORD, Kind.UNKNOWN, Kind.CODE, Kind.CHEMICAL))
    return tuple(filter(None, (re.sub(r"\d", "", fold(t.text)) for t in words if t.value != Word.REPLICATE)))


def _is_suspect(tag: Label, *, is_usual: bool) -> bool:
    if tag.is_alarming or (tag.says(Word.NOT) and tag.says(Word.SPECIMEN, Word.PRODUCT) and not tag.marks):
        return True
    is_of_the_pump = tag.says(Word.APPARATUS) and tag.use == Use.STANDARD
    if (
        tag.says(*_ELSEWHERE)
        and not (tag.says(Word.PASS, Word.FAIL) or is_of_the_pump)
        and not (is_usual and tag.unknown)
    ):
        return True
    is_quoting = tag.says(Word.PASS_MARK, Word.LIMIT, Word.LOD, Word.LOQ) or tag.of(Kind.BELOW)
    if ((tag.units or tag.has_garbled_unit) and not is_quoting) or (tag.condition and tag.marks):
        return True
    return not is_usual and bool(tag.unknown or tag.unread or tag.of(Kind.FOOTNOTE))


def _falls(row: Row, results: list[Field]) -> bool:
    def amount(line: Line, position: int) -> float | None:
        cell = line.cells.get(position, "")
        if cell == "" or shape_of(cell) not in (Shape.NUMBER, Shape.VALUE):
            return None
        return float(plain(text_of(cell)).replace(",", ".")) if shape_of(cell) == Shape.NUMBER else 0.0

    if row.before is None:
        return False
    judged = [one for one in results if (one.label.compound or row.label.compound) in ANALYTES] or results
    pairs = [(amount(row.before.line, one.position), amount(row.line, one.position)) for one in judged]
    # Diffusion lowers a rate with the root of time, so a longer wait allows a greater fall.
    allowed = _SHARP_FALL * ((row.before.time_h or 1) / (row.time_h or 1)) ** 0.5
    return any(before and now is not None and now < min(allowed, _SHARP_FALL) * before for before, now in pairs)
