"""Whether a number in a note, with no unit of a result, could be a factor or a result in words that are not known."""

import re
from decimal import Decimal

from emissions.readers.language.labels import Label
from emissions.readers.language.tokens import Kind
from emissions.readers.language.vocabulary import Word
from emissions.readers.notes.statements import Statement

_SAY_NOTHING_OF_IT = (
    Word.FILLER, Word.NOT, Word.VALUE, Word.FACTOR, Word.TROUBLE, Word.POINTER, Word.FINAL, Word.NUMERAL,
    Word.SMALL_PRINT,
)  # fmt: skip
_EXPLAINING = frozenset(Word).difference(_SAY_NOTHING_OF_IT)
_ROUND_FACTORS, _SMALL_FACTORS, _LARGEST_FACTOR = (10, 100, 1000), (2, 5), 1000
_RECOVERY = re.compile("recover|回[收収]|spike|添加|查核|加标")
_GOOD_RECOVERY_PCT, _USUAL_HUMIDITY_PCT, _WIDEST_SPREAD_PCT = (85, 115), (45, 55), 15


def is_amount_of_compound(statement: Statement) -> bool:
    """A compound's name leads up to it, though no unit follows."""
    subject = statement.subject
    if not subject.compounds or subject.other_unit or subject.time_unit:
        return False
    is_near = any(token.kind == Kind.COMPOUND or token.value == Word.VALUE for token in statement.near[:1])
    is_figure = statement.is_alone or (is_near and not statement.token.text.isdecimal())
    return is_figure and not subject.says(Word.PAPERWORK, Word.TUBE, Word.PRODUCT)


def is_unexplained(statement: Statement, number: Decimal, row: Label, first: Label, *, is_footer: bool) -> bool:
    """`first` is the row's first cell. A footer is held more strictly than a title, whose numbers are mostly names."""
    subject = statement.subject
    if subject.other_unit == "%":
        return _is_odd_percentage(subject, number, is_stated=statement.is_alone or is_footer)
    if number in (0, 1) or subject.other_unit:
        return False
    could_be_a_factor = number in _ROUND_FACTORS or number != number.to_integral_value()
    if statement.is_alone:
        is_in_part = bool(subject.unread) and number != number.to_integral_value()
        if (subject.words & _EXPLAINING and not is_in_part) or number > _LARGEST_FACTOR:
            return False
        is_unnamed = bool(subject.unknown) or not subject
        return could_be_a_factor or (is_unnamed and (is_footer or statement.is_listed or number in _SMALL_FACTORS))
    is_explained = any(token.kind == Kind.WORD and token.value in _EXPLAINING for token in statement.near)
    is_a_name = first.says(Word.PAPERWORK, Word.PRODUCT, Word.TRAIT) and not row.says(Word.VALUE)
    numbers_the_note = not subject.tokens or row.tokens[0] is statement.token
    if is_explained or is_a_name or numbers_the_note:
        return False
    if could_be_a_factor:
        return is_footer or row.says(Word.VALUE)
    is_foreign = len(row.unread) > len(row.of(Kind.WORD))
    return is_footer and number <= 100 and bool(row.unread) and (is_foreign or row.says(Word.VALUE))


def is_poor_recovery(label: Label, percent: Decimal) -> bool:
    is_recovery = label.other_unit in ("%", "") and any(_RECOVERY.match(token.text) for token in label.tokens)
    return (
        is_recovery and percent > _WIDEST_SPREAD_PCT and not _GOOD_RECOVERY_PCT[0] <= percent <= _GOOD_RECOVERY_PCT[1]
    )


def _is_odd_percentage(subject: Label, number: Decimal, *, is_stated: bool) -> bool:
    """A recovery out of bounds, or what may be the humidity or a correction under a name that is not known."""
    if is_poor_recovery(subject, number):
        return True
    is_usual = number == 100 or _USUAL_HUMIDITY_PCT[0] <= number <= _USUAL_HUMIDITY_PCT[1]
    return is_stated and bool(subject.unread) and not (is_usual or subject.words & _EXPLAINING)
