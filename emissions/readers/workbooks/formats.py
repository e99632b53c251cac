"""What a number format adds to a value. The codes are Excel's (ECMA-376, part 1, 18.8.30 and 18.8.31)."""

import math
import operator
import re
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import Any

from . import dates
from .colours import NAMED, Colour

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le, ">=": operator.ge, "<>": operator.ne, "<": operator.lt, ">": operator.gt, "=": operator.eq,
}  # fmt: skip
# Only what each adds matters. Those from 27 to 36 and from 50 to 58 are East Asian dates and times.
BUILT_IN = {
    **dict.fromkeys((9, 10, 67, 68), "0%"),
    **dict.fromkeys((5, 6, 7, 8, 37, 38, 39, 40, 41, 42, 43, 44), "0;(0)"),
    **dict.fromkeys((14, 15, 16, 17, *range(27, 32), 34, 35, 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 47), "h:mm:ss"),
    22: "yyyy-mm-dd h:mm",
    46: "[h]:mm:ss",
}
_LONGEST_CODE = 1000
_GENERAL = ("general", "g/通用格式", "g/標準")
_TOKEN = re.compile(
    rf'"[^"]*"?|\[[^\[\]]*\]|[\\_*].|{"|".join(_GENERAL)}|am/pm|a/p|上午/下午|(?<=[0#?.])e[-+]|(?<=s)\.0+|.',
    re.IGNORECASE | re.DOTALL,
)
_BARE = re.compile(r"general|@|(?:#,##)?0(?:\.[0#]+)?(?:e\+0+)?(?:_[ )])?|", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)([^\]]+)\]")
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]")
_COLOUR = re.compile(r"\[(?:red|blue|green|magenta|cyan|yellow|color)")
_INKS = {f"[{key}]": ink for number, (name, ink) in enumerate(NAMED.items(), 1) for key in (name, f"color{number}")}
_CURRENCY = re.compile(r"[A-Z]{0,2}[$¢£¥€₩₹￥￡＄]")
_UNIT_POWER = re.compile(r"(?<=[mh])\^?-?[123](?!\d)")
_DIGITS = frozenset(("0", "#", "?", "@", *_GENERAL))

Value = str | float


class _Section:
    """One of the parts between semicolons."""

    def __init__(self, tokens: list[str]) -> None:
        lower = [token.lower() for token in tokens]
        conditions = (match for token in tokens if (match := _CONDITION.fullmatch(token)))
        self.condition = next(((match[1], float(match[2])) for match in conditions), None)
        self.is_coloured = any(map(_COLOUR.match, lower))
        self.ink = next((_INKS[token] for token in lower if token in _INKS), None)
        self.is_for_text = "@" in tokens
        places = [place for place, token in enumerate(lower) if token in _DIGITS]
        self.has_number = bool(places)
        self.shows = frozenset() if places else _calendar_parts(lower)
        first, end = (places[0], places[-1] + 1) if places else (len(tokens), len(tokens))
        if places and tokens[first - 1 : first] == ["."]:
            first -= 1
        while tokens[end : end + 1] in (["."], [","]):
            end += 1
        number = "".join(tokens[first:end])
        thousands = sum(len(part) - len(part.rstrip(",")) for part in number.split("."))
        self.power = 2 * tokens.count("%") - 3 * thousands
        self.before, self.after = _literal(tokens[:first]), _literal(tokens[end:])
        inside = _literal([t for t in tokens[first:end] if t.lower() not in (*_DIGITS, ".", ",", "e+", "e-")]).strip()
        is_fraction = "?" in number and "/" in number
        if is_fraction:
            self.after = self.after.lstrip("/0123456789")
        self.splits_digits = bool(inside.strip("'’")) and not is_fraction
        adds_digits = any(map(str.isdecimal, _UNIT_POWER.sub("", f"{self.before} {self.after}")))
        self.disguises = bool(thousands) or adds_digits or (self.has_number and self.before in (".", ","))


def _calendar_parts(tokens: list[str]) -> frozenset[str]:
    found = set(tokens)
    if any(map(_ELAPSED.fullmatch, found)):
        return frozenset({"elapsed"})
    has_time = bool(found & {"h", "s"})
    has_date = bool(found & {"y", "d"}) or ("m" in found and not has_time)
    return frozenset(["date"] * has_date + ["time"] * has_time)


def _literal(tokens: list[str]) -> str:
    return _CURRENCY.sub("", "".join(map(_text_of, tokens)))


def _text_of(token: str) -> str:
    if len(token) == 1:
        return token
    if token.startswith("[$"):  # a symbol, then perhaps a locale
        return token[2:-1].rsplit("-", 1)[0]
    return {'"': token.strip('"'), "\\": token[1:]}.get(token[0], "")


class NumberFormat:
    def __init__(self, code: str) -> None:
        if len(code) > _LONGEST_CODE:
            raise ValueError("No spreadsheet writes so long a number format.")
        self.is_bare = _BARE.fullmatch(code) is not None
        parts: list[list[str]] = [[]]
        for token in _TOKEN.findall(code):
            if token == ";":
                parts.append([])
            else:
                parts[-1].append(token)
        sections = [_Section(part) for part in parts]
        self._for_text = sections[-1] if len(sections) > 3 or sections[-1].is_for_text else None
        self._for_numbers = [section for section in sections if section is not self._for_text][:3] or sections
        implied = {2: [(">=", 0.0), None], 3: [(">", 0.0), ("<", 0.0), None]}.get(len(self._for_numbers), [None])
        self.has_ink = any(section.ink for section in self._for_numbers)
        self._conditions = [one.condition or usual for one, usual in zip(self._for_numbers, implied, strict=True)]

    def show(self, value: Value, epoch: datetime = dates.EPOCH) -> tuple[Value, bool]:
        """The value, or its text if the format adds meaning; and whether the sheet shows another value."""
        if self.is_bare:
            return value, False
        if isinstance(value, str):
            return self._show_text(value)
        section, condition = self._section_for(value)
        if section.shows:
            return dates.written(value, section.shows, epoch)
        return _show_number(value, section, self._is_for_negatives(condition))

    def shows_as_time(self, value: float) -> bool:
        return bool(self._section_for(value)[0].shows)

    def ink_for(self, value: Value) -> Colour | None:
        return self._section_for(value)[0].ink if self.has_ink and isinstance(value, float) else None

    def _section_for(self, value: float) -> tuple[_Section, tuple[str, float] | None]:
        for section, condition in zip(self._for_numbers, self._conditions, strict=True):
            if condition is None or COMPARISONS[condition[0]](value, condition[1]):
                return section, condition
        return _Section(["0"]), (">", -math.inf)

    def _is_for_negatives(self, condition: tuple[str, float] | None) -> bool:
        """Such a section gets no minus sign but its own."""
        if condition is None:
            return len(self._conditions) == 2 and self._conditions[0] in ((">=", 0), (">", 0))
        return condition == ("<", 0) or (condition[0] in ("<", "<=", "=") and condition[1] < 0)

    def _show_text(self, text: str) -> tuple[str, bool]:
        if not (section := self._for_text) or not text.strip():
            return text, False
        if section.is_for_text:
            return section.before + text + section.after, section.disguises
        return section.before.strip() or text, True


def _show_number(value: float, section: _Section, drops_minus: bool) -> tuple[Value, bool]:
    before, after = section.before.lstrip(), section.after.rstrip()
    if not section.has_number:
        text = before.rstrip()
        if not text or (value == 0 and set(text) <= set("0.")):
            return value, not text
        return text, value != 0 or section.disguises
    if section.splits_digits:
        return value, True
    if value < 0 and not drops_minus:
        before = "-" + before
    if not after and before.strip() in ("", "+", "-", "−"):
        # Accountants' formats show a negative number in red, and a zero as a dash.
        has_minus = before.strip() in ("-", "−") or (value < 0 and section.is_coloured)
        return value, section.disguises or (value != 0 and has_minus != (value < 0))
    number = Decimal(repr(abs(value))).scaleb(section.power).normalize()
    return f"{before}{number:f}{after}", section.disguises


number_format = cache(NumberFormat)
