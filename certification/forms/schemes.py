from dataclasses import fields, replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certification.refusals import bad_scheme
from emissions.forms.fields import NumberField
from emissions.measurements import TvocDefinition
from emissions.schemes import RULE_RANGES, Grade, Limit, Rules, Scheme

_TEXTS = {
    "name_zh": _("Name in Chinese"),
    "name_en": _("Name in English"),
    "source": _("Source"),
    "note_zh": _("Note in Chinese (optional)"),
    "note_en": _("Note in English (optional)"),
}


class SchemeForm(forms.Form):
    """The next version of a scheme, starting from the present one."""

    reason = forms.CharField(label=_("What changed, and why?"), max_length=500, required=False)
    tvoc_definition = forms.ChoiceField(
        label=_("TVOC is the sum of"), choices=[(d.value, d.label) for d in TvocDefinition]
    )

    guarded_acceptance = forms.BooleanField(
        label=_("Guarded acceptance (ILAC G8)"),
        required=False,
        help_text=_(
            "A rate passes only if it is under its grade's limit by the test's expanded uncertainty. A test that "
            "states no uncertainty cannot pass."
        ),
    )

    def __init__(self, *args: Any, scheme: Scheme, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {
            "tvoc_definition": scheme.tvoc_definition.value,
            "guarded_acceptance": scheme.guarded_acceptance,
        }
        self.scheme = scheme
        for name, label in _TEXTS.items():
            self.fields[name] = forms.CharField(
                label=label, max_length=500, required=not name.startswith("note"), initial=getattr(scheme, name)
            )
        for number, grade in enumerate(scheme.grades):
            for analyte, limit in grade.limits.items():
                self.fields[f"comparison_{number}_{analyte}"] = forms.ChoiceField(
                    label=f"{grade.name} {analyte}", choices=[("<", "<"), ("≤", "≤")], initial=limit.comparison
                )
                self.fields[f"limit_{number}_{analyte}"] = NumberField(
                    f"{grade.name} {analyte} (mg/m²·h)", 1e-9, 1000, initial=limit.value
                )
        for name, (low, high) in RULE_RANGES.items():
            self.fields[f"rule_{name}"] = NumberField(name, low, high, initial=getattr(scheme.rules, name))

    def groups(self) -> dict[str, list[forms.BoundField]]:
        return {
            "texts": [self[name] for name in (*_TEXTS, "tvoc_definition")],
            "limits": [field for field in self if field.name.startswith(("comparison_", "limit_"))],
            "rules": [field for field in self if field.name.startswith("rule_")],
        }

    def draft(self) -> Scheme:
        given = self.cleaned_data
        grades = tuple(
            Grade(
                grade.name,
                {name: Limit(given[f"comparison_{n}_{name}"], given[f"limit_{n}_{name}"]) for name in grade.limits},
            )
            for n, grade in enumerate(self.scheme.grades)
        )
        rules = {rule.name: rule.type(given[f"rule_{rule.name}"]) for rule in fields(Rules)}  # type: ignore[operator]
        try:
            return replace(
                self.scheme,
                grades=grades,
                rules=Rules(**rules),
                tvoc_definition=TvocDefinition(given["tvoc_definition"]),
                guarded_acceptance=given["guarded_acceptance"],
                **{name: given[name] for name in _TEXTS},
            )
        except ValueError:
            raise bad_scheme() from None
