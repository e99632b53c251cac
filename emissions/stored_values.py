"""A stored message's values for a reader of Chinese. They were stored as compounds' keys, and lists with commas."""

import re

from django.utils.translation import gettext

from emissions.compounds import HCHO, NAMED_COMPOUNDS

_MAY_NAME_COMPOUNDS = {"name", "names", "analyte", "values", "factors"}
_MAY_BE_LISTS = {
    "names",
    "values",
    "factors",
    "places",
    "cells",
    "rows",
    "times",
    "numbers",
    "headings",
    "choices",
    "keys",
}
# These sentences point to a part of the laboratory's file, which the reader must find there as it is spelt.
_NAMES_PARTS_OF_A_FILE = re.compile(
    r"columns (were )?not|sheets|peak|tube|injection|specimens|left out|were read from", re.IGNORECASE
)
# Not a comma in brackets, or that of "Boards Co., Ltd."
_BETWEEN_ITEMS = re.compile(r", (?!(?:ltd|limited|inc|llc|corp)\b)(?![^()]*\))", re.IGNORECASE)
_COMPOUND_AND_AMOUNT = re.compile(r"(.+?)( (?:[<×] )?\d[\d.e+-]*(?: µg/m³)?)?")


def in_chinese(template: str, key: str, value: str) -> str:
    if f"“%({key})s”" in template:
        return value
    items = _BETWEEN_ITEMS.split(value) if key in _MAY_BE_LISTS else [value]
    if key in _MAY_NAME_COMPOUNDS and not _NAMES_PARTS_OF_A_FILE.search(template):
        items = [_named(item) for item in items]
    return "、".join(items)


def _named(item: str) -> str:
    found = _COMPOUND_AND_AMOUNT.fullmatch(item)
    if not found or found[1] not in NAMED_COMPOUNDS:
        return item
    name = gettext("formaldehyde") if found[1] == HCHO else str(NAMED_COMPOUNDS[found[1]].name)
    return name + (found[2] or "")
