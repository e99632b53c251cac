"""The names under which the phthalate plasticisers come."""

import re
import unicodedata

from emissions.compounds import OTHER_COMPOUNDS, Compound

# "Dioctyl phthalate" and DOP are trade names for DEHP as often as for DNOP, so they name neither.
_ESTERS = {
    "DEHP": "di2ethylhexyl bis2ethylhexyl diethylhexyl 二2乙基己基酯 二2乙基己酯 二乙基己基酯",
    "BBP": "benzylbutyl butylbenzyl 丁基苯甲酯 丁基苄酯 丁苄酯 丁基苄基酯 丁酯苯甲酯",
    "DBP": "dibutyl dinbutyl 二丁酯 二正丁酯",
    "DINP": "diisononyl 二異壬酯 二异壬酯",
    "DIDP": "diisodecyl 二異癸酯 二异癸酯",
    "DNOP": "dinoctyl 二正辛酯",
    "DMP": "dimethyl 二甲酯",
    "DEP": "diethyl 二乙酯",
}
_BY_NAME = {
    spelling: OTHER_COMPOUNDS[key]
    for key, esters in _ESTERS.items()
    for ester in esters.split()
    for name in ([f"{ester}phthalate"] if ester.isascii() else [f"鄰苯二甲酸{ester}", f"邻苯二甲酸{ester}"])
    for spelling in (key.lower(), name, name + key.lower(), key.lower() + name)
}


def phthalate_named(name: str) -> Compound | None:
    """By its abbreviation, or its English or Chinese name."""
    return _BY_NAME.get(re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name[:200]).casefold()))
