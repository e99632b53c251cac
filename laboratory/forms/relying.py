"""Relying on the laboratory's records for a run that is already saved."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _

from emissions.forms.fields import NumberField, not_in_future
from emissions.forms.quality_control import QualityControlForm, as_typed
from emissions.models import ChamberTest
from emissions.quality_control import CheckSample, Measured
from emissions.quality_control.entries import family_name, family_of
from laboratory.exports.units import AmountUnit
from laboratory.forms.quality import check_fields, typed_check
from laboratory.forms.quality_records import DayField, PasteField
from laboratory.models import InstrumentCheck, QualityRecord, Reliance
from laboratory.quality.pasting import as_text, read_checks
from laboratory.services.saved_runs import AIR_RANGE_L, EXTRACT_RANGE_ML, Choice, compounds_of


@dataclass(frozen=True)
class _Family:
    key: str
    compounds: list[str]
    options: dict[str, QualityRecord]  # the latest record of each instrument and method


def _option(instrument_id: int, method: str) -> str:
    return f"{instrument_id}:{method}"


class RelianceForm(forms.Form):
    """Instruments and volumes are offered as this test, or else the laboratory's last one, had them."""

    def __init__(self, data: Any, *, test: ChamberTest) -> None:
        super().__init__(data)
        self.laboratory_id, self.saved = test.commission.laboratory_id, test.quality_report.entries
        today = timezone.localdate()
        self.fields["tested_on"] = DayField(
            label=_("Day of the analysis"),
            help_text=_("When the tubes were analysed. The records in force on that day are used."),
            initial=self.saved.measured[0].day if self.saved.measured else min(today, test.run.ended_on or today),
            validators=[not_in_future],
        )
        self.fields["blank"] = QualityControlForm().fields["blank"]
        self.initial["blank"] = as_typed(self.saved)["blank"]
        self.families = self._families(test)
        self.sections: list[tuple[object, list[str]]] = [("", list(self.fields))]
        last = Reliance.objects.filter(instrument__laboratory=self.laboratory_id).order_by("pk").last()
        usual = self.saved.measured or (last.test.quality_report.entries.measured if last else [])
        spare = list(self.saved.check_samples)
        for family in self.families:
            self._ask(family, [one for one in usual if family_of(one.compound) == family.key], spare)
        self.fields["more_checks"] = PasteField(
            _("More check samples (optional)"),
            _("One a line: the compound, the amount added and the amount found."),
            2,
            initial=as_text((one.compound, one.added, one.found) for one in spare),
        )
        self.sections.append(("", ["more_checks"]))

    def _families(self, test: ChamberTest) -> list[_Family]:
        records = QualityRecord.objects.filter(instrument__laboratory=self.laboratory_id).order_by("pk")
        rows = [row for row in records.select_related("instrument").prefetch_related("endings") if not row.is_void]
        families: dict[str, _Family] = {}
        for name in dict.fromkeys([*compounds_of(test, ()), *compounds_of(test, {row.compound for row in rows})]):
            family = families.setdefault(family_of(name), _Family(family_of(name), [], {}))
            family.compounds.append(name)
            family.options.update({_option(row.instrument_id, row.method): row for row in rows if row.compound == name})
        return [family for family in families.values() if family.options]

    def _ask(self, family: _Family, usual: list[Measured], spare: list[CheckSample]) -> None:
        key, before = family.key, len(self.fields)
        self.fields[f"{key}_instrument"] = forms.ChoiceField(
            label=_("Instrument and method"),
            choices=[(value, f"{row.instrument} · {row.method}") for value, row in family.options.items()],
            initial=usual and _option(usual[0].instrument_id, usual[0].method),
        )
        self.fields[f"{key}_air_l"] = NumberField(
            _("Air through a tube (L, optional)"),
            *AIR_RANGE_L,
            required=False,
            help_text=_(
                "The highest result is held against the calibration's range. Without this, the reviewer is told that "
                "it was not."
            ),
            initial=next((one.air_l for one in usual if one.air_l), None),
        )
        if any(AmountUnit(row.unit).is_of_extract for row in family.options.values()):
            self.fields[f"{key}_extract_ml"] = NumberField(
                _("Extract (mL, optional)"),
                *EXTRACT_RANGE_ML,
                required=False,
                help_text=_("Multiplied by any dilution."),
                initial=next((one.extract_ml for one in usual if one.extract_ml), None),
            )
        earlier = InstrumentCheck.objects.filter(instrument__laboratory=self.laboratory_id)
        self.fields.update(check_fields(key, family.compounds, earlier, _("Check sample")))
        if own := next((one for one in spare if one.compound in family.compounds), None):
            spare.remove(own)
            self.initial.update({f"{key}_{name}": getattr(own, name) for name in ("compound", "added", "found")})
        self.sections.append((family_name(key), list(self.fields)[before:]))

    def grouped(self) -> list[tuple[object, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.sections]

    def clean(self) -> dict[str, Any]:
        typed, choices, checks = self.cleaned_data, dict[str, Choice](), []
        for family in self.families:
            check = typed_check(self, family.key, family.compounds)
            if row := family.options.get(typed.get(f"{family.key}_instrument", "")):
                volumes = {name: typed.get(f"{family.key}_{name}") for name in ("air_l", "extract_ml")}
                choices[family.key] = Choice(
                    instrument=row.instrument, method=row.method, compounds=family.compounds, **volumes
                )
                checks += [CheckSample(instrument_id=row.instrument_id, **check)] if check else []
        if self.errors:
            return typed
        try:
            for one in read_checks(typed["more_checks"], typed["tested_on"]):
                choice = choices.get(family_of(one.compound))
                values: dict[str, Any] = {"compound": one.compound, "added": one.added, "found": one.found}
                checks.append(CheckSample(instrument_id=choice.instrument.pk if choice else 0, **values))
        except forms.ValidationError as error:
            self.add_error("more_checks", error)
        return {
            "tested_on": typed["tested_on"],
            "blank": typed["blank"],
            "choices": list(choices.values()),
            "checks": checks,
        }
