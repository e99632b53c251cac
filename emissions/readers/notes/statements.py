"""The text around the tables, cut into statements: each number with the words that lead up to it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from emissions.readers.language.labels import NO_LABEL, Label, Use
from emissions.readers.language.shapes import Shape, label_in, shape_of, text_of
from emissions.readers.language.tokens import NAMES, Kind, Token, tokens_of
from emissions.readers.language.vocabulary import Word
from emissions.readers.tables.frames import Cells

_VALUES = (Kind.NUMBER, Kind.FACTOR, Kind.MOMENT, Kind.CLOCK)
_PLAIN = {Word.FILLER, Word.VALUE, Word.MEAN}
_UNITS = (Kind.MEASURE, Kind.OTHER_UNIT, Kind.TIME_UNIT, Kind.SCALE)


class _Item(NamedTuple):
    token: Token
    column: int


@dataclass(frozen=True)
class Statement:
    token: Token
    column: int
    subject: Label  # with the unit that follows the number in place of any before it
    near: tuple[Token, ...]  # the telling words on either side
    is_alone: bool  # in a cell of its own
    is_bound: bool  # after "<"
    is_listed: bool  # one of several under the same words


def label_of_row(cells: Cells) -> Label:
    tokens = [token for cell in cells.values() for token in (*_tokens(cell), Token(Kind.BREAK, ""))]
    return Label(" ".join(text_of(cell)[:200] for cell in list(cells.values())[:20]), tuple(tokens))


def _tokens(cell: str | float) -> tuple[Token, ...]:
    if shape_of(cell) == Shape.NUMBER:
        return (Token(Kind.NUMBER, text_of(cell)),)
    return () if shape_of(cell) == Shape.GAP else tokens_of(text_of(cell))


def _is_telling(token: Token) -> bool:
    return token.kind == Kind.UNKNOWN or (token.kind == Kind.WORD and token.value not in (Word.FILLER, Word.NOT))


def _label(items: list[_Item]) -> Label:
    return Label(" ".join(item.token.text for item in items[-40:]), tuple(item.token for item in items[-40:]))


def statements_in(cells: Cells, above: Cells, caption: Label) -> Iterator[Statement]:
    """`above` is a row of headings over these cells, and `caption` a line that introduces them."""
    items = [_Item(token, column) for column, cell in cells.items() for token in _tokens(cell)]
    lead: list[_Item] = []
    carried, previous, index = caption, NO_LABEL, 0
    while index < len(items):
        item, index = items[index], index + 1
        is_alone = shape_of(cells[item.column]) != Shape.TEXT
        is_value = item.token.kind in _VALUES or (
            item.token.kind == Kind.NOT_DETECTED and is_alone and _ends(items, index)
        )
        if not is_value:
            lead.append(item)
            continue
        tail = _tail(items, index, cells)
        index += len(tail)
        own, earlier = _split(lead, item.column)
        subject = _label(own)
        is_listed = not any(_is_telling(t) or t.kind in NAMES for t in subject.tokens) and not earlier
        if is_alone and item.column in above and (is_listed or subject.words <= {Word.FILLER, Word.VALUE}):
            heading = label_in(above[item.column])
            is_again = is_listed and previous.condition and heading.words <= _PLAIN and not heading.unread
            subject, is_listed = (previous if is_again else subject).without(Kind.UNKNOWN) + heading, True
        elif is_listed:
            subject = previous + subject if previous else carried + subject
        elif not any(map(_is_telling, subject.tokens)) or (subject.compounds and subject.use == Use.RESULT):
            is_fresh = subject.says(Word.VALUE) and not earlier and bool(previous)
            subject = (_label(earlier) if earlier else NO_LABEL if is_fresh else carried).without(*NAMES) + subject
        elif not subject.compounds and subject.use and previous.compound:
            subject = previous.name + subject
        carried, previous = subject.without(*NAMES, Kind.BELOW), subject.without(Kind.BELOW)
        if any(one.token.kind in _UNITS for one in tail):
            subject = subject.without(*_UNITS)
        after = [one.token for one in items[index : index + 3] if one.column == item.column]
        near = [one.token for one in own if one.token.value != Word.FILLER and one.token.kind != Kind.BREAK][-1:]
        is_bound = any(token.kind == Kind.BELOW for token in (*(one.token for one in own[-2:]), *after[:1]))
        subject += _label(tail)
        yield Statement(item.token, item.column, subject, (*near, *after[:1]), is_alone, is_bound, is_listed)
        lead = []


def _ends(items: list[_Item], index: int) -> bool:
    """N.D. is the value itself unless its cell goes on to give the limit."""
    return index == len(items) or items[index].column != items[index - 1].column


def _tail(items: list[_Item], index: int, cells: Cells) -> list[_Item]:
    """The unit after a number, in its cell or alone in the next, past any `± 1`, and the RH of `50 % RH`."""
    tail: list[_Item] = []
    home = items[index - 1].column
    for item in items[index : index + 4]:
        token, has_unit = item.token, any(one.token.kind in _UNITS[:3] for one in tail)
        is_near = item.column == home or all(
            one.kind in _UNITS or one.value == Word.HUMIDITY for one in _tokens(cells[item.column])
        )
        is_humidity = token.value == Word.HUMIDITY and bool(tail) and tail[-1].token.value == "%"
        if not is_near or not (is_humidity or token.text[:1] in ("±", "+") or (token.kind in _UNITS and not has_unit)):
            break
        tail.append(item)
    return tail


def _split(lead: list[_Item], column: int) -> tuple[list[_Item], list[_Item]]:
    """The nearest clause or cell that says anything, and what stands before it."""
    start = len(lead)
    while start > 0:
        end, column = start, lead[start - 1].column
        start -= 1
        while start > 0 and lead[start - 1].column == column and lead[start - 1].token.kind != Kind.BREAK:
            start -= 1
        if any(_is_telling(item.token) or item.token.kind in NAMES for item in lead[start:end]):
            break
    return lead[start:], lead[:start]
