from django import forms
from django.utils.translation import gettext_lazy as _

from emissions.models import Category
from emissions.models.materials import MATERIAL_CLASSES

_ALL = ("", _("All"))


class DatabaseForm(forms.Form):
    q = forms.CharField(label=_("Name or code"), max_length=200, required=False)
    origin = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[_ALL, ("reference", _("Reference specimens")), ("labelled", _("Labelled products"))],
    )
    category = forms.ChoiceField(label=_("Category"), required=False, choices=[_ALL, *Category.choices])
    material_class = forms.ChoiceField(label=_("Kind of material"), required=False, choices=[_ALL, *MATERIAL_CLASSES])
    verdict = forms.ChoiceField(
        label=_("Test result"),
        required=False,
        choices=[_ALL, ("pass", _("Pass")), ("fail", _("Fail")), ("inconclusive", _("Inconclusive"))],
    )
