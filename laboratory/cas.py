"""CAS registry numbers."""

import re

CAS_NUMBER = re.compile(r"(?<![\d-])([1-9]\d{1,6})-(\d\d)-(\d)(?![\d-])", re.ASCII)


def is_cas_number(text: str) -> bool:
    """The last digit checks the others, so nearly any slip of the hand shows."""
    if not (parts := CAS_NUMBER.fullmatch(text)):
        return False
    digits = reversed(parts[1] + parts[2])
    return sum(place * int(digit) for place, digit in enumerate(digits, 1)) % 10 == int(parts[3])
