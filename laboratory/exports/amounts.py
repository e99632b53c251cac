"""What an export holds, whichever instrument wrote it."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from emissions.digits import settled
from emissions.messages import Message
from emissions.readers.instrument_exports import ExportLayout


class Kind(StrEnum):
    SAMPLE = "sample"
    STANDARD = "standard"
    CHECK = "check"
    BLANK = "blank"
    UNKNOWN = "unknown"  # the export does not say. Shimadzu's "Unknown" is a sample


@dataclass(frozen=True, kw_only=True)
class Amount:
    """One peak of one injection."""

    sample: str
    other_names: tuple[str, ...] = ()  # the sample's ID and data file
    injection: int  # shared by the peaks that one detector saw in one injection
    kind: Kind
    injected_at: datetime | None = None  # None also where day and month could be swapped
    compound: str  # the key of a known one, or else the peak's name
    peak: str
    row: int
    column: str = ""  # the heading under which `reading` stands
    reading: float | None = None  # None if not found
    limit: float | None = None  # as in `<5`, on the scale of `reading`
    unit: str = ""
    dilution: float = 1
    holds_dilution: bool = True  # whether the instrument has already multiplied `reading` by it
    is_dilution_in_doubt: bool = False  # the export does not show whether it has, so the laboratory must say
    multiplier: float = 1  # any other factor that the instrument has put into `reading`
    response: float | None = None
    has_curve: bool = False  # the export shows that the compound was calibrated
    nominal: float | None = None
    is_above_range: bool = False  # by the instrument's own flag
    problem: Message | None = None  # why it gives neither an amount nor a non-detect

    @property
    def amount(self) -> float | None:
        """With the dilution in it, once."""
        if self.reading is None or self.holds_dilution:
            return self.reading
        return settled(self.reading * self.dilution)

    @property
    def injected(self) -> float | None:
        """What met the calibration line."""
        return None if self.amount is None else settled(self.amount / self.dilution / self.multiplier)


@dataclass(frozen=True)
class Hit:
    """The best match of a library search."""

    name: str
    cas: str


@dataclass(frozen=True)
class Export:
    layout: ExportLayout
    amounts: tuple[Amount, ...]
    internal_standards: tuple[Amount, ...] = ()  # and surrogates. They are never results
    hits: tuple[Hit, ...] = ()
    notes: tuple[Message, ...] = ()  # of what was passed over
