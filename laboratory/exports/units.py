"""The units in which an instrument gives amounts."""

import re
import unicodedata
from enum import StrEnum


class AmountUnit(StrEnum):
    NG = "ng"
    UG = "ug"
    UG_ML = "ug/mL"
    MG = "mg"
    NG_ML = "ng/mL"

    @property
    def label(self) -> str:
        return self.value.replace("u", "µ")

    @property
    def is_of_extract(self) -> bool:
        return self.endswith("/mL")

    @property
    def micrograms(self) -> float:
        """In one of it, or in a millilitre at one of it."""
        return {"n": 0.001, "u": 1, "m": 1000}[self[0]]


_SPELLINGS = {
    **{unit.lower(): unit for unit in AmountUnit},
    **dict.fromkeys(("mg/l", "ng/ul", "ppm"), AmountUnit.UG_ML),
    **dict.fromkeys(("ug/l", "pg/ul", "ppb"), AmountUnit.NG_ML),
}
_BRACKETED = re.compile(r"(.*?)\s*[(\[（]([^()\[\]（）]*)[)\]）]")
_TRAILING = re.compile(r"(.*?)[\s_,/]+([nuµμm]g(?:[/_]\w+)?)", re.IGNORECASE)
_LIKE_A_UNIT = re.compile(r"[pnum?]?g(?:/.+)?|pp[mbt]v?|%|[num]?mol.*")


def _plain(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).lower().replace(" ", "").replace("μ", "u").replace("mcg", "ug")
    return re.sub(r"/(?:tube|sample|cartridge|管)$", "", plain.replace("_", "/"))


def unit_named(text: str) -> AmountUnit | None:
    return _SPELLINGS.get(_plain(text))


def split_unit(heading: str) -> tuple[str, str]:
    """`Toluene (ng)` as its name and its unit. A bracket that holds no unit is part of the name."""
    parts = _BRACKETED.fullmatch(heading[:300]) or _TRAILING.fullmatch(heading[:300])
    return (parts[1], parts[2].strip()) if parts and _LIKE_A_UNIT.fullmatch(_plain(parts[2])) else (heading, "")
