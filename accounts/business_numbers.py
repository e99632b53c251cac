"""Taiwan's business number (統一編號). A foreign company has none, or another kind, which cannot be checked here."""

import re

from django.utils.translation import gettext as _

from accounts.folding import fold
from accounts.refusals import Refusal

_WEIGHTS = (1, 2, 1, 2, 1, 2, 4, 1)


def comparable(number: str) -> str:
    """Without width, case, spaces, punctuation or Taiwan's own country code."""
    return re.sub(r"^TW(?=[0-9]+$)", "", "".join(filter(str.isalnum, fold(number))).upper())


def is_taiwanese(number: str) -> bool:
    """By its shape. Seven digits are one that lost a digit, as a leading zero is lost in a spreadsheet."""
    return bool(re.fullmatch("[0-9]{7,8}", comparable(number)))


def is_mistyped(number: str) -> bool:
    """By the rule since 2023: the digits of the weighted digits add up to a multiple of 5."""
    if not is_taiwanese(number):
        return False
    digits = comparable(number)
    if len(digits) != len(_WEIGHTS):
        return True
    total = sum(sum(divmod(int(digit) * weight, 10)) for digit, weight in zip(digits, _WEIGHTS, strict=True))
    return total % 5 != 0 and not (digits[6] == "7" and (total + 1) % 5 == 0)


def checked_number(number: str, *, stored: str) -> str:
    """The number as it is to be kept. One that is already stored is let be, so that other fields can be saved."""
    if number == stored:
        return stored
    if is_mistyped(number):
        message = _(
            "This is not a valid business number: check its eight digits. "
            "Start a number from outside Taiwan with its country's letters, such as JP."
        )
        raise Refusal("bad_business_number", message, field="tax_id")
    return comparable(number) if is_taiwanese(number) else number
