"""Indoor air guidelines, in mg/m³."""

from dataclasses import dataclass, field

from emissions.compounds import COMPOUNDS, HCHO, MOLAR_VOLUME_L, TVOC
from emissions.messages import Message, say


@dataclass(frozen=True)
class Guideline:
    name: Message
    limits: dict[str, float]
    note: Message | None = None
    # For compounds that settle on surfaces and dust, whose level in a room's air a chamber test cannot foretell.
    unplanned: dict[str, float] = field(default_factory=dict)

    def limit_of(self, compound: str) -> float | None:
        return self.limits.get(compound) or self.unplanned.get(compound)


def from_ppm(ppm: float, compound: str) -> float:
    return ppm * (COMPOUNDS[compound].molar_mass or 0) / MOLAR_VOLUME_L


GUIDELINES = {
    "protective": Guideline(
        say("WHO for formaldehyde, and the label's basis for TVOC"),
        {HCHO: 0.1, TVOC: 0.3},
    ),
    "taiwan": Guideline(
        say("Taiwan's indoor air quality standard"),
        {HCHO: from_ppm(0.08, HCHO), TVOC: from_ppm(0.56, "toluene")},
        say("Its TVOC limit of 0.56 ppm is converted as toluene."),
    ),
    "japan": Guideline(
        say("Japan's indoor guidelines"),
        {
            HCHO: 0.1,
            TVOC: 0.4,
            "toluene": 0.26,
            "xylenes": 0.2,
            "ethylbenzene": 0.37,
            "styrene": 0.22,
            "1,4-dichlorobenzene": 0.24,
            "tetradecane": 0.33,
            "acetaldehyde": 0.048,
        },
        unplanned={"DBP": 0.017},
    ),
}
