"""The arithmetic from one peak to one concentration.

    mass = amount × dilution × the extract's volume × the DNPH factor
    concentration = mass / volume of air − blank

A microgram in a litre is a milligram in a cubic metre.
"""

from dataclasses import dataclass

from emissions.digits import settled, significant
from emissions.messages import say
from laboratory.exports.units import AmountUnit


def _shown(value: float) -> str:
    return significant(value, 6)


@dataclass(frozen=True, kw_only=True)
class Working:
    tube: str
    time_h: float | None  # none for a blank
    compound: str
    peak: str
    export: int  # its place among the exports
    row: int
    column: str
    amount: float | None  # of a non-detect, the detection limit if there is one
    found: bool
    unit: AmountUnit
    added: tuple[float, ...] = ()  # further peaks of the same injection, for a mixture that came as several
    held_factor: float = 1  # already in `amount`
    removed_factor: float = 1
    dilution: float = 1
    extract_ml: float | None = None
    derivative: float = 1
    air_l: float | None
    flow_ml_min: float | None = None  # given only where the volume was worked out
    duration_min: float | None = None
    blank_mg_m3: float = 0
    injected: float | None = None  # what met the calibration line
    counts: bool = True  # of a tube's repeated injections, only the highest does

    @property
    def mass_ug(self) -> float | None:
        if self.amount is None:
            return None
        amount = (self.amount + sum(self.added)) / self.removed_factor * self.dilution
        return amount * self.unit.micrograms * (self.extract_ml or 1) * self.derivative

    @property
    def gross_mg_m3(self) -> float | None:
        return None if self.mass_ug is None or not self.air_l else settled(self.mass_ug / self.air_l)

    @property
    def detected(self) -> bool:
        return self.found and not (self.blank_mg_m3 and (self.gross_mg_m3 or 0) <= self.blank_mg_m3)

    @property
    def mg_m3(self) -> float | None:
        """What is no higher than its blank is a non-detect, with the blank as its limit, and never a zero."""
        if self.gross_mg_m3 is None or not self.found:
            return self.gross_mg_m3
        return settled(self.gross_mg_m3 - self.blank_mg_m3) if self.detected else self.blank_mg_m3

    @property
    def rank(self) -> tuple[bool, float]:
        """Among a tube's injections. A value that was found outranks another's detection limit."""
        return self.found, self.mass_ug or 0

    @property
    def result(self) -> str:
        value, unit = (self.mg_m3, "mg/m³") if self.air_l else (self.mass_ug, "µg")
        return "N.D." if value is None else f"{'' if self.detected else '< '}{significant(value, 5)} {unit}"

    @property
    def arithmetic(self) -> str:
        """In the reader's language."""
        if self.amount is None:
            return str(say("not found, and no detection limit is known"))
        amount = " + ".join(map(_shown, (self.amount, *self.added)))
        first = f"({amount}) {self.unit.label}" if self.added else f"{amount} {self.unit.label}"
        steps: list[object] = [first if self.found else say("not found, so under %(limit)s", limit=first)]
        if self.held_factor != 1:
            steps.append(say("(the instrument has already applied × %(factor)s)", factor=_shown(self.held_factor)))
        if self.removed_factor != 1:
            steps.append(say("÷ %(factor)s (the instrument's multiplier)", factor=_shown(self.removed_factor)))
        if self.dilution != 1:
            steps.append(say("× %(factor)s (dilution)", factor=_shown(self.dilution)))
        if self.extract_ml:
            steps.append(f"× {_shown(self.extract_ml)} mL")
        if self.derivative != 1:
            steps.append(f"× {self.derivative} (DNPH)")
        if self.flow_ml_min and self.duration_min:
            steps.append(f"÷ ({_shown(self.flow_ml_min)} mL/min × {_shown(self.duration_min)} min)")
        elif self.air_l:
            steps.append(f"÷ {_shown(self.air_l)} L")
        if self.blank_mg_m3:
            steps.append(say("− %(blank)s mg/m³ (blank)", blank=significant(self.blank_mg_m3, 5)))
        return " ".join(map(str, steps))
