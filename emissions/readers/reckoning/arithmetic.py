"""A table's own workings: the mass on each tube behind its concentration, and the recovery of its check samples."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from emissions.compounds import COMPOUNDS
from emissions.measurements import Quantity
from emissions.messages import say
from emissions.readers.answers import choices
from emissions.readers.entries import LATE_H, Block, Entry
from emissions.readers.language.labels import Use
from emissions.readers.ledger import Doubt
from emissions.readers.marks import Author
from emissions.readers.notes.bare_numbers import is_poor_recovery

_MASSES, _VOLUMES = ("ng", "μg", "ug", "mg"), ("l", "ml", "m3")
_STEADY, _SHORT = 0.05, 0.85


def poor_recoveries(block: Block) -> Iterator[Doubt]:
    for entry in block.having(Use.SUMMARY, Use.STANDARD, Use.APPARATUS):
        is_percentage = entry.label.other_unit == "%" and not entry.answer
        if is_percentage and entry.amount and is_poor_recovery(entry.label, entry.amount):
            cause = say("this recovery is outside 85 to 115 %%. Leave it out if it does not concern these results.")
            yield Doubt("poor_recovery", cause, entry.place, entry.subject, choices("ignore"), only_bars=True)


def stale_results(block: Block) -> Iterator[Doubt]:
    """A late result that is well under its mass over its volume, where the earlier rows all keep one proportion."""
    amounts = [entry for entry in block.having(Use.APPARATUS) if entry.amount and entry.author == Author.READER]
    masses = {(entry.line, entry.compound): entry for entry in amounts if entry.label.other_unit in _MASSES}
    volumes = {entry.line: entry.amount for entry in amounts if entry.label.other_unit in _VOLUMES}
    ratios: dict[object, list[tuple[Entry, Entry, float]]] = defaultdict(list)
    for entry in block.having(Use.RESULT) if masses else ():
        mass = masses.get((entry.line, entry.compound))
        if mass and mass.amount and entry.quantity == Quantity.CONCENTRATION and entry.compound in COMPOUNDS:
            per_volume = float(mass.amount / (volumes.get(entry.line) or 1))
            ratios[entry.compound, entry.column].append((entry, mass, entry.level / per_volume))
    for found in ratios.values() if volumes else ():
        usual = median(ratio for _, _, ratio in found)
        is_steady = sum(abs(ratio - usual) <= _STEADY * usual for _, _, ratio in found) >= max(2, len(found) * 0.6)
        for entry, mass, ratio in found:
            if is_steady and entry.is_detected and ratio < _SHORT * usual and (entry.time_h or 0) >= LATE_H:
                cause = say(
                    "this result is lower than its mass and volume give, though the other rows agree with theirs. "
                    "Leave out the mass in %(cell)s if the result is right.",
                    cell=str(mass.place),
                )
                yield Doubt("stale_result", cause, entry.place, mass.place, choices("ignore"), only_bars=True)
