"""The known mistakes of the ABRI report, by specimen."""

from emissions.messages import Message, say

_MISTAKES = (
    (
        "93-R1-02 94-GR-03",
        say("The report heads the VOC columns mg/m³, but they are in µg/m³. This is corrected here."),
    ),
    (
        "94-M1-02",
        say(
            "The report lost its benzene heading, which moved every column under the next name. This is corrected "
            "here, and leaves no TVOC column."
        ),
    ),
    ("94-M1-03", say("The report heads the concentrations mg/m³·h. They are read as mg/m³ here.")),
    (
        "93-M2-01 93-M2-02",
        say("The report prints 93-M1-02's table as 93-M2-01, and 93-M2-01's as 93-M2-02. This is corrected here."),
    ),
    (
        "94-M1-01",
        say("The report gives the loading as 0.044, but its own figures follow from 0.4, which is used here."),
    ),
    ("93-M1-01", say("The report prints its power-law parameters as first-order ones. They are not used.")),
    (
        "93-M1-02 93-M2-03 93-M2-05 94-M1-03 93-R1-02 94-GR-01 94-GR-02 94-GR-03",
        say("Some of the report's emission factors do not follow from its concentrations. Ours are computed afresh."),
    ),
    (
        "94-R1-01 94-R1-02 94-R1-03 94-R1-04",
        say("The report prints the final results of these four boards in reverse order. They are not used."),
    ),
    (
        "94-R1-01 94-R1-02 94-R1-03 94-R1-04",
        say("The long runs of 0.0016 and 0.0007 mg/m³ are probably detection limits."),
    ),
    ("94-R1-03", say("The report's TVOC fit repeats its o-xylene fit. It is not used.")),
    ("94-G-09 94-G-10", say("The report's formaldehyde result is a spreadsheet fill-down error. It is not used.")),
    ("94-G-01", say("The report's TVOC concentration and rate disagree. The higher is used.")),
    ("92-R1-01", say("The report lost the decimal point of the parameter b. It is restored here.")),
)


def mistakes_in(code: str) -> list[Message]:
    return [message for codes, message in _MISTAKES if code in codes.split()]
