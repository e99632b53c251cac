from dataclasses import fields, replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from certification.schemes.words import RULE_GROUPS, RULES, TEXTS
from emissions.compounds import ANALYTES, compound_name
from emissions.forms.fields import NumberField
from emissions.measurements import TvocDefinition
from emissions.models import SchemeVersion
from emissions.schemes import RULE_RANGES, Grade, Limit, Rules, Scheme
from laboratory.forms.fields import day_field

_MOST_GRADES = 10
_COUNTS = [rule.name for rule in fields(Rules) if rule.type is int]


def _reason_field(*, required: bool) -> forms.CharField:
    return forms.CharField(label=_("What changed, and why?"), max_length=500, required=required)


class SchemeForm(forms.Form):
    """A scheme's fields, with one spare row for another grade."""

    base = forms.IntegerField(required=False, min_value=1, max_value=10**6, widget=forms.HiddenInput)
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
    has_secondary_limits = forms.BooleanField(
        label=_("The limits come from a secondary source"),
        required=False,
        help_text=_("Operators are then asked to confirm them, and again whenever they change."),
    )
    starts_on = day_field(
        _("Start date (optional)"),
        required=False,
        help_text=_("Applications sent from this day are filed under it. With no date, it starts when published."),
    )
    reason = _reason_field(required=False)

    def __init__(self, *args: Any, scheme: Scheme, base: SchemeVersion, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.scheme, self.rows = scheme, range(min(len(scheme.grades) + 1, _MOST_GRADES))
        self.initial = {
            **self.initial,
            "base": base.version,
            "tvoc_definition": scheme.tvoc_definition.value,
            "guarded_acceptance": scheme.guarded_acceptance,
        }
        if base.is_from_secondary_sources:
            self.initial["has_secondary_limits"] = self.fields["has_secondary_limits"].disabled = True
        for name, label in TEXTS.items():
            is_note = name.startswith("note")
            self.fields[name] = forms.CharField(
                label=label,
                max_length=500,
                required=not is_note,
                initial=getattr(scheme, name),
                help_text=_("Only operators read it.") if is_note else "",
            )
        for row in self.rows:
            self._add_grade(row, scheme.grades[row] if row < len(scheme.grades) else None)
        for name, words in RULES.items():
            self.fields[f"rule_{name}"] = NumberField(
                words.label, *RULE_RANGES[name], initial=getattr(scheme.rules, name), help_text=words.help
            )

    def _add_grade(self, row: int, grade: Grade | None) -> None:
        self.fields[f"grade_{row}"] = forms.CharField(
            label=gettext("Row %(row)s: name of the grade") % {"row": row + 1},
            max_length=20,
            required=False,
            initial=grade and grade.name,
        )
        for analyte in ANALYTES:
            words = {"row": row + 1, "analyte": compound_name(analyte)}
            self.fields[f"comparison_{row}_{analyte}"] = forms.ChoiceField(
                label=gettext("Row %(row)s: how %(analyte)s is compared") % words,
                choices=[("<", "<"), ("≤", "≤")],
                required=False,
                initial=(grade or self.scheme.grades[-1]).limits[analyte].comparison,
            )
            self.fields[f"limit_{row}_{analyte}"] = NumberField(
                gettext("Row %(row)s: limit of %(analyte)s") % words,
                1e-9,
                1000,
                required=False,
                initial=grade and grade.limits[analyte].value,
            )

    def grade_rows(self) -> list[list[forms.BoundField]]:
        return [
            [
                self[f"grade_{row}"],
                *(self[f"{part}_{row}_{one}"] for one in ANALYTES for part in ("comparison", "limit")),
            ]
            for row in self.rows
        ]

    def text_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in TEXTS]

    def rule_groups(self) -> list[tuple[StrOrPromise, list[forms.BoundField]]]:
        return [(title, [self[f"rule_{name}"] for name in group]) for title, group in RULE_GROUPS.items()]

    def _grades(self) -> tuple[Grade, ...]:
        """Strictest first, in whichever rows they were typed. An empty row is no grade."""
        given, grades = self.cleaned_data, []
        for row in self.rows:
            lacking = [name for one in ANALYTES if not given[name := f"limit_{row}_{one}"]]
            if len(lacking) == len(ANALYTES) and not given[f"grade_{row}"]:
                continue
            lacking += [name for one in ANALYTES if not given[name := f"comparison_{row}_{one}"]]
            for name in lacking:
                self.add_error(name, _("Give both limits, or empty the whole row."))
            if not lacking:
                limits = {one: Limit(given[f"comparison_{row}_{one}"], given[f"limit_{row}_{one}"]) for one in ANALYTES}
                grades.append(Grade(given[f"grade_{row}"], limits))
        return tuple(sorted(grades, key=lambda grade: [limit.value for limit in grade.limits.values()]))

    def _rules(self) -> Rules:
        given = {name: self.cleaned_data[f"rule_{name}"] for name in RULES}
        for name in _COUNTS:
            if given[name] % 1:
                raise forms.ValidationError({f"rule_{name}": _("Enter a whole number.")})
        try:
            return Rules(**given | {name: int(given[name]) for name in _COUNTS})
        except ValueError:
            message = _(
                "The earliest pass must come no later than the deciding sample, and that no later than the "
                "extended one. How early or late a sample may be must be less than all three."
            )
            raise forms.ValidationError({"rule_deciding_h": message}) from None

    def clean(self) -> dict[str, Any]:
        """Gives the arguments of the services that save a draft."""
        given = self.cleaned_data
        grades = () if self.errors else self._grades()
        if self.errors:
            return given
        rules = self._rules()
        try:
            scheme = replace(
                self.scheme,
                grades=grades,
                rules=rules,
                tvoc_definition=TvocDefinition(given["tvoc_definition"]),
                **{name: given[name] for name in (*TEXTS, "guarded_acceptance")},
            )
        except ValueError:
            message = _("Give at least one grade. No grade may be stricter in one limit and more lenient in the other.")
            raise forms.ValidationError(message) from None
        kept = given.keys() & {"base", "starts_on", "has_secondary_limits", "reason", "opened"}
        return {"scheme": scheme, **{name: given[name] for name in kept}}


class PublishForm(forms.Form):
    token = forms.CharField(required=False, widget=forms.HiddenInput)
    reason = _reason_field(required=True)


class ConfirmForm(forms.Form):
    document = forms.CharField(
        label=_("Which document did you compare them with?"),
        max_length=500,
        help_text=_("Its title, edition and page, so that someone else can find it."),
    )


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reasons"), max_length=500, widget=forms.Textarea({"rows": 3}))


class RetireForm(ReasonForm):
    def __init__(self, *args: Any, successors: list[SchemeVersion], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["successor"] = forms.ChoiceField(
            label=_("Which scheme takes its place?"),
            choices=[(version.key, version.scheme.name) for version in successors],
            initial=successors[0].key,
            widget=forms.RadioSelect,
            help_text=_("It becomes the default wherever this one was."),
        )
        self.order_fields(["successor"])
