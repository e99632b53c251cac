"""Units in headings, and their conversion to mg, m and h."""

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
        Unit("h", None, Decimal(3600)): "h hr hrs hour hours hmm hhmm hmmss hhmmss 小時 小时 時間 時",
        Unit("min", None, Decimal(60)): "min mins minute minutes 分 分鐘 分钟",
        Unit("s", None, Decimal(1)): "s sec secs second seconds 秒",
        Unit("d", None, Decimal(86400)): "d day days 天 日",
        Unit("ppm", Quantity.CONCENTRATION, Decimal(1), True): "ppm ppmv",
        Unit("ppb", Quantity.CONCENTRATION, Decimal("0.001"), True): "ppb ppbv",
    }
    units = {unit: words.split() for unit, words in spellings.items()}
    masses = (("mg", "1", "mg 毫克"), ("µg", "0.001", "μg ug mcg microg 微克"), ("ng", "0.000001", "ng"))
    for mass, factor, words in masses:
        for per, quantity, endings in (
            ("m³", Quantity.CONCENTRATION, "m3 立方公尺 立方米"),
            ("m²·h", Quantity.EMISSION_FACTOR, "m2h m2hr m2h1 m2hr1 m2hour hm2 hrm2"),
        ):
            unit = Unit(f"{mass}/{per}", quantity, Decimal(factor))
            units[unit] = [word + ending for word in words.split() for ending in endings.split()]
    return units


_SPELLINGS = {spelling: unit for unit, spellings in _all_units().items() for spelling in spellings}
UNITS = {unit.symbol: unit for unit in _SPELLINGS.values()}
_PUNCTUATION = re.compile(r"per|[\s/()\[\]^·・‧∙⋅•*.:_−-]")
_BOUNDARY = re.compile(r"[\s(\[/,:_]")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    return _SPELLINGS.get(_PUNCTUATION.sub("", unicodedata.normalize("NFKC", text).casefold()))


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
