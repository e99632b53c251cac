"""Named, dated sets of toxicity values, and what each compound is known to do."""

from dataclasses import dataclass, field

from emissions.compounds import HCHO, TVOC
from emissions.messages import Message, say
from emissions.phthalates import phthalate_named


@dataclass(frozen=True)
class ToxicitySet:
    name: Message
    unit_risk: dict[str, float]  # per µg/m³
    reference_concentration: dict[str, float]  # mg/m³
    reference_dose: dict[str, float] = field(default_factory=dict)  # mg/kg·d


_LO_UNIT_RISKS = {HCHO: 1.3e-5, "benzene": 2.9e-5}

TOXICITY_SETS = {
    "lo-2013": ToxicitySet(
        say("Lo 2013"),
        _LO_UNIT_RISKS,
        {"toluene": 0.4, "ethylbenzene": 1, "xylenes": 0.1},
        {"toluene": 0.08, "ethylbenzene": 0.1, "xylenes": 0.2, "DEHP": 0.02, "BBP": 0.2, "DBP": 0.1},
    ),
    "iris-2026": ToxicitySet(
        say("US EPA IRIS reference concentrations as of 2026, with Lo's unit risks"),
        _LO_UNIT_RISKS,
        {HCHO: 0.007, "benzene": 0.03, "toluene": 5, "ethylbenzene": 1, "xylenes": 0.1},
    ),
}

# As Lo 2013 gives them.
IARC_GROUPS = {HCHO: "1", "benzene": "1", "toluene": "3", "ethylbenzene": "2B", "xylenes": "3", "DEHP": "2B"}
IARC_MEANINGS = {
    "1": say("causes cancer in people"),
    "2B": say("may cause cancer in people"),
    "3": say("too little evidence to classify"),
}

EFFECTS = {
    HCHO: say(
        "It comes mostly from the resins in wood-based boards. It irritates the eyes, nose and throat, and can set "
        "off asthma."
    ),
    TVOC: say(
        "A sum of volatile organic compounds. It shows how much solvent is in the air, but not how harmful the "
        "mixture is."
    ),
    "benzene": say("An impurity of some solvents. Long exposure harms the bone marrow and can cause leukaemia."),
    "toluene": say(
        "A common solvent in adhesives and paints. It acts on the nervous system, causing headache and tiredness."
    ),
    "ethylbenzene": say(
        "It comes with xylene solvents. It irritates the eyes and throat, and causes dizziness at high levels."
    ),
    "xylenes": say(
        "Solvents in paints and varnishes. They irritate the eyes and airways, and act on the nervous system."
    ),
}


def family_of(compound: str) -> str:
    """Guidelines and toxicity values treat the xylene isomers as one, and know a phthalate by its abbreviation."""
    if phthalate := phthalate_named(compound):
        return phthalate.key
    return "xylenes" if compound in ("m-xylene", "p-xylene", "o-xylene", "m,p-xylene") else compound
