"""What a laboratory has already said, so that a routine job need not be typed again. It is shown, to be confirmed."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from emissions.models import ChamberTest, Commission
from emissions.services.chamber_tests import SETTING_NAMES
from laboratory.exports import Kind
from laboratory.exports.choices import AS_STATED
from laboratory.exports.families import ALDEHYDES, Part
from laboratory.exports.sheet import sample_key
from laboratory.exports.units import unit_named
from laboratory.models import Instrument, Quantification
from laboratory.services.batch_quality import layouts_of
from laboratory.specimens import specimen_of, specimen_settings

_OF_THE_CHAMBER = ("air_change_per_h", "temperature_c", "relative_humidity_pct", "tvoc_definition", "uncertainty_pct")


def _settings(test: ChamberTest, names: Sequence[str]) -> dict[str, Any]:
    given = {name: getattr(test, name) for name in names} | {"uncertainty_pct": test.stated_uncertainty_pct}
    return {name: value for name, value in given.items() if value not in (None, "")}


def known_settings(commission: Commission) -> dict[str, Any]:
    """The test's own, or else those of its chamber's last test, with what follows from the specimen."""
    if current := commission.current_test:
        return specimen_settings(commission) | _settings(current, SETTING_NAMES)
    specimen = specimen_of(commission)
    chamber = specimen.chamber_id if specimen else None
    last = ChamberTest.objects.filter(commission__specimen__chamber=chamber).order_by("pk").last() if chamber else None
    return (_settings(last, _OF_THE_CHAMBER) if last else {}) | specimen_settings(commission)


def day_of_analysis(commission: Commission, parts: Sequence[Part], family: str) -> date | None:
    """When the last of the job's tubes was injected."""
    tubes = set(map(sample_key, commission.tubes.values_list("name", flat=True)))
    samples = [
        one
        for part in parts
        for one in part.export.amounts
        if part.family == family and one.kind in (Kind.SAMPLE, Kind.UNKNOWN)
    ]
    own = [one for one in samples if not tubes.isdisjoint(map(sample_key, (one.sample, *one.other_names)))]
    return max((one.injected_at.date() for one in own or samples if one.injected_at), default=None)


def known_answers(commission: Commission, parts: Sequence[Part]) -> dict[str, Any]:
    """By the names of the form's fields. An answer is offered again only for exports in the layout it was given for."""
    earlier = Quantification.objects.filter(test__commission__laboratory=commission.laboratory_id)
    recent = list(earlier.defer("stored_workings", "stored_findings").order_by("-pk")[:20])
    in_use = Instrument.objects.filter(laboratory=commission.laboratory_id, is_retired=False)
    answers: dict[str, Any] = {}
    for family in {part.family for part in parts}:
        amounts = [one for part in parts for one in part.export.amounts if part.family == family]
        stated = {unit_named(one.unit) for one in amounts}
        recorded = in_use.filter(records__compound__in={one.compound for one in amounts}).distinct()
        answers[f"{family}_day"] = day_of_analysis(commission, parts, family)
        answers[f"{family}_instrument"] = recorded[0].pk if len(recorded) == 1 else None
        if None not in stated:
            answers[f"{family}_unit"] = stated.pop() if len(stated) == 1 else AS_STATED
        for saved in recent:
            if (method := saved.methods.get(family)) and method.layouts == layouts_of(parts, family):
                answers.setdefault(f"{family}_unit", method.unit or AS_STATED)
                if method.instrument_id and in_use.filter(pk=method.instrument_id).exists():
                    answers[f"{family}_instrument"] = method.instrument_id
                if family == ALDEHYDES:
                    answers["as_derivative"] = "derivative" if saved.choices.as_derivative else "aldehyde"
                break
    return answers
