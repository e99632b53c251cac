from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from emissions.models import Category
from emissions.models.materials import MATERIAL_CLASSES
from emissions.services.schemes import default_scheme_key, open_scheme_versions


def scheme_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label=_("Scheme"),
        choices=lambda: [(version.key, version.scheme.name) for version in open_scheme_versions()],
        initial=default_scheme_key,
        widget=forms.RadioSelect,
    )


class MaterialForm(forms.Form):
    name_zh = forms.CharField(
        label=_("Name in Chinese"), max_length=200, required=False, help_text=_("Give at least one of the two names.")
    )
    name_en = forms.CharField(label=_("Name in English"), max_length=200, required=False)
    category = forms.ChoiceField(label=_("Category"), choices=[("", _("Choose a category")), *Category.choices])
    material_class = forms.ChoiceField(label=_("Kind of material"), choices=MATERIAL_CLASSES, widget=forms.RadioSelect)
    description = forms.CharField(
        label=_("Description (optional)"),
        max_length=2000,
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("What it is made of and where it is used."),
    )

    def __init__(self, *args: Any, owners: list[Organisation], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = Organisation.objects.filter(pk__in=[owner.pk for owner in owners])
        owner = self.fields["owner"] = forms.ModelChoiceField(choices, label=_("Organisation"))
        if len(owners) == 1:
            owner.initial, owner.disabled, owner.widget = owners[0], True, forms.HiddenInput()


class StandaloneTestForm(MaterialForm):
    scheme = scheme_field()
