"""What each row says of a label, or why it cannot be believed."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date

from certification.families.lists import LONGEST_NAME, MOST_MODELS, read_models, without_doubles
from certification.importing import vocabulary as words
from certification.importing.dates import AmbiguousDay, NotADay, read_day
from certification.importing.tables import Row
from certification.models import Standing
from certification.numbers import LAST_CASE, plain_number
from emissions.messages import Message, say
from emissions.models import Category
from emissions.models.materials import LONGEST_MODEL_LIST
from emissions.readers.errors import excerpt

_NUMBER = re.compile(r"(?=.{1,30}$)[\w-]*[0-9][A-Z]{0,2}號?")  # it must fit in an address
_REMARK = re.compile(r"\d\s+[^\s號/.／．-]")
_DECIMAL = re.compile(r"\d+\.\d+(?:E-?\d+)?", re.IGNORECASE)  # a spreadsheet may have added or dropped digits
_TWO_NUMBERS = re.compile(r"([^\W\d]+)[\d-]*\d-\1-?\d")
_LONGEST_LISTED_NUMBER, _LONGEST_NAME = 60, 200
_STANDINGS = {"suspended": Standing.SUSPENDED, "revoked": Standing.REVOKED}


@dataclass(frozen=True)
class Entry:
    sheet: str
    row: int
    number: str
    listed_number: str
    name_zh: str
    name_en: str
    company_zh: str
    company_en: str
    category: str
    state: Standing
    valid_from: date
    valid_until: date
    models: tuple[str, ...] = field(default=(), compare=False)  # a list may give each model a row of its own
    claimed_by: int | None = None  # the company that holds this row's company by consent

    @property
    def name(self) -> str:
        return self.name_zh or self.name_en

    @property
    def company(self) -> str:
        return self.company_zh or self.company_en

    @property
    def category_name(self) -> str:
        return str(Category(self.category).label) if self.category else ""


@dataclass(frozen=True)
class LeftOut:
    sheet: str
    row: int
    listed_number: str
    name: str
    code: str
    reason: Message


class _Unusable(Exception):
    def __init__(self, code: str, reason: Message) -> None:
        self.code, self.reason = code, reason


def leave_out(entry: Entry, code: str, reason: Message) -> LeftOut:
    return LeftOut(entry.sheet, entry.row, entry.listed_number, entry.name, code, reason)


def read_entries(rows: list[Row], today: date) -> list[Entry | LeftOut]:
    """One for each row, in order. No two entries have the same number."""
    read = [_read(row, today) for row in rows]
    sharing = defaultdict(list)
    for index, (row, one) in enumerate(zip(rows, read, strict=True)):
        if isinstance(one, Entry) or one.code != "other_class":
            sharing[plain_number(row.cells["number"])].append(index)
    for indexes in sharing.values():
        for index, settled in zip(indexes, _settled([read[index] for index in indexes]), strict=True):
            read[index] = settled
    return [_unless_too_many_models(one) if isinstance(one, Entry) else one for one in read]


def _unless_too_many_models(entry: Entry) -> Entry | LeftOut:
    lengths = [len(name) for name in entry.models]
    if len(lengths) > MOST_MODELS or max(lengths, default=0) > LONGEST_NAME or sum(lengths) > LONGEST_MODEL_LIST:
        reason = say("There are too many models, or one is too long. Put semicolons between them, not commas.")
        return leave_out(entry, "long_models", reason)
    return entry


def _read(row: Row, today: date) -> Entry | LeftOut:
    try:
        return _entry(row, today)
    except _Unusable as problem:
        name = row.cells.get("name") or row.cells.get("name_en", "")
        number = excerpt(row.cells["number"], _LONGEST_LISTED_NUMBER)
        return LeftOut(row.sheet, row.row, number, excerpt(name, _LONGEST_NAME), problem.code, problem.reason)


def _entry(row: Row, today: date) -> Entry:
    if sum(map(bool, row.cells.values())) <= 1:
        raise _Unusable("not_a_label", say("The row does not hold a label's details."))
    _check_class(row)
    _check_appearance(row)
    number = _number(row.cells["number"])
    name_zh, name_en = _names(row, "name", say("The product's name is missing."))
    company_zh, company_en = _names(row, "company", say("The company's name is missing."))
    valid_from = _day(row.cells["valid_from"], say("The start date is missing."))
    valid_until = _day(row.cells["valid_until"], say("The end date is missing."))
    if valid_until < valid_from:
        raise _Unusable("ends_before_start", say("The label ends before it starts."))
    return Entry(
        sheet=row.sheet,
        row=row.row,
        number=number,
        listed_number=row.cells["number"],
        name_zh=name_zh,
        name_en=name_en,
        company_zh=company_zh,
        company_en=company_en,
        category=str(words.meaning_of(row.cells.get("category", ""), words.CATEGORIES) or ""),
        state=_standing(row, has_ended=valid_until < today),
        valid_from=valid_from,
        valid_until=valid_until,
        models=tuple(filter(words.unless_placeholder, read_models(row.cells.get("models", "")))),
    )


def _check_class(row: Row) -> None:
    given = row.cells.get("label_class")
    if given is None:
        given = next(filter(words.other_class_in, row.titles), words.HEALTHY)
    if not given:
        raise _Unusable("no_class", say("The label's class is missing, so it may not rest on a chamber test."))
    if words.meaning_of(given, words.CLASSES) != words.HEALTHY:
        reason = say("It is listed as “%(given)s”. Only the 健康 class rests on a chamber test.", given=excerpt(given))
        raise _Unusable("other_class", reason)


def _check_appearance(row: Row) -> None:
    if row.is_hidden:
        raise _Unusable("hidden", say("The row or its sheet is hidden. Show it, if it is to be imported."))
    if row.is_struck:
        raise _Unusable("struck", say("The row is struck through."))
    if row.is_garbled:
        raise _Unusable(
            "garbled", say("A cell holds an error or a formula with no result, or does not show its value.")
        )
    if row.overflows:
        raise _Unusable("overflows", say("The row has more cells than headings. Put a name with a comma in quotes."))


def _number(listed: str) -> str:
    if not listed:
        raise _Unusable("no_number", say("The label number is missing."))
    number = plain_number(listed)
    has_remark = _REMARK.search(LAST_CASE.sub("", listed)) or words.ENDING.search(listed)
    is_doubtful = has_remark or _DECIMAL.fullmatch(listed) or _TWO_NUMBERS.match(number)
    if is_doubtful or len(listed) > _LONGEST_LISTED_NUMBER or not _NUMBER.fullmatch(number):
        reason = say(
            "Give one label number, of up to 30 letters, digits, hyphens, slashes and full stops. "
            "It may end in (續), (增) or (變), and cannot be a decimal."
        )
        raise _Unusable("bad_number", reason)
    return number


def _names(row: Row, column: str, if_missing: Message) -> tuple[str, str]:
    """In Chinese and in English."""
    name, english = (words.unless_placeholder(row.cells.get(one, "")) for one in (column, f"{column}_en"))
    if not (name or english):
        raise _Unusable("no_name", if_missing)
    if max(len(name), len(english)) > _LONGEST_NAME:
        raise _Unusable("long_name", say("A name is longer than 200 characters."))
    return (name, english) if english or re.search("[\u3400-\u9fff]", name) else ("", name)


def _day(written: str, if_missing: Message) -> date:
    if not written:
        raise _Unusable("no_date", if_missing)
    try:
        return read_day(written)
    except AmbiguousDay:
        reason = say(
            "“%(given)s” could be more than one date. Write it like 115/07/09 or 2026-07-09.", given=excerpt(written)
        )
        raise _Unusable("ambiguous_date", reason) from None
    except NotADay:
        reason = say(
            "“%(given)s” cannot be a label's date. Write it like 115/07/09 or 2026-07-09.", given=excerpt(written)
        )
        raise _Unusable("bad_date", reason) from None


def _standing(row: Row, *, has_ended: bool) -> Standing:
    given = row.cells.get("status", "")
    status = words.meaning_of(given, words.STATUSES)
    if status in _STANDINGS:
        return _STANDINGS[status]
    if given and status is None:
        reason = say(
            "The status “%(given)s” is not known. Write valid, expired, suspended or revoked.", given=excerpt(given)
        )
        raise _Unusable("unknown_status", reason)
    if status == "expired" and not has_ended:
        raise _Unusable("status_against_dates", say("The status is expired, but the end date has not passed."))
    columns = ("name", "name_en", "company", "company_en", "category", "models")
    remarks = [row.cells.get(column, "") for column in columns]
    remarks += [f"{heading} {cell}".strip() for heading, cell in row.others if words.key_of(cell) not in words.NOTHING]
    if hint := next(filter(words.ENDING.search, remarks if status else remarks + row.titles), None):
        reason = say(
            "“%(given)s” suggests that the label is not in force. Say so in a status column, or remove those words.",
            given=excerpt(hint),
        )
        raise _Unusable("may_have_ended", reason)
    return Standing.ACTIVE


def _settled(rows: list[Entry | LeftOut]) -> list[Entry | LeftOut]:
    """Of the rows with one number. Where they disagree, none is believed."""
    entries = [one for one in rows if isinstance(one, Entry)]
    if len(rows) == 1 or not entries:
        return rows
    latest = max(entries, key=lambda one: (one.valid_until, one.listed_number != one.number))
    agree = len(entries) == len(rows) and all(
        _says_the_same(one, latest) or _was_renewed(one, latest) for one in entries
    )
    settled: list[Entry | LeftOut] = []
    for one in rows:
        if isinstance(one, LeftOut):
            settled.append(one)
        elif agree and one is latest:
            models = (name for other in entries if _says_the_same(other, latest) for name in other.models)
            settled.append(replace(one, models=tuple(without_doubles(models))))
        elif not agree:
            other = next(other for other in rows if other is not one)
            reason = say("Row %(row)s has the same number, and the rows with this number disagree.", row=_place(other))
            settled.append(leave_out(one, "conflict", reason))
        elif _says_the_same(one, latest) and not set(one.models) <= set(latest.models):
            reason = say("It is the same label as row %(row)s, which takes its models.", row=_place(latest))
            settled.append(leave_out(one, "repeated", reason))
        elif _says_the_same(one, latest):
            settled.append(leave_out(one, "repeated", say("It repeats row %(row)s.", row=_place(latest))))
        else:
            reason = say("Row %(row)s gives a later period of the same label.", row=_place(latest))
            settled.append(leave_out(one, "earlier_period", reason))
    return settled


def _says_the_same(one: Entry, other: Entry) -> bool:
    return replace(one, sheet=other.sheet, row=other.row, listed_number=other.listed_number) == other


def _was_renewed(one: Entry, latest: Entry) -> bool:
    is_later = one.valid_until < latest.valid_until and LAST_CASE.search(latest.listed_number) is not None
    return is_later and _says_the_same(
        replace(one, valid_from=latest.valid_from, valid_until=latest.valid_until), latest
    )


def _place(one: Entry | LeftOut) -> str:
    return f"{one.row} ({one.sheet})" if one.sheet else str(one.row)
