"""The compounds that emicert knows by name. Any other compound is kept under the name it came with."""

from dataclasses import dataclass

from emissions.measurements import TvocDefinition
from emissions.messages import Message, say

HCHO = "HCHO"
TVOC = "TVOC"
ANALYTES = (HCHO, TVOC)
MOLAR_VOLUME_L = 24.45  # at 25 °C and 1 atm


@dataclass(frozen=True)
class Compound:
    key: str
    name: Message
    cas: str | None
    molar_mass: float | None  # g/mol


COMPOUNDS = {
    compound.key: compound
    for compound in (
        Compound(HCHO, say("Formaldehyde (HCHO)"), "50-00-0", 30.026),
        Compound(TVOC, say("TVOC"), None, None),
        Compound("benzene", say("Benzene"), "71-43-2", 78.114),
        Compound("toluene", say("Toluene"), "108-88-3", 92.141),
        Compound("ethylbenzene", say("Ethylbenzene"), "100-41-4", 106.168),
        Compound("m,p-xylene", say("m,p-Xylene"), "179601-23-1", 106.168),
        Compound("m-xylene", say("m-Xylene"), "108-38-3", 106.168),
        Compound("p-xylene", say("p-Xylene"), "106-42-3", 106.168),
        Compound("o-xylene", say("o-Xylene"), "95-47-6", 106.168),
        Compound("xylenes", say("Xylenes"), "1330-20-7", 106.168),
        Compound("styrene", say("Styrene"), "100-42-5", 104.152),
        Compound("carbon tetrachloride", say("Carbon tetrachloride"), "56-23-5", 153.82),
        Compound("chloroform", say("Chloroform"), "67-66-3", 119.38),
        Compound("dichloromethane", say("Dichloromethane"), "75-09-2", 84.93),
        Compound("1,2-dichlorobenzene", say("1,2-Dichlorobenzene"), "95-50-1", 147.00),
        Compound("1,4-dichlorobenzene", say("1,4-Dichlorobenzene"), "106-46-7", 147.00),
        Compound("trichloroethylene", say("Trichloroethylene"), "79-01-6", 131.39),
        Compound("tetrachloroethylene", say("Tetrachloroethylene"), "127-18-4", 165.83),
        Compound("acetaldehyde", say("Acetaldehyde"), "75-07-0", 44.053),
        Compound("tetradecane", say("Tetradecane"), "629-59-4", 198.39),
        Compound("nonanal", say("Nonanal"), "124-19-6", 142.24),
    )
}

# Known by name, but counted by no scheme. A run keeps them under the names that it gave, and is judged as if they
# were any other compound.
OTHER_COMPOUNDS = {
    compound.key: compound
    for compound in (
        Compound("DEHP", say("Di(2-ethylhexyl) phthalate (DEHP)"), "117-81-7", 390.56),
        Compound("BBP", say("Benzyl butyl phthalate (BBP)"), "85-68-7", 312.36),
        Compound("DBP", say("Dibutyl phthalate (DBP)"), "84-74-2", 278.34),
        Compound("DINP", say("Diisononyl phthalate (DINP)"), "28553-12-0", 418.61),
        Compound("DIDP", say("Diisodecyl phthalate (DIDP)"), "26761-40-0", 446.66),
        Compound("DNOP", say("Di-n-octyl phthalate (DNOP)"), "117-84-0", 390.56),
        Compound("DMP", say("Dimethyl phthalate (DMP)"), "131-11-3", 194.18),
        Compound("DEP", say("Diethyl phthalate (DEP)"), "84-66-2", 222.24),
    )
}
NAMED_COMPOUNDS = COMPOUNDS | OTHER_COMPOUNDS

_BTEX = ("benzene", "toluene", "ethylbenzene", "m,p-xylene", "o-xylene")
_TAIWAN_12 = (
    *_BTEX,
    "styrene",
    "carbon tetrachloride",
    "chloroform",
    "dichloromethane",
    "1,2-dichlorobenzene",
    "1,4-dichlorobenzene",
    "trichloroethylene",
    "tetrachloroethylene",
)
# c6-c16 is a retention window, not a list, so no sum of named compounds can stand for it.
TVOC_PARTS = {TvocDefinition.BTEX: _BTEX, TvocDefinition.TAIWAN_12: _TAIWAN_12}
BEFORE_HEXANE = ("acetaldehyde", "dichloromethane")
WITHIN_C6_C16 = (*(part for part in _TAIWAN_12 if part not in BEFORE_HEXANE), "tetradecane", "nonanal")


def compound_name(key: str) -> Message | str:
    return NAMED_COMPOUNDS[key].name if key in NAMED_COMPOUNDS else key
