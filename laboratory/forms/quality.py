"""What a test adds to its laboratory's records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from emissions.compounds import compound_name
from emissions.forms.fields import NumberField
from emissions.quality_control import CheckSample
from emissions.quality_control.entries import family_of
from laboratory.models import Instrument, InstrumentCheck
from laboratory.quality.values import LARGEST, SMALLEST
from laboratory.services.quality import Use


@dataclass(frozen=True)
class _Needed:
    key: str
    instrument: Instrument
    compounds: list[str]


def _needed(uses: Sequence[Use]) -> list[_Needed]:
    """One check sample for each aldehyde and one for the VOCs, on each instrument."""
    groups: dict[str, _Needed] = {}
    for use in uses:
        for compound in use.highest:
            key = f"{family_of(compound)}_{use.instrument.pk}"
            group = groups.setdefault(key, _Needed(key, use.instrument, []))
            if compound not in group.compounds:
                group.compounds.append(compound)
    return list(groups.values())


def check_fields(
    key: str, compounds: list[str], earlier: QuerySet[InstrumentCheck], title: str
) -> dict[str, forms.Field]:
    """The compound and the amount added are offered from the last check, and never the amount found."""
    last = earlier.filter(compound__in=compounds, withdrawal=None).order_by("day", "pk").last()
    about, fields = {"title": title}, dict[str, forms.Field]()
    if len(compounds) > 1:
        fields[f"{key}_compound"] = forms.ChoiceField(
            label=_("%(title)s: compound") % about,
            choices=[(name, str(compound_name(name))) for name in compounds],
            initial=last.compound if last else "toluene",
            required=False,
        )
    added, found = _("%(title)s: amount added") % about, _("%(title)s: amount found") % about
    same_unit = _("In the same unit as the amount added.")
    return fields | {
        f"{key}_added": NumberField(added, SMALLEST, LARGEST, required=False, initial=last and last.added),
        f"{key}_found": NumberField(found, 0, LARGEST, required=False, help_text=same_unit),
    }


def typed_check(form: forms.Form, key: str, compounds: list[str]) -> dict[str, Any] | None:
    """From a form that is being cleaned. A check sample that is left out shows later as a shortcoming."""
    typed = form.cleaned_data
    if typed.get(f"{key}_found") is None:
        return None
    for name in (f"{key}_compound", f"{key}_added"):
        if name in typed and not typed[name]:
            form.add_error(name, form.fields[name].error_messages["required"])
    if f"{key}_added" not in typed:
        return None
    compound = typed.get(f"{key}_compound", compounds[0])
    return {"compound": compound, "added": typed[f"{key}_added"], "found": typed[f"{key}_found"]}


class CheckSamplesForm(forms.Form):
    """Asks for the check samples that `uses` need, less those `known` from an export."""

    def __init__(self, data: Any = None, *, uses: Sequence[Use], known: Iterable[CheckSample] = (), **kwargs: Any):
        super().__init__(data, **{"prefix": "check", **kwargs})
        self.known, self.typed = list(known), list[CheckSample]()
        given = {(one.instrument_id, one.compound) for one in self.known}
        self.needed = [one for one in _needed(uses) if given.isdisjoint((one.instrument.pk, c) for c in one.compounds)]
        for one in self.needed:
            of = _("VOCs") if len(one.compounds) > 1 else compound_name(one.compounds[0])
            title = _("Check sample of %(of)s on %(instrument)s") % {"of": of, "instrument": one.instrument}
            self.fields.update(check_fields(one.key, one.compounds, one.instrument.checks.all(), title))

    def clean(self) -> None:
        typed = ((one, typed_check(self, one.key, one.compounds)) for one in self.needed)
        self.typed = [CheckSample(instrument_id=one.instrument.pk, **values) for one, values in typed if values]

    def check_samples(self) -> list[CheckSample]:
        """The known ones, and those typed into a valid form."""
        return self.known + (self.typed if self.is_valid() else [])
