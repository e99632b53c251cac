"""Units in labels, and their conversion to mg, m and h."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from emissions.compounds import COMPOUNDS, MOLAR_VOLUME_L, TVOC
from emissions.measurements import Quantity
from emissions.messages import say
from emissions.readers.errors import ReadError, excerpt


@dataclass(frozen=True)
class Unit:
    """`quantity` is None for time, whose `factor` gives seconds, so that every factor is exact."""

    symbol: str
    quantity: Quantity | None
    factor: Decimal
    by_volume: bool = False


def _all_units() -> dict[Unit, list[str]]:
    spellings = {
        Unit(
            "h", None, Decimal(3600)
        ): "h hr hrs hour hours hmm hhmm hmmss hhmmss std stunden heures ore horas uur timmar 小時 小时 時間 時",
        Unit("min", None, Decimal(60)): "min mins minute minutes 分 分鐘 分钟",
        Unit("s", None, Decimal(1)): "s sec secs second seconds 秒",
        Unit("d", None, Decimal(86400)): "d day days tage tagen jours 天 日",
        Unit("ppm", Quantity.CONCENTRATION, Decimal(1), True): "ppm ppmv",
        Unit("ppb", Quantity.CONCENTRATION, Decimal("0.001"), True): "ppb ppbv",
    }
    units = {unit: words.split() for unit, words in spellings.items()}
    masses = (("mg", "1", "mg 毫克"), ("µg", "0.001", "μg ug mcg microg 微克"), ("ng", "0.000001", "ng"))
    for mass, factor, words in masses:
        for per, quantity, endings in (
            ("m³", Quantity.CONCENTRATION, "m3 立方公尺 立方米"),
            ("m²·h", Quantity.EMISSION_FACTOR, "m2h m2hr m2h1 m2hr1 m2hour hm2 hrm2 平方公尺小時 平方米小时"),
        ):
            unit = Unit(f"{mass}/{per}", quantity, Decimal(factor))
            units[unit] = [word + ending for word in words.split() for ending in endings.split()]
    return units


_SPELLINGS = {spelling: unit for unit, spellings in _all_units().items() for spelling in spellings}
UNITS = {unit.symbol: unit for unit in _SPELLINGS.values()}
_PUNCTUATION = re.compile(r"per|[\s/∕()\[\]^·・‧∙⋅•*×.:_−-]")
_MEASURE_START = re.compile(r"(?<![a-zμ?\ufffd])(?:mg|[μu]g|mcg|microg|ng|毫克|微克|pp[mb])")
_CARRIES_ON = re.compile(r"[a-z\d]|\)? ?[/·・‧∙⋅•*.-]? ?(?:h|hrs?|d|day|s|min|k?g|unit)(?![a-z])")
_TIME_UNIT = re.compile(
    r"(?P<sure>(?:hours?|hrs?|minutes?|mins|seconds|secs?|days?|stunden|heures|ore|horas|uur|timmar|tagen?|jours|hh?:mm(?::ss)?)(?![a-z])"
    r"|小時|小时|分鐘|分钟)|(?:min|h|s|d)(?![a-z\d])|時間|[時分秒天日]"
    r"|(?<=\d )std(?![a-z]| ?\d)"  # German for hours, and anywhere else a standard
)
_OTHER_UNIT = re.compile(
    r"(?P<sure>[°º˚] ?[cf](?![a-z])|deg\.? ?[cf](?![a-z])|%|m\^?2 ?/ ?m\^?3|m\^?3 ?/ ?\(?m\^?2\W{0,2}hr?\)?"
    r"|(?:1|次|回|times)? ?/ ?(?:hr?|hour|小時|小时)(?![a-z])|hr?\^?-1|per hour"
    r"|(?![\u3040-\u9fff][mμun]g)(?:[^\s(\[,:;/\d]{0,2}g|m?l|m\^?3|c?m|per|pcs|counts?|個|个) ?/ ?\(?"
    r"(?:[cdn]?m\^?[23]|[mμud]?l|min|s|hr?|k?g|100 ?g|tube|cartridge|sample|管)(?![a-z])(?:[/·・‧*. ](?:hr?|d|day)\b)?"
    r"|(?:hpa|kpa|mbar|mmhg|ml|mm|cm\^?[23]?|m\^?[23]|kg|[mμun]g|mau|mv|nm|db|lpm|litres?|liters?)(?![a-z\d]))"
    r"|(?:[lgvkm]|pa|度)(?![a-z\d])"
)
_BOUNDARY = re.compile(r"[\s(\[/,:_]")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    return _SPELLINGS.get(_PUNCTUATION.sub("", unicodedata.normalize("NFKC", text).casefold()))


def measure_at(text: str, at: int) -> tuple[Unit, int] | None:
    """The unit of concentration or emission that starts here in lower-case text, and where it ends."""
    if not _MEASURE_START.match(text, at):
        return None
    for end in range(min(at + 24, len(text)), at + 2, -1):
        if text[end - 1].isalnum() and (unit := parse_unit(text[at:end])):
            return None if _CARRIES_ON.match(text, end) else (unit, end)
    return None


def _stands_as_unit(text: str, match: re.Match[str]) -> bool:
    """A letter is a unit in brackets, after a slash or all alone, and elsewhere just a letter."""
    before, after = text[max(match.start() - 4, 0) : match.start()].rstrip(" "), text[match.end() : match.end() + 2]
    opens = not before or before[-1] in "([/,_" or before.endswith(" in") or match[0] in ("h", "min")
    return opens and after.lstrip(" .")[:1] in ("", ")", "]")


def time_unit_at(text: str, at: int, *, after_number: bool) -> tuple[Unit, int] | None:
    match = _TIME_UNIT.match(text, at)
    if not match or not (after_number or match["sure"] or _stands_as_unit(text, match)):
        return None
    if match[0] == "時間" and not (after_number or text[at - 1 : at] in ("(", "[")):
        return None  # both a word for time and Japanese for hours
    unit = parse_unit(match[0])
    return (unit, match.end()) if unit else None


def other_unit_at(text: str, at: int, *, after_number: bool) -> tuple[str, int] | None:
    """Any unit that is neither a time nor a result's, including a result's that is garbled."""
    match = _OTHER_UNIT.match(text, at)
    if not match or not (after_number or match["sure"] or _stands_as_unit(text, match)):
        return None
    if match[0].lstrip("1 ").startswith("/") and not after_number and re.search(r"[^\W\d_] ?$", text[:at][-2:]):
        return None  # `t / h` is a time in hours
    return re.sub(r"[\s^().]", "", match[0]), match.end()


def split_unit(heading: str) -> tuple[str, Unit | None]:
    """`Toluene (µg/m3)` → `Toluene` and its unit. Only a whole unit counts: `?g/m3` is none."""
    text = " ".join(unicodedata.normalize("NFKC", heading[:300]).split())
    for start in (0, *(boundary.start() for boundary in _BOUNDARY.finditer(text))):
        if unit := parse_unit(text[start:].lstrip(",")):
            return text[:start].removesuffix(" in").strip(), unit
    return text, None


def factor_for(unit: Unit, compound: str) -> Decimal:
    """To mg/m³ or mg/m²·h. A ratio by volume is converted at 25 °C, and TVOC's as toluene."""
    if not unit.by_volume:
        return unit.factor
    known = COMPOUNDS.get("toluene" if compound == TVOC else compound)
    if known is None:
        raise ReadError(
            "no_molar_mass",
            say("the molar mass of %(name)s is not known here. Give it in mg/m³.", name=excerpt(compound)),
        )
    return unit.factor * Decimal(str(known.molar_mass)) / Decimal(str(MOLAR_VOLUME_L))
