"""The records and checks that an instrument's export holds, as text that a person can look over and correct."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from emissions.quality_control import RecordKind
from emissions.readers import ReadError
from emissions.readers.errors import listed
from laboratory.exports import Amount, Export, Kind, read_export
from laboratory.exports.units import unit_named
from laboratory.quality.pasting import as_text


@dataclass(frozen=True)
class Extracted:
    texts: dict[str, str]  # by the field that each belongs in
    notes: list[str]


def _read(content: bytes) -> Export:
    try:
        return read_export(content)
    except ReadError as error:
        raise Refusal(error.code, error, field="file") from None


def _left_out(peaks: list[Amount]) -> list[str]:
    names = listed(dict.fromkeys(f"{one.sample} ({one.peak})" for one in peaks))
    return (
        [_("These were left out, since the export lacks a value for them: %(names)s.") % {"names": names}]
        if peaks
        else []
    )


def _replicates(export: Export, prefix: str, field: str) -> list[Amount]:
    start = prefix.strip().casefold()
    peaks = [one for one in export.amounts if start and one.sample.casefold().startswith(start)]
    if start and not peaks:
        raise Refusal("no_replicates", _("No sample's name begins with “%(text)s”.") % {"text": prefix}, field=field)
    return peaks


def records_in(content: bytes, *, unit: str, precision_prefix: str = "", detection_limit_prefix: str = "") -> Extracted:
    """Standards are known by their type. An export does not mark replicates, so they are picked by name."""
    export = _read(content)
    replicates = {
        RecordKind.PRECISION: _replicates(export, precision_prefix, "precision_prefix"),
        RecordKind.DETECTION_LIMIT: _replicates(export, detection_limit_prefix, "detection_limit_prefix"),
    }
    picked = {one for peaks in replicates.values() for one in peaks}
    standards = [one for one in export.amounts if one.kind == Kind.STANDARD and one not in picked and one.nominal != 0]
    usable = [one for one in standards if one.nominal and one.response is not None]
    if not (usable or picked):
        raise Refusal(
            "no_standards", _("The export holds no standards with both an amount and a response."), field="file"
        )
    if other := next((one.unit for one in (*usable, *picked) if one.unit and unit_named(one.unit) != unit), None):
        message = _("The export's amounts are in %(unit)s, which is not the unit that you chose.") % {"unit": other}
        raise Refusal("other_unit", message, field="unit")
    order = list(dict.fromkeys(one.compound for one in usable))
    usable.sort(key=lambda one: (order.index(one.compound), one.nominal))
    texts = {RecordKind.CALIBRATION.value: as_text((one.compound, one.nominal, one.response) for one in usable)}
    for kind, peaks in replicates.items():
        values: dict[str, list[float]] = {}
        for one in peaks:
            if one.injected is not None:
                values.setdefault(one.compound, []).append(one.injected)
        texts[kind.value] = as_text((name, *found) for name, found in values.items())
    lacking = [one for one in standards if not one.nominal or one.response is None]
    lacking += [one for peaks in replicates.values() for one in peaks if one.injected is None]
    notes = [*map(str, export.notes), *_left_out(lacking)]
    if export.internal_standards and usable:
        notes.append(
            _("The responses are not divided by the internal standard's. If your method does that, paste the ratios.")
        )
    return Extracted(texts, notes)


def checks_in(content: bytes, *, day: date) -> Extracted:
    """A check sample in which nothing was found has recovered nothing."""
    export = _read(content)
    checks = [one for one in export.amounts if one.kind == Kind.CHECK]
    usable = [one for one in checks if one.nominal and not one.problem]
    if not usable:
        raise Refusal("no_checks", _("The export holds no check samples with the amount that was added."), field="file")
    rows = (
        (one.injected_at.date() if one.injected_at else day, one.compound, one.nominal, one.injected or 0)
        for one in usable
    )
    lacking = [one for one in checks if not one.nominal or one.problem]
    return Extracted({"readings": as_text(rows)}, [*map(str, export.notes), *_left_out(lacking)])
