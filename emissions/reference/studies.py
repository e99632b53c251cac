"""What the ABRI report says beside its tests. It is read from the shipped files, so no site has to import it."""

from dataclasses import dataclass
from functools import cache

from emissions.models import Material
from emissions.reference.loader import ABRI_DIR, read_rows

REPORT_YEAR = 2005
MATERIALS_SCREENED = 13
_KEYS = {
    "Toluene": "toluene",
    "o-Xylene": "o-xylene",
    "m,p-Xylene": "m,p-xylene",
    "Ethylbenzene": "ethylbenzene",
    "Nonanal": "nonanal",
}


@dataclass(frozen=True)
class Study:
    as_printed: str
    is_year_misprinted: bool  # later than the report that cites it


@dataclass(frozen=True)
class IdentifiedCompound:
    name_en: str
    name_zh: str
    key: str | None  # of its page here
    found_in: int
    names_disagree: bool


@cache
def _studies() -> dict[tuple[str, str, str], Study]:
    printed = {row["code"]: row["source_as_printed"] for row in read_rows(ABRI_DIR / "original-sources.csv")}
    return {
        (row["code"], row["name_zh"], row["specimen"]): Study(text, int(text[-4:]) > REPORT_YEAR)
        for row in read_rows(ABRI_DIR / "tests.csv")
        for text in [printed[row["code"]]]
    }


def original_study(material: Material) -> Study | None:
    """Another source may use the same code, so the specimen is known by its name and size too."""
    return _studies().get((material.reference_code, material.name_zh, material.description))


@cache
def identified_compounds() -> list[IdentifiedCompound]:
    """By qualitative GC/MS, the commonest first, under the report's own names. It prints decane as 癸醛, decanal."""
    return [
        IdentifiedCompound(
            name, row["name_zh_as_printed"], _KEYS.get(name), int(row["found_in_of_13"]), name == "Decane"
        )
        for row in read_rows(ABRI_DIR / "compounds-found.csv")
        for name in [row["compound"]]
    ]
