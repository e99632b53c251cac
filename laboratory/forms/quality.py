"""What a test adds to its laboratory's records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from emissions.compounds import compound_name
from emissions.forms.fields import NumberField
from emissions.quality_control import CheckSample
from emissions.quality_control.entries import DERIVATISED
from laboratory.models import Instrument
from laboratory.services.quality import Use

SMALLEST, LARGEST = 1e-9, 1e12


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
            key = f"{compound if compound in DERIVATISED else 'voc'}_{use.instrument.pk}"
            group = groups.setdefault(key, _Needed(key, use.instrument, []))
            if compound not in group.compounds:
                group.compounds.append(compound)
    return list(groups.values())


class CheckSamplesForm(forms.Form):
    """Asks for the check samples that `uses` need, less those `known` from an export.

    The compound and the amount added are offered from the instrument's last check, and never the amount found.
    """

    def __init__(self, data: Any = None, *, uses: Sequence[Use], known: Iterable[CheckSample] = (), **kwargs: Any):
        super().__init__(data, **{"prefix": "check", **kwargs})
        self.known = list(known)
        given = {(one.instrument_id, one.compound) for one in self.known}
        self.needed = [one for one in _needed(uses) if given.isdisjoint((one.instrument.pk, c) for c in one.compounds)]
        for one in self.needed:
            self._ask(one)

    def _ask(self, one: _Needed) -> None:
        last = one.instrument.checks.filter(compound__in=one.compounds, withdrawal=None).order_by("day", "pk").last()
        is_choice = len(one.compounds) > 1
        about = {"of": _("VOCs") if is_choice else compound_name(one.compounds[0]), "instrument": one.instrument}
        if is_choice:
            self.fields[f"{one.key}_compound"] = forms.ChoiceField(
                label=_("Check sample of %(of)s on %(instrument)s: compound") % about,
                choices=[(key, str(compound_name(key))) for key in one.compounds],
                initial=last.compound if last else "toluene",
                required=False,
            )
        added = _("Check sample of %(of)s on %(instrument)s: amount added") % about
        self.fields[f"{one.key}_added"] = NumberField(
            added, SMALLEST, LARGEST, required=False, initial=last and last.added
        )
        found = _("Check sample of %(of)s on %(instrument)s: amount found") % about
        same_unit = _("In the same unit as the amount added.")
        self.fields[f"{one.key}_found"] = NumberField(found, 0, LARGEST, required=False, help_text=same_unit)

    def clean(self) -> None:
        for one in self.needed:
            if self.cleaned_data.get(f"{one.key}_found") is not None:
                for name in (f"{one.key}_compound", f"{one.key}_added"):
                    if name in self.cleaned_data and not self.cleaned_data[name]:
                        self.add_error(name, self.fields[name].error_messages["required"])

    def check_samples(self) -> list[CheckSample]:
        """The known ones, and those typed into a valid form. One that is left empty shows as a shortcoming."""
        typed = self.cleaned_data if self.is_valid() else {}
        return self.known + [
            CheckSample(
                instrument_id=one.instrument.pk,
                compound=typed.get(f"{one.key}_compound", one.compounds[0]),
                added=typed[f"{one.key}_added"],
                found=typed[f"{one.key}_found"],
            )
            for one in self.needed
            if typed.get(f"{one.key}_found") is not None
        ]
